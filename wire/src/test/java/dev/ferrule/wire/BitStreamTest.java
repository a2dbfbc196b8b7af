package dev.ferrule.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ferrule.wire.codec.Bits;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BitStreamTest {
  /** BigInteger is the independent model; short arrays and odd offsets reach every load path. */
  @Test
  void readsAndWritesAnyWidthAtAnyPosition() {
    Random random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      byte[] bytes = new byte[1 + random.nextInt(24)];
      random.nextBytes(bytes);
      int offset = random.nextInt(bytes.length);
      byte[] slice =
          Arrays.copyOfRange(bytes, offset, offset + 1 + random.nextInt(bytes.length - offset));
      BitReader in = new BitReader(bytes, offset, slice.length);
      BitWriter out = new BitWriter();
      while (!in.atEnd()) {
        int bits = 1 + random.nextInt(Math.min(64, in.remainingBits()));
        BigInteger rest = new BigInteger(1, slice).shiftRight(in.remainingBits() - bits);
        long value = in.read(bits);
        assertThat(value).isEqualTo(rest.mod(BigInteger.ONE.shiftLeft(bits)).longValue());
        out.write("x", bits, value);
      }
      assertThat(out.toByteArray()).isEqualTo(slice);
    }
  }

  @Test
  void littleEndianReversesWholeBytesEvenWhenUnaligned() {
    BitReader in = reader("A1234BABCD").order(ByteOrder.LITTLE_ENDIAN);
    assertThat(List.of(in.read(4), in.read(16), in.read(4), in.read(12)))
        .containsExactly(0xAL, 0x3412L, 0xBL, 0xABCL);
  }

  @Test
  void aShortRunNamesTheFieldThatIsCutOff() {
    DecodeException e =
        catchThrowableOfType(DecodeException.class, () -> reader("0102").take(32, "a:8 b:16 c:8"));
    assertThat(e.needsMoreBytes()).isTrue();
    assertThat(e).hasMessage("b at bit 8: needs more bytes: expected 2 bytes, found 1 byte");
  }

  @Test
  void aClaimedRunReadsAsItsFieldsDoOneByOne() {
    byte[] bytes = new byte[16];
    new Random(2).nextBytes(bytes);
    for (int start = 0; start <= 16; start++) {
      for (int last : new int[] {8, 13}) {
        BitReader single = new BitReader(bytes);
        BitReader run = new BitReader(bytes);
        single.seek(start);
        run.seek(start);
        run.claim(96 + last, "a:8 b:64 c:24 d:" + last);
        assertThat(
                List.of(
                    run.behind(96 + last, 8),
                    run.behind(88 + last, 64),
                    run.behind(24 + last, 24),
                    run.behind(last, last)))
            .containsExactly(single.read(8), single.read(64), single.read(24), single.read(last));
        assertThat(run.position()).isEqualTo(single.position());
      }
    }
  }

  @Test
  void anIntFitsWhereTheSameLongDoes() {
    assertThat(Bits.unsigned("x", 255, 8)).isEqualTo(255);
    assertThat(Bits.unsigned("x", Integer.MAX_VALUE, 31)).isEqualTo(Integer.MAX_VALUE);
    assertThat(Bits.unsigned("x", Integer.MAX_VALUE, 33)).isEqualTo(Integer.MAX_VALUE);
    assertThat(Bits.unsigned("x", -1, 64)).isEqualTo(-1);
    assertThatThrownBy(() -> Bits.unsigned("x", 256, 8))
        .hasMessage("x: 256 does not fit uint 8, which holds 0 to 255");
    assertThatThrownBy(() -> Bits.unsigned("x", -1, 32))
        .hasMessage("x: -1 does not fit uint 32, which holds 0 to 4294967295");
  }

  @Test
  void theEndOfAWindowIsNotTheEndOfTheInput() {
    BitReader in = reader("010203");
    int outer = in.openWindow(1);
    assertThat(catchThrowableOfType(DecodeException.class, () -> in.read(16)).needsMoreBytes())
        .isFalse();
    in.closeWindow(outer);
    assertThat(in.read(24)).isEqualTo(0x010203);
  }

  @Test
  void aValueTooWideIsNeverCut() {
    assertThatThrownBy(() -> new BitWriter().write("level", 8, 300))
        .hasMessage("level: 300 does not fit uint 8, which holds 0 to 255");
  }

  static BitReader reader(String hex) {
    return new BitReader(HexFormat.of().parseHex(hex));
  }
}
