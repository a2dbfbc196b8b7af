package dev.ferrule.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The second process of a benchmark, and the cost of this one. */
final class Processes {
  private Processes() {}

  static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  static Peer start(Class<?> main, Object argument) {
    return Peer.start(
        java(),
        "-XX:+UseSerialGC",
        "-Dferrule.root=" + Folders.repository(""),
        "-cp",
        System.getProperty("java.class.path"),
        main.getName(),
        argument.toString());
  }

  /** Builds one of the C programs, and gives its path. */
  static String compile(String name, String... libraries) {
    String program = Folders.repository("benchmarks/target/" + name).toString();
    String source = Folders.repository("benchmarks/src/main/c/" + name + ".c").toString();
    Peer.run(
        Stream.concat(Stream.of("gcc", "-O2", "-o", program, source), Stream.of(libraries))
            .toArray(String[]::new));
    return program;
  }

  /** Blocks a second process until the first has gone, however that ended. */
  static void awaitParent() throws IOException {
    System.in.readAllBytes();
  }

  /** The processor time of all threads, the collector's and the compiler's included. */
  static double cpuSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }

  static double liveMegabytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }

  static double seconds() {
    return System.nanoTime() / 1e9;
  }
}
