package dev.ferrule.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Builds the stand-alone examples with a real Maven. Its repository is a new one that holds the
 * modules as just compiled; all else is copied from this build's, so nothing is installed or
 * fetched.
 */
class ExampleProjectTest {
  private static final String VERSION = System.getProperty("ferrule.version");

  @TempDir Path folder;

  @Test
  void buildsRunsRebuildsOnlyWhatChangedAndPointsIntoTheSpec() throws IOException {
    Path project = copy(Folders.repository("examples/sensor"), folder.resolve("sensor"));
    Path spec = project.resolve("src/main/mspec/sensor.mspec");
    String original = Files.readString(spec);
    prepareRepository();

    Files.writeString(spec, original + "[type Unused]\n");
    assertThat(maven(project, 0))
        .contains("Generated 8 classes, of which 8 changed")
        .doesNotContain("[WARNING] " + project);
    String classpath =
        project.resolve("target/classes")
            + File.pathSeparator
            + Folders.repository("wire/target/classes");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    assertThat(
            Peer.run(java, "-cp", classpath, "com.example.sensor.Main", "7e0707810100ea0201c72825")
                .lines())
        .containsSubsequence("request 7e0702010160c0", "23.4 CELSIUS", "45.5 PERCENT");

    Path generated =
        project.resolve("target/generated-sources/mspec-default/com/example/sensor/frames");
    FileTime written = Files.getLastModifiedTime(generated.resolve("Frame.java"));
    Files.writeString(spec, original);
    assertThat(maven(project, 0)).contains("Generated 7 classes, of which 0 changed");
    assertThat(Files.getLastModifiedTime(generated.resolve("Frame.java"))).isEqualTo(written);
    assertThat(generated.resolve("Unused.java")).doesNotExist();
    assertThat(project.resolve("target/classes/META-INF/ferrule/mspec/sensor.mspec"))
        .hasContent(original);

    Files.writeString(spec, original.replace("[simple   Body ", "[simple   Bodi "));
    assertThat(maven(project, 1))
        .contains("sensor.mspec:12:15: error: Unknown type 'Bodi'. Did you mean 'Body'?");
  }

  @Test
  void generatesAClassForASchemaAndPointsIntoIt() throws IOException {
    Path project = copy(Folders.repository("examples/chiller"), folder.resolve("chiller"));
    prepareRepository();
    assertThat(maven(project, 0)).contains("Generated 1 classes, of which 1 changed");
    assertThat(project.resolve("target/classes/com/example/chiller/Main.class")).exists();

    Path schema = project.resolve("src/main/schemas/chiller.yaml");
    Files.writeString(schema, Files.readString(schema).replace("int16(hr:1)", "int61(hr:1)"));
    assertThat(maven(project, 1)).contains("chiller.yaml:17:21: error: There is no function");
  }

  private String maven(Path project, int expectedStatus) {
    String settings = folder.resolve("settings.xml").toString();
    String mvn =
        Path.of(
                System.getProperty("maven.home"),
                "bin",
                File.separatorChar == '/' ? "mvn" : "mvn.cmd")
            .toString();
    ProcessBuilder command =
        new ProcessBuilder(
            mvn,
            "-B",
            "-ntp",
            "-nsu",
            "-c",
            "-s",
            settings,
            "-gs",
            settings,
            "-Dmaven.repo.local=" + folder.resolve("repository"),
            "compile");
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("MAVEN_OPTS", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1");
    command.environment().remove("MAVEN_PROJECTBASEDIR");
    try (Peer maven = Peer.start(command.directory(project.toFile()))) {
      int status = maven.awaitExit();
      assertThat(status).as(maven.output()).isEqualTo(expectedStatus);
      return maven.output();
    }
  }

  private void prepareRepository() throws IOException {
    String mirror =
        "<settings><mirrors><mirror><id>build</id><mirrorOf>*</mirrorOf><url>%s</url></mirror></mirrors></settings>";
    Files.writeString(
        folder.resolve("settings.xml"),
        mirror.formatted(Path.of(System.getProperty("localRepository")).toUri()));
    Path root = Folders.repository("");
    Files.copy(root.resolve("pom.xml"), artifact("parent", "pom"));
    try (Stream<Path> folders = Files.list(root)) {
      for (Path module :
          folders.filter(path -> Files.isDirectory(path.resolve("target/classes"))).toList()) {
        String name = module.getFileName().toString();
        Files.copy(module.resolve("pom.xml"), artifact(name, "pom"));
        String[] arguments = {
          "cf",
          artifact(name, "jar").toString(),
          "-C",
          module.resolve("target/classes").toString(),
          "."
        };
        assertThat(
                ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, arguments))
            .isZero();
      }
    }
  }

  private Path artifact(String module, String extension) throws IOException {
    Path versioned =
        Files.createDirectories(
            folder.resolve("repository/dev/ferrule/ferrule-" + module + "/" + VERSION));
    return versioned.resolve("ferrule-" + module + "-" + VERSION + "." + extension);
  }

  private static Path copy(Path from, Path to) throws IOException {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path path : paths.filter(path -> !path.startsWith(from.resolve("target"))).toList()) {
        Files.copy(path, to.resolve(from.relativize(path).toString()));
      }
    }
    return to;
  }
}
