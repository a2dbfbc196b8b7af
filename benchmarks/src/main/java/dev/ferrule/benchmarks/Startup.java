package dev.ferrule.benchmarks;

import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import java.util.ArrayList;
import java.util.List;

/**
 * The whole process of {@code ./ferrule read} for one value, beside a Java program that does
 * nothing.
 */
public final class Startup {
  private Startup() {}

  /** The program that does nothing. */
  public static void main(String[] args) {}

  static void compare(Report report) {
    try (Simulator device = Ferrule.simulate("modbus://127.0.0.1:0")) {
      String[] ferrule = {Folders.repository("ferrule").toString(), "read", device.uri(), "hr:0"};
      String[] empty = {
        Processes.java(),
        "-cp",
        Folders.repository("benchmarks/target/classes").toString(),
        Startup.class.getName()
      };
      Report.check(Peer.run(ferrule).contains("good"), "The read failed");
      List<Double> ours = new ArrayList<>();
      List<Double> theirs = new ArrayList<>();
      for (int round = 0; round < report.choose(11, 41); round++) {
        ours.add(milliseconds(ferrule));
        theirs.add(milliseconds(empty));
      }
      report.figure("ferrule read", Report.median(ours), "ms");
      report.figure("an empty program", Report.median(theirs), "ms");
      report.ratio("read/empty", Report.median(theirs) / Report.median(ours));
    }
  }

  private static double milliseconds(String[] command) {
    double start = Processes.seconds();
    Peer.run(command);
    return 1000 * (Processes.seconds() - start);
  }
}
