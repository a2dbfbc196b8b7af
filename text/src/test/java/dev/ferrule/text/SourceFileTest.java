package dev.ferrule.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.text.internal.Problems;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceFileTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void readsTextAsItWasSaved(String charset, boolean marked) {
    byte[] saved =
        ((marked ? "\uFEFF" : "") + "unit: °C\r\nnext").getBytes(Charset.forName(charset));
    assertThat(SourceFile.decode("f", saved).text()).isEqualTo("unit: °C\nnext");
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,Мощность", "GBK,电压值"})
  void refusesOtherCodePagesRatherThanGarblingThem(String charset, String word) {
    byte[] saved = ("name\n" + word).getBytes(Charset.forName(charset));
    assertThatThrownBy(() -> SourceFile.decode("f", saved))
        .hasMessageStartingWith("f:2:")
        .hasMessageContaining("UTF-8");
  }

  @Test
  void takesRunsOfWesternLettersAndSigns() {
    String text = "Größe, jäääär, «Été», óþýð, ±½°, °°°°°°°°";
    assertThat(SourceFile.decode("f", text.getBytes(Charset.forName("windows-1252"))).text())
        .isEqualTo(text);
  }

  @Test
  void pointsAtAMistakeAndClipsLongLines() {
    SourceFile file = SourceFile.of("a.yaml", "first\n" + "x".repeat(200) + "!" + "y".repeat(200));
    List<String> lines =
        new InvalidFileException(file.at(2, 201), "odd").getMessage().lines().toList();
    assertThat(lines.get(0)).isEqualTo("a.yaml:2:201: error: odd");
    assertThat(lines.get(1)).hasSizeLessThanOrEqualTo(80);
    assertThat(lines.get(2).indexOf('^')).isEqualTo(lines.get(1).indexOf('!'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "uri: msr://h?password=a b,c&x=1      | uri: msr://h?password=*****&x=1",
        "uri: mqtt://me:secret@h:1883         | uri: mqtt://me:******@h:1883",
        "{ password: 'a, b', topic: t }       | { password: ******, topic: t }",
        "token: 1234                          | token: ****",
        "uri: msr://h:2345?password-env=NAME  | uri: msr://h:2345?password-env=NAME"
      })
  void anExcerptShowsNoSecret(String line, String shown) {
    assertThat(SourceFile.of("f", line).at(0).excerpt()).isEqualTo("  " + shown + "\n  ^");
  }

  @Test
  void showsTwentyErrorsInFileOrder() {
    SourceFile file = SourceFile.of("f", "x\n".repeat(30));
    Problems problems = new Problems();
    IntStream.range(0, 25).forEach(i -> problems.error(file.at(25 - i, 1), "bad"));
    assertThatThrownBy(problems::throwIfErrors)
        .hasMessageStartingWith("f:1:1:")
        .hasMessageEndingWith("and 5 more");
  }

  @Test
  void namesAMissingFile(@TempDir Path folder) {
    assertThatThrownBy(() -> SourceFile.read(folder.resolve("gone.yaml")))
        .hasMessageContaining("gone.yaml: no such file");
  }

  @Test
  void checkingStopsAtTheHundredthMistake() {
    SourceFile file = SourceFile.of("f", "x".repeat(100));
    Problems problems = new Problems();
    for (int i = 0; i < 99; i++) {
      problems.error(file.at(i), "Wrong.");
    }
    assertThatThrownBy(() -> problems.error(file.at(99), "Wrong."))
        .hasMessageEndingWith("and 80 more");
  }
}
