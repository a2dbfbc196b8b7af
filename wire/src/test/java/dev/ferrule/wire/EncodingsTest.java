package dev.ferrule.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ferrule.wire.codec.Bits;
import dev.ferrule.wire.codec.NumberEncoding;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingsTest {
  @ParameterizedTest
  @CsvSource({
    "ASCII, 24, 303432, 42",
    "BCD, 16, 1234, 1234",
    "VARUDINT, 32, 8201, 257",
    "VARUDINT, 32, 8fffffff7f, 4294967295",
    "VARDINT, 32, 7f, -1",
    "VARDINT, 32, ff00, -128",
    "VARDINT, 32, 8040, 64"
  })
  void numbersGoBothWays(NumberEncoding encoding, int bits, String hex, long value) {
    assertThat(encoding.read(BitStreamTest.reader(hex), bits)).isEqualTo(value);
    BitWriter out = new BitWriter();
    encoding.write(out, bits, value);
    assertThat(HexFormat.of().formatHex(out.toByteArray())).isEqualTo(hex);
  }

  @ParameterizedTest
  @CsvSource({
    "ASCII, 16, 3478",
    "ASCII, 16, 2020",
    "BCD, 8, 1a",
    "VARUDINT, 32, 9080808000",
    "VARUDINT, 32, 808080808001"
  })
  void wrongDigitsAreMalformed(NumberEncoding encoding, int bits, String hex) {
    DecodeException e =
        catchThrowableOfType(
            DecodeException.class, () -> encoding.read(BitStreamTest.reader(hex), bits));
    assertThat(e.needsMoreBytes()).isFalse();
  }

  @Test
  void everyHalfFloatSurvives() {
    assertThat(
            List.of(Bits.toHalf(0x3C00), Bits.toHalf(0xC000), Bits.toHalf(0x7BFF), Bits.toHalf(1)))
        .containsExactly(1f, -2f, 65504f, 0x1p-24f);
    for (int raw = 0; raw <= 0xFFFF; raw++) {
      if (!Float.isNaN(Bits.toHalf(raw))) {
        assertThat(Bits.ofHalf(Bits.toHalf(raw))).isEqualTo(raw);
      }
    }
    assertThatThrownBy(() -> Bits.ofHalf(65520f)).isInstanceOf(EncodeException.class);
  }

  @ParameterizedTest
  @CsvSource({"0C1A, 21", "8A24, -30", "0000, 0", "7FFF, 670760.96"})
  void knxFloatsGoBothWays(String hex, float value) {
    assertThat(Bits.toKnx(Long.parseLong(hex, 16))).isEqualTo(value);
    assertThat(Bits.ofKnx(value)).isEqualTo(Long.parseLong(hex, 16));
  }

  @Test
  void textEndsAtNulAndIsNeverCutOrReplaced() {
    assertThat(TextEncoding.UTF_16LE.read(BitStreamTest.reader("4100000100004200"), 64))
        .isEqualTo("A\u0100");
    assertThatThrownBy(() -> TextEncoding.UTF_8.read(BitStreamTest.reader("41ff"), 16))
        .hasMessageContaining("expected UTF-8 text");
    assertThatThrownBy(() -> TextEncoding.UTF_8.write(new BitWriter(), 16, "a\u00e4"))
        .hasMessageContaining("takes 3 bytes");
    assertThatThrownBy(() -> TextEncoding.ASCII.write(new BitWriter(), 16, "\u00e4"))
        .hasMessageContaining("cannot be written");
  }
}
