package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Archives;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The built archive, unpacked where a path has spaces and run through links from elsewhere. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
  private static final String VERSION = System.getProperty("ferrule.version");

  /** What every JRE has: no compiler, nor any other of the JDK's tools. */
  private static final String ONLY_A_JRE = "--limit-modules java.se,jdk.unsupported";

  @TempDir static Path folder;
  private static Path home;
  private static Path link;

  @BeforeAll
  static void install() throws IOException {
    Archives.unzip(
        Folders.repository("cli/target/ferrule-" + VERSION + ".zip"),
        folder.resolve("my programs"));
    home = folder.resolve("my programs/ferrule-" + VERSION);
    Files.createSymbolicLink(folder.resolve("linked bin"), home.resolve("bin"));
    link = Files.createDirectory(folder.resolve("on path")).resolve("ferrule");
    Files.createSymbolicLink(link, Path.of("../linked bin/ferrule"));
  }

  private static ProcessBuilder ferrule(String... arguments) {
    List<String> command = new ArrayList<>(List.of(link.toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder process = new ProcessBuilder(command).directory(folder.toFile());
    process.environment().put("JAVA_HOME", System.getProperty("java.home"));
    process.environment().put("FERRULE_JAVA_OPTS", ONLY_A_JRE);
    process.environment().put("XDG_CACHE_HOME", folder.resolve("my cache").toString());
    return process;
  }

  @Test
  void theDemoReadsEveryProtocolAndSuggestsCommandsThatWork() throws IOException {
    try (Peer demo = Peer.start(ferrule("demo", "--port", "0"));
        Stream<Path> drivers = Files.list(Folders.repository("drivers"))) {
      String suggestion = demo.awaitLine(" browse ");
      assertThat(drivers.filter(driver -> Files.exists(driver.resolve("pom.xml"))))
          .isNotEmpty()
          .map(driver -> driver.getFileName().toString().replace("opcua", "opc.tcp"))
          .allSatisfy(
              scheme -> assertThat(demo.output()).containsPattern(" " + scheme + " .* good"));
      assertThat(demo.output()).doesNotContain("WARNING");
      try (Peer shell = Peer.start(ferrule().command("sh", "-c", suggestion))) {
        assertThat(shell.awaitSuccess()).contains("Pump/Running");
      }
      try (Peer shell =
          Peer.start(ferrule().command("sh", "-c", demo.awaitLine(" read opc.tcp")))) {
        assertThat(shell.awaitSuccess()).contains("site/Solar power");
      }
      demo.stop();
      assertThat(demo.awaitExit()).isZero();
    }
  }

  @Test
  void onlyAGatewayWithOpcUaLoadsMilo() throws IOException {
    String plain =
        "{ devices: [{ name: m, uri: 'modbus://127.0.0.1:%s', points: 'hr:0' }], http: { port: 0 }, data: ':memory:' }"
            .formatted(Ports.free());

    assertThat(classesOfGateway(plain))
        .contains("OpcUaOutputType")
        .doesNotContain("org.eclipse.milo", "org.bouncycastle");
    assertThat(classesOfGateway(plain.replace("data:", "opcua: { port: 0 }, data:")))
        .contains("org.eclipse.milo");
  }

  private static String classesOfGateway(String yaml) throws IOException {
    ProcessBuilder process =
        ferrule(
            "run",
            Files.writeString(folder.resolve("gateway.yaml"), yaml).toString(),
            "--for",
            "1ms");
    process.environment().put("FERRULE_JAVA_OPTS", "-verbose:class");
    try (Peer run = Peer.start(process)) {
      return run.awaitSuccess();
    }
  }

  @Test
  void argumentsAndTheExitStatusPassUnchanged() {
    try (Peer run = Peer.start(ferrule("schema", "check", "no such *.yaml"))) {
      assertThat(run.awaitExit()).isEqualTo(2);
      assertThat(run.output()).contains("no such *.yaml: no such file");
    }
  }

  @Test
  void runningOutOfMemoryEndsACommandInOneLine() throws IOException {
    String large =
        Files.writeString(folder.resolve("large.yaml"), "- a\n".repeat(900_000)).toString();
    assertThat(inATinyHeap("schema", "check", large))
        .startsWith("1: ferrule: Java ran out of memory");
    assertThat(inATinyHeap("run", large)).startsWith("3: Terminating due to");
  }

  private static String inATinyHeap(String... arguments) {
    ProcessBuilder process = ferrule(arguments);
    process.environment().put("FERRULE_JAVA_OPTS", "-Xmx24m");
    try (Peer run = Peer.start(process)) {
      return run.awaitExit() + ": " + run.output();
    }
  }

  @Test
  void classesComeFromAnArchiveInTheUsersCache() throws IOException {
    // Java 17 archives no class from a path that has a space.
    Archives.unzip(
        Folders.repository("cli/target/ferrule-" + VERSION + ".zip"), folder.resolve("opt"));
    ProcessBuilder process =
        ferrule()
            .command(
                folder.resolve("opt/ferrule-" + VERSION + "/bin/ferrule").toString(), "--version");
    process.environment().put("FERRULE_JAVA_OPTS", "-verbose:class");
    try (Peer run = Peer.start(process)) {
      assertThat(run.awaitSuccess()).contains("cli.internal.Main source: shared objects file");
    }
    assertThat(folder.resolve("my cache/ferrule")).isDirectoryContaining("glob:**.jsa");
  }

  @Test
  void itRunsWhereNoCacheCanBeWritten() {
    ProcessBuilder process = ferrule("--version");
    process.environment().put("XDG_CACHE_HOME", "/dev/null");
    try (Peer run = Peer.start(process)) {
      assertThat(run.awaitSuccess().strip()).isEqualTo("ferrule " + VERSION);
    }
  }

  @Test
  void aMissingJavaIsExplained() {
    ProcessBuilder process = ferrule("--version");
    process.environment().put("JAVA_HOME", folder.toString());
    try (Peer run = Peer.start(process)) {
      assertThat(run.awaitExit()).isEqualTo(2);
      assertThat(run.output()).contains("no Java found");
    }
  }

  @Test
  void bashCompletesCommandsAndOptions() {
    assertThat(completionsOf("ferrule schema ch")).isEqualTo("check");
    assertThat(completionsOf("ferrule write --veri")).isEqualTo("--verify");
  }

  @Test
  void theWindowsLauncherHasItsLineEnds() throws IOException {
    assertThat(Files.readString(home.resolve("bin/ferrule.bat"))).startsWith("@echo off\r\n");
  }

  private static String completionsOf(String line) {
    String pressTab =
        """
        compopt() { :; } # The real one works only at a prompt.
        source "$0"
        COMP_LINE=$1 COMP_WORDS=($1)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_ferrule
        echo "${COMPREPLY[@]}"
        """;
    return Peer.run(
        "bash", "-c", pressTab, home.resolve("completion/ferrule.bash").toString(), line);
  }
}
