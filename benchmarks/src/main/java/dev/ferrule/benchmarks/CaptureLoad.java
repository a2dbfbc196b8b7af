package dev.ferrule.benchmarks;

import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** {@code ./ferrule mspec decode --pcap} beside {@code tshark -T json}, each as a whole process. */
final class CaptureLoad {
  private static final double TICKS_A_SECOND = 100;

  /** {@code seconds} are processor time, of all threads. */
  private record Cost(double seconds, double peakMegabytes) {}

  private CaptureLoad() {}

  static void compare(Report report) throws IOException, InterruptedException {
    int megabytes = report.choose(10, 200);
    Path file = Folders.repository("benchmarks/target/s7.pcap");
    String launcher = Folders.repository("ferrule").toString();
    String[] ferrule = {
      launcher,
      "mspec",
      "decode",
      "builtin:s7",
      "--type",
      "TPKTPacket",
      "--format",
      "json",
      "--pcap",
      file.toString()
    };
    String[] tshark = {"tshark", "-n", "-T", "json", "-r", file.toString()};
    Peer.run(launcher, "--version");
    try {
      long frames = S7Capture.write(file, megabytes * 1_000_000L);
      Cost ours = run(report, "ferrule, " + megabytes + " MB", frames, "\"$packet\":", ferrule);
      Cost theirs =
          run(report, "tshark, " + megabytes + " MB", frames, "\"tpkt.version\":", tshark);
      frames = S7Capture.write(file, megabytes * 10_000_000L);
      Cost tenfold =
          run(report, "ferrule, " + 10 * megabytes + " MB", frames, "\"$packet\":", ferrule);
      report.ratio("pcap/tshark", theirs.seconds / ours.seconds);
      report.ratio("pcap.memory/tshark", theirs.peakMegabytes / ours.peakMegabytes);
      report.growth("time", ours.seconds, tenfold.seconds);
      report.ratio("memory.tenfold/flat", ours.peakMegabytes / tenfold.peakMegabytes);
    } finally {
      Files.deleteIfExists(file);
    }
  }

  /** Requires that the output has {@code key} once for each frame. */
  private static Cost run(Report report, String name, long frames, String key, String... command)
      throws IOException, InterruptedException {
    byte[] wanted = key.getBytes(StandardCharsets.US_ASCII);
    byte[] buffer = new byte[1 << 16];
    double before = secondsOfEndedChildren();
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    long found = 0;
    long reads = 0;
    double peak = 0;
    try (InputStream output = process.getInputStream()) {
      int matched = 0;
      for (int count = output.read(buffer); count > 0; count = output.read(buffer)) {
        for (int i = 0; i < count; i++) {
          matched = buffer[i] == wanted[matched] ? matched + 1 : buffer[i] == wanted[0] ? 1 : 0;
          if (matched == wanted.length) {
            found++;
            matched = 0;
          }
        }
        peak = reads++ % 256 == 0 ? Math.max(peak, peakMegabytes(process)) : peak;
      }
    }
    Report.check(process.waitFor() == 0, name + " failed");
    Report.check(found == frames, name + " showed " + found + " frames of " + frames);
    Cost cost = new Cost(secondsOfEndedChildren() - before, peak);
    report.figure(
        name, cost.seconds, "s for " + frames + " frames, in " + Math.round(peak) + " MB");
    return cost;
  }

  private static double secondsOfEndedChildren() throws IOException {
    String stat = Files.readString(Path.of("/proc/self/stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return (double) (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) / TICKS_A_SECOND;
  }

  /** The most that it has had resident so far; 0 once it has ended. */
  private static double peakMegabytes(Process process) throws IOException {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
          .sum();
    } catch (NoSuchFileException e) {
      return 0;
    }
  }
}
