package dev.ferrule.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class ArchiveIT {
  static final Path ARCHIVE =
      Folders.repository(
          "kafka-connect/target/ferrule-kafka-connect-"
              + System.getProperty("ferrule.version")
              + ".zip");

  static List<String> jars() throws IOException {
    try (ZipFile zip = new ZipFile(ARCHIVE.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".jar"))
          .map(name -> name.substring(name.lastIndexOf('/') + 1))
          .toList();
    }
  }

  @Test
  void itCarriesEveryDriverButOpcUaWhichIsLarge() throws IOException {
    List<String> jars = jars();
    assertThat(jars).noneMatch(jar -> jar.matches("(ferrule-opcua|milo|bcprov).*"));
    try (Stream<Path> drivers = Files.list(Folders.repository("drivers"))) {
      assertThat(drivers.filter(folder -> Files.exists(folder.resolve("pom.xml"))))
          .filteredOn(driver -> !driver.endsWith("opcua"))
          .isNotEmpty()
          .allSatisfy(
              driver ->
                  assertThat(jars)
                      .anyMatch(jar -> jar.startsWith("ferrule-" + driver.getFileName())));
    }
  }

  @Test
  void itCarriesNothingOfTheWorkerOrTheGateway() throws IOException {
    assertThat(jars())
        .isNotEmpty()
        .noneMatch(
            jar ->
                jar.matches(
                    "(kafka|connect|slf4j|sqlite|javalin|jetty|picocli|ferrule-(gateway|testkit)).*"));
  }
}
