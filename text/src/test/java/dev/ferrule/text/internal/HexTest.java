package dev.ferrule.text.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HexTest {
  @ParameterizedTest
  @ValueSource(strings = {"01ff", "01 FF", "0x01, 0xFF", "01:ff", "0x010xff", " 0x1 0Xff\r\n"})
  void readsHexAsPeoplePasteIt(String text) {
    assertThat(Hex.parse(text)).containsExactly(0x01, 0xFF);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 2", "0g", "012", "0x10xff"})
  void refusesHalfBytesAndOtherLetters(String text) {
    assertThatThrownBy(() -> Hex.parse(text)).hasMessageContaining("is not hex");
  }
}
