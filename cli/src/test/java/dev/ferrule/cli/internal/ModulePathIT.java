package dev.ferrule.cli.internal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jars as modules, for a program that is one too. */
class ModulePathIT {
  private static final String VERSION = System.getProperty("ferrule.version");
  private static final Path LIB = Folders.repository("cli/target/lib");

  /** What Maven would bring with the five drivers and the interpreter. */
  private static final Pattern NEEDED =
      Pattern.compile(
          "(ferrule-(text|wire|mspec|core|tables|schema|df1|modbus|msr|s7|thingset)|jspecify|slf4j"
              + "|netty-(buffer|common|codec-base|handler|resolver|transport)|jSerialComm|snakeyaml-engine"
              + "|jackson|commons-(csv|io|codec|compress|lang3)|fastexcel|aalto|stax2)-.*");

  private static final String PROGRAM =
      """
      package user;

      import dev.ferrule.core.*;
      import dev.ferrule.mspec.Mspec;
      import java.util.*;

      public class Main {
        public static void main(String[] uris) {
          for (String uri : uris) {
            try (Simulator simulator = Ferrule.simulate(uri); Device device = Ferrule.open(simulator.uri())) {
              System.out.println(device.read(device.points().subList(0, 1)).get(0).quality());
            }
          }
          System.out.println(Mspec.parse("a", "[type A [simple uint 8 x]]").codec("A", Map.of()).decode(new byte[] {7}));
        }
      }
      """;

  @TempDir Path folder;

  private static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  @Test
  void everyLibraryOfTheBomHasAModuleNameOfItsOwn() throws IOException {
    List<String> libraries =
        Pattern.compile("<artifactId>ferrule-(?!bom|parent|driver-testkit)(.*?)<")
            .matcher(Files.readString(Folders.repository("bom/pom.xml")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(libraries).contains("core", "modbus");
    for (String name : libraries) {
      ModuleFinder jar = ModuleFinder.of(LIB.resolve("ferrule-" + name + "-" + VERSION + ".jar"));
      ModuleDescriptor module = jar.findAll().iterator().next().descriptor();
      assertThat(module.name()).isEqualTo("dev.ferrule." + name);
      assertThat(module.exports())
          .noneMatch(export -> export.source().contains(".internal") && !export.isQualified());
    }
  }

  /** It requires no driver, since those are found as services. */
  @Test
  void aProgramReadsEveryProtocolFromTheModulePath() throws IOException {
    String modules;
    try (Stream<Path> jars = Files.list(LIB)) {
      modules =
          jars.filter(jar -> NEEDED.matcher(jar.getFileName().toString()).matches())
              .map(Path::toString)
              .collect(joining(File.pathSeparator));
    }
    Path descriptor =
        Files.writeString(
            folder.resolve("module-info.java"),
            "module user { requires dev.ferrule.core; requires dev.ferrule.mspec; }");
    Path main = Files.writeString(folder.resolve("Main.java"), PROGRAM);
    String classes = folder.resolve("classes").toString();
    Peer.run(tool("javac"), "-p", modules, "-d", classes, descriptor.toString(), main.toString());

    String output =
        Peer.run(
            tool("java"),
            "-p",
            modules + File.pathSeparator + classes,
            "-m",
            "user/user.Main",
            "modbus://127.0.0.1:0?schema=builtin:meter",
            "s7://127.0.0.1:0?tags=" + Folders.repository("examples/s7-tags.csv"),
            "df1://127.0.0.1:0?tags=" + Folders.repository("examples/df1-tags.csv"),
            "thingset://127.0.0.1:0?mode=binary",
            "msr://127.0.0.1:0");
    assertThat(output.lines().filter(line -> !line.startsWith("WARNING")))
        .containsExactly("good", "good", "good", "good", "good", "A[x=7]");
  }
}
