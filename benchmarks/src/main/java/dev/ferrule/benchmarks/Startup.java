package dev.ferrule.benchmarks;

import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The whole process of one {@code ferrule read}, as installed, beside an empty Java program. */
public final class Startup {
  private Startup() {}

  /** The program that does nothing. */
  public static void main(String[] args) {}

  static void compare(Report report) throws IOException {
    try (Simulator device = Ferrule.simulate("modbus://127.0.0.1:0");
        Scratch folder = new Scratch()) {
      Installation installed = new Installation(folder.path());
      ProcessBuilder one = installed.ferrule("read", device.uri(), "hr:0");
      ProcessBuilder ten = installed.ferrule("read", device.uri());
      IntStream.range(0, 10).forEach(i -> ten.command().add("hr:" + 200 * i));
      ProcessBuilder empty =
          new ProcessBuilder(
              Processes.java(),
              "-cp",
              Folders.repository("benchmarks/target/classes").toString(),
              Startup.class.getName());
      report.figure("the first read after installing", milliseconds(one, "good"), "ms");
      List<Double> ofOne = new ArrayList<>();
      List<Double> ofTen = new ArrayList<>();
      List<Double> ofEmpty = new ArrayList<>();
      for (int round = 0; round < report.choose(11, 41); round++) {
        ofOne.add(milliseconds(one, "good"));
        ofTen.add(milliseconds(ten, "good"));
        ofEmpty.add(milliseconds(empty, ""));
      }
      report.figure("ferrule read", Report.median(ofOne), "ms");
      report.figure("ferrule read, ten values", Report.median(ofTen), "ms");
      report.figure("an empty program", Report.median(ofEmpty), "ms");
      report.ratio("read/empty", Report.median(ofEmpty) / Report.median(ofOne));
      report.growth("time", Report.median(ofOne), Report.median(ofTen));
    }
  }

  private static double milliseconds(ProcessBuilder command, String expected) {
    double start = Processes.seconds();
    try (Peer run = Peer.start(command)) {
      Report.check(run.awaitSuccess().contains(expected), "The read failed");
      return 1000 * (Processes.seconds() - start);
    }
  }
}
