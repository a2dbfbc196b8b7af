package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Runs what the README shows, and keeps the help and the links whole. */
class DocumentationTest {
  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");
  private static final Pattern SECTION_LINK = Pattern.compile("]\\(([^:)#]*)#([^)]+)\\)");
  private static final Pattern LINK = Pattern.compile("]\\(([^:)#]+)[)#]");

  @Test
  void theReadmesCommandsAndJavaRun(@TempDir Path folder) throws IOException {
    ManualPage readme = ManualPage.of("README.md").withPort(5020, Ports.free());
    List<String> commands = readme.block("sh", 1).lines().toList();
    try (Running simulator = Running.ferrule(arguments(commands.get(0)))) {
      assertThat(readme.text()).contains(simulator.uri().replaceFirst("\\?.*", ""));
      for (String command : commands.subList(1, commands.size())) {
        Run run = Run.ferrule(arguments(command));
        assertThat(run.status()).as(command + "\n" + run.err()).isZero();
        assertThat(run.out()).as(command).containsAnyOf("good", "written");
      }
      assertThat(runJava(readme.block("java", 0), folder))
          .contains(" V\n", "limits/Export power = 3.5 kW");
    }
  }

  @Test
  void everyHelpHasAnExample() {
    Commands.neededFor(new String[0])
        .forEach(
            (name, command) -> {
              assertThat(Run.ferrule(name, "--help").out())
                  .contains("Example", "  ferrule " + name);
              for (String inner : new CommandLine(command).getSubcommands().keySet()) {
                assertThat(Run.ferrule(name, inner, "--help").out())
                    .contains("Example", "\n  ferrule " + name + " " + inner);
              }
            });
  }

  @Test
  void linksLeadSomewhereAndTheReadmeListsEveryPage() throws IOException {
    Path readme = Folders.repository("README.md");
    assertThat(links(readme)).containsAll(pages()).allMatch(Files::exists);
    for (Path page : pages()) {
      assertThat(links(page)).allSatisfy(target -> assertThat(target).exists());
    }
  }

  @Test
  void linksToSectionsNameTheirHeadings() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult link : SECTION_LINK.matcher(Files.readString(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!anchors(target).contains(link.group(2))) {
          broken.add(page.getFileName() + " " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(Folders.repository("docs"))) {
      return files.filter(file -> file.toString().endsWith(".md")).toList();
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.matches("#+ .*"))
        .map(
            line -> line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-').toLowerCase(Locale.ROOT))
        .toList();
  }

  private static List<Path> links(Path page) throws IOException {
    return LINK.matcher(Files.readString(page))
        .results()
        .map(link -> page.resolveSibling(link.group(1)).normalize())
        .toList();
  }

  private static String[] arguments(String command) {
    return WORD.matcher(command)
        .results()
        .map(word -> word.group(1) == null ? word.group() : word.group(1))
        .skip(1)
        .filter(word -> !word.equals("&"))
        .toArray(String[]::new);
  }

  private static String runJava(String statements, Path folder) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Example.java"),
            """
        import dev.ferrule.core.*;
        import java.time.Duration;
        class Example { public static void main(String[] args) throws Exception { %s } }
        """
                .formatted(statements));
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            source.toString());
    try (Peer program =
        Peer.start(java.redirectInput(Files.writeString(folder.resolve("keys"), "\n").toFile()))) {
      return program.awaitSuccess();
    }
  }
}
