package dev.ferrule.tables.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.text.SourceFile;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  private static Cell cell(String text, boolean numeric) {
    return new Cell(text, numeric, SourceFile.of("t", "").at(0));
  }

  private static BigDecimal parse(String text, String... neighbours) {
    return new Numbers(Stream.of(neighbours).map(n -> cell(n, false)).toList())
        .parse(cell(text, false));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,1|0.1",
        "0.001|0.001",
        "0,001|0.001",
        ".5|0.5",
        "−2,5|-2.5",
        "1,00E-03|0.001",
        "1.234,5|1234.5",
        "1,234.5|1234.5",
        "1 000|1000",
        "1.000.000|1000000",
        "1,0000|1",
        "1234,567|1234.567"
      })
  void readsWhatHasOneMeaning(String text, BigDecimal expected) {
    assertThat(parse(text)).isEqualByComparingTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "e5",
        "1,2,3",
        "1/10",
        "0x10",
        "NaN",
        "1e9999",
        "1 0",
        "10%",
        "01.05.2025"
      })
  void refusesWhatIsNoNumber(String text) {
    assertThatThrownBy(() -> parse(text)).hasMessageContaining("is not a number");
  }

  @Test
  void threeDigitsAfterTheMarkNeedEvidence() {
    assertThatThrownBy(() -> parse("1,500"))
        .hasMessage("'1,500' could mean 1500 or 1.5. Write 1500 or 1,5000.");
    assertThatThrownBy(() -> parse("1.500", "0,1")).hasMessageContaining("could mean");
    assertThatThrownBy(() -> parse("1.500", "0,1", "0.1")).hasMessageContaining("could mean");
    assertThat(parse("1,500", "0,1", "10")).isEqualByComparingTo("1.5");
    assertThat(new Numbers(List.of()).parse(cell("1.234", true))).isEqualByComparingTo("1.234");
  }
}
