package dev.ferrule.core.internal.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlNodeTest {
  private final Problems problems = new Problems();

  @Test
  void keepsScalarsAsWrittenUntilAGetterReadsThem() {
    YamlMapping top =
        parse("a: &raw [0010, 1e10, null]\nb: 0x10\nc: True\nd: 1.5s\ne:\nf: *raw\n---\n")
            .mapping("a", "b", "c", "d", "e", "f");

    assertThat(top.required("f").list())
        .map(YamlNode::text)
        .containsExactly("0010", "1e10", "null");
    assertThat(top.required("a").list().get(0).integer(0, 99)).isEqualTo(10);
    assertThat(top.required("b").integer(0, 99)).isEqualTo(16);
    assertThat(top.required("c").bool()).isTrue();
    assertThat(top.required("d").duration()).isEqualTo(Duration.ofMillis(1500));
    assertThat(top.optional("e")).isEmpty();
    assertThat(problems.hasErrors()).isFalse();
  }

  @Test
  void reportsEveryMistakeOnce() {
    YamlMapping top =
        parse("nmae: x\nport: 70000\nport: 1\nmode: fsat\nitems: 3\n")
            .mapping("name", "port", "mode", "items", "owner");
    top.required("name").text();
    top.required("port").integer(1, 65535);
    top.required("mode").oneOf(List.of("fast", "slow"));
    top.required("items").list();
    top.required("owner").mapping("id").required("id").integer(0, 1);

    assertThat(catchThrowableOfType(InvalidFileException.class, problems::throwIfErrors).problems())
        .map(problem -> problem.location() + " " + problem.message())
        .containsExactly(
            "f:1:1 Unknown key 'nmae'. Did you mean 'name'?",
            "f:1:1 The key 'owner' is missing here. Add it.",
            "f:2:7 Expected a whole number from 1 to 65535, but found '70000'.",
            "f:3:1 'port' is already given on line 2. Keep one.",
            "f:4:7 Expected one of fast, slow, but found 'fsat'. Did you mean 'fast'?",
            "f:5:8 Expected a list, with '- ' before each item or in [brackets], but found '3'.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "k: a b\n  c X d",
        "k: 'it''s ''so''\n\n   X'",
        "k: \"\\u00e9\\t\\\"\\\\ \\\n  \\x41X\"",
        "k: >- # note\n  a\n  b\n\n   X\n",
        "k: |2-\n\n    # a\n  X",
        "# 😘😘\nk: &a !!str '😘 X'"
      })
  void findsACharacterInAnyScalarStyle(String text) {
    YamlNode node = parse(text).mapping("k").required("k");

    assertThat(node.locationOf(node.text().indexOf('X')).offset()).isEqualTo(text.indexOf('X'));
  }

  @Test
  void explainsBrokenSyntax() {
    assertRefused("a:\n\tb: 1", "f:2:1: error: YAML does not allow a tab");
    assertRefused("a: 'x\nb: 1", "f:1:4: error: This quote is never closed");
    assertRefused("a: b: c", "f:1:5: error: No key can end here");
    assertRefused("a: [1, 2\nb: 3", "bracket opened on line 1");
    assertRefused("a: \"C:\\dir\"", "Use single quotes");
    assertRefused("a: \1", "f:1:4: error: YAML does not allow the character U+0001");
    assertRefused("a:\u00A01\nb: 2", "f:1:3: error: This is a no-break space");
    assertRefused("a: 1\nb:\u00A02\nc: 3", "f:2:3: error: This is a no-break space");
    assertRefused("```yaml\na: 1", "This line is Markdown");
    assertRefused("# nothing", "The file is empty");
    assertRefused("a: 1\n---\nb: 2", "f:3:1: error: A second document");
    assertRefused("a: &a [*a]", "No anchor 'a'");
  }

  @Test
  void refusesWhatIsTooDeepOrExpandsTooFar() {
    StringBuilder laughs = new StringBuilder("- &a0 [x]\n");
    for (int i = 1; i < 12; i++) {
      laughs.append("- &a" + i + " [" + ("*a" + (i - 1) + " ,").repeat(9) + "]\n");
    }

    assertRefused(laughs.toString(), "over the limit");
    assertRefused("[".repeat(100_000), "more than 64 levels");
  }

  private void assertRefused(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining(message);
  }

  private YamlNode parse(String text) {
    return YamlNode.parse(SourceFile.of("f", text), problems);
  }
}
