package dev.ferrule.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValueTest {
  private static final Type UINT64 = new Type.Int(64, false);

  @ParameterizedTest
  @CsvSource({"5,5", "0x10,16", "5.0,5", "1e3,1000", "' 65535 ',65535"})
  void readsWholeNumbers(String text, long expected) {
    assertThat(Value.parse(Type.UINT16, text).asLong()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"65536", "-1", "5.5", "1,5", "", "NaN", "5 V", "1e999", "5f"})
  void neverWrapsOrRoundsAnInteger(String text) {
    assertThatThrownBy(() -> Value.parse(Type.UINT16, text)).isInstanceOf(UsageException.class);
  }

  @Test
  void keepsSixtyFourBitsExact() {
    assertThat(Value.parse(UINT64, "18446744073709551615")).hasToString("18446744073709551615");
    assertThat(Value.parse(Type.INT64, "9007199254740993").asLong()).isEqualTo(9007199254740993L);
    assertThatThrownBy(() -> Value.parse(UINT64, "18446744073709551616"))
        .hasMessageContaining("64 bits");
    assertThatThrownBy(() -> Value.parse(UINT64, "9223372036854775808").asLong())
        .hasMessageContaining("asBigInteger");
  }

  @Test
  void printsRealsInTheirShortestForm() {
    assertThat(Value.parse(Type.FLOAT32, "14.2")).hasToString("14.2");
    assertThat(Value.parse(Type.FLOAT64, "2e23")).hasToString("2.0E23");
    assertThat(Value.of(12345678.0)).hasToString("12345678.0");
    assertThat(Value.of(0.0001)).hasToString("0.0001");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e39", "1e-60"})
  void refusesRealsThatAFloatCannotHold(String text) {
    assertThatThrownBy(() -> Value.parse(Type.FLOAT32, text)).hasMessageContaining("out of range");
    assertThatThrownBy(() -> Value.parse(new Type.Array(Type.FLOAT32, 1), "[" + text + "]"))
        .hasMessageContaining("out of range");
  }

  @Test
  void readsListsMatricesAndStructs() {
    Type row = new Type.Array(Type.INT16, 2);
    assertThat(Value.parse(row, "1, 2")).isEqualTo(Value.from(new int[] {1, 2}));
    assertThat(Value.parse(new Type.Array(row, 2), "[[1,2],[3,4]]")).hasToString("[[1,2],[3,4]]");
    assertThat(new Type.Array(row, 3)).hasToString("int16[3][2]");
    assertThatThrownBy(() -> Value.parse(row, "1,2,3"))
        .hasMessageContaining("takes 2 values, not 3");
    Type struct = new Type.Struct(Map.of("gain", Type.FLOAT64));
    assertThat(Value.parse(struct, "{\"gain\":\"NaN\"}")).hasToString("{\"gain\":\"NaN\"}");
    assertThatThrownBy(() -> Value.parse(struct, "{\"gian\":1}")).hasMessageContaining("[gain]");
  }

  @Test
  void readsTextAsTypedAndTimesInIso() {
    assertThat(Value.parse(Type.TEXT, " a,b ").asText()).isEqualTo(" a,b ");
    assertThat(Value.parse(Type.BYTES, "0A:ff")).hasToString("0aff");
    assertThat(Value.parse(Type.DURATION, "1.5s")).hasToString("PT1.5S");
    assertThat(Value.parse(Type.Time.DATE_TIME, "2026-01-31T12:00"))
        .hasToString("2026-01-31T12:00:00");
    assertThat(Value.parse(Type.ANY, "007")).isEqualTo(Value.of("007"));
    assertThat(Value.parse(Type.ANY, "7")).isEqualTo(Value.of(7));
  }

  @Test
  void readsAHexadecimalRealAsTheNumberAndNotAsItsBits() {
    assertThat(Value.parse(Type.FLOAT64, "0X2a")).isEqualTo(Value.of(42.0));
  }
}
