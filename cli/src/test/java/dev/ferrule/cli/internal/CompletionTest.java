package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scripts for Zsh and fish, in those shells. */
@Interop
class CompletionTest {
  /** Zsh completes only at a prompt. There the completed line is printed, in place of being run. */
  private static final String PRESS_TAB_IN_ZSH =
      """
      zmodload zsh/zpty
      zpty shell zsh -f -i
      zpty -w shell "fpath=($0 \\$fpath); autoload compinit; compinit -u -D; ferrule() { print -r GOT \\$@ END }"
      zpty -w shell "$1"$'\\t'
      zpty -r -m shell printed '*GOT [a-z]* END*'
      print -r -- ${${printed##*GOT }%% END*}
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void writeScripts() throws IOException {
    Completion.main(new String[] {folder.toString()});
  }

  @ParameterizedTest
  @CsvSource({
    "sim, simulate",
    "schema ch, check",
    "write URI --veri, --verify",
    "mspec generate a.mspec --language w, wireshark",
    "schema import a.csv --words h, high-first"
  })
  void completesCommandsOptionsAndTheirValues(String typed, String word) {
    String line = "ferrule " + typed;
    assertThat(Peer.run("zsh", "-f", "-c", PRESS_TAB_IN_ZSH, folder.toString(), line))
        .isEqualTo(typed.replaceFirst("\\S+$", word));
    String script = folder.resolve("ferrule.fish").toString();
    assertThat(
            Peer.run(
                    "fish",
                    "--no-config",
                    "-c",
                    "source $argv[1]; complete -C $argv[2]",
                    script,
                    line)
                .lines())
        .map(offer -> offer.replaceFirst("\t.*", ""))
        .containsExactly(word);
  }
}
