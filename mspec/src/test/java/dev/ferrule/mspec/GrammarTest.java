package dev.ferrule.mspec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.mspec.internal.syntax.FieldKind;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The editors' grammar, in the engine that VS Code uses. */
@Interop
class GrammarTest {
  @TempDir Path folder;

  private List<String> tokens(String spec) throws IOException {
    ProcessBuilder node =
        new ProcessBuilder(
            "node",
            Folders.repository("mspec/src/test/resources/tokenize.js").toString(),
            Folders.repository("editors/mspec/mspec.tmLanguage.json").toString(),
            Files.writeString(folder.resolve("t.mspec"), spec).toString());
    node.environment().put("NODE_PATH", Folders.repository("target/peers/node_modules").toString());
    Path output = folder.resolve("tokens");
    try (Peer engine = Peer.start(node.redirectOutput(output.toFile()))) {
      engine.awaitSuccess();
    }
    return Files.readAllLines(output);
  }

  @Test
  void coloursEachPartOfTheLanguage() throws IOException {
    assertThat(
            tokens(
                """
                /* It's [simple] */
                [type Frame byteOrder='LITTLE_ENDIAN'
                    [implicit uint 8 length 'COUNT(data) + 0x10'] // Don't.
                    [array byte data count 'remainingBytes']
                    [validation 'name == "it's"' "a \\" b"]
                ]
                [enum uint 8 Unit ['1' METRE]]
                """))
        .containsSubsequence(
            "comment.block It's [simple]",
            "storage.type type",
            "entity.name.type Frame",
            "entity.other.attribute-name byteOrder",
            "constant.language LITTLE_ENDIAN",
            "keyword.control implicit",
            "support.type uint",
            "constant.numeric 8",
            "source length",
            "support.function COUNT",
            "variable.other data",
            "keyword.operator +",
            "constant.numeric 0x10",
            "comment.line.double-slash // Don't.",
            "keyword.other count",
            "variable.language remainingBytes",
            "string.quoted.double it's",
            "constant.character.escape \\\"",
            "keyword.control enum");
  }

  @Test
  void knowsEveryKindOfField() throws IOException {
    List<String> keywords = List.of(FieldKind.values()).stream().map(FieldKind::keyword).toList();
    assertThat(tokens("[" + String.join("]\n[", keywords) + "]"))
        .containsSubsequence(
            keywords.stream().map(word -> "keyword.control " + word).toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "drivers/s7/src/main/mspec/s7.mspec",
        "examples/mbus/mbus.mspec",
        "codegen/src/test/resources/framing.mspec"
      })
  void keepsItsPlaceToTheEndOfARealSpec(String path) throws IOException {
    assertThat(tokens(Files.readString(Folders.repository(path)) + "\n[type Last]"))
        .endsWith("storage.type type", "entity.name.type Last", "source ]");
  }
}
