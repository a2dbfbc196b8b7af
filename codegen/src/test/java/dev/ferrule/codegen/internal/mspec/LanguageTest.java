package dev.ferrule.codegen.internal.mspec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.codegen.internal.mspec.BackEnds.Outcome;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.suite.TestCase;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.Message;
import dev.ferrule.wire.Protocol;
import java.lang.reflect.Method;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs {@code language.mspec} in both back ends, against values worked out from the language. */
class LanguageTest {
  private static final String VALID =
      """
      Numbers   | FF 80 FFFFFFFFFFFFFFFE FFFFFE FF | Numbers[a=true, b=-1, c=128, d=18446744073709551614, e=-2]
      Reals     | 3C00 436A8000 BFF8000000000000 0C1A | Reals[a=1.0, b=234.5, c=-1.5, d=21.0]
      Digits    | 303432 1237 8201 FF00 00000005 | Digits[a=42, b=123, unknown=7, c=257, d=-128, t=5]
      Texts     | 68690000 02 4100E400 E4 | Texts[a=hi, b=A\u00e4, c=\u00e4]
      Enums     | 02 43 4F4B 80 FFFFFFFF | Enums[a=RAW, b=CELSIUS, c=OK, d=ON, e=ALL]
      Enums     | 09 01 4E4F 05 00000003 | Enums[a=9, b=1, c=NO, d=OFF, reserved=5, e=3]
      Sized     | 01 0A0B0C0D | Sized[unit=CELSIUS, data=0a0b0c0d]
      Orders    | 80 FEFFFF 0100 0200 0300 0004 | Orders[swapped=true, a=-2, b=Pair[x=1], c=[2], d=Pair[x=3], e=4]
      Orders    | 01 010000 0001 0002 0300 0004 | Orders[swapped=false, spare=1, a=1, b=Pair[x=1], c=[2], d=Pair[x=3], e=4]
      Arrays    | 02 0007 C0 01FF 80 7F | Arrays[a=[Pair[x=7]], b=[true, true, false, false, false, false, false, false], c=01ff, d=[-128, 127]]
      ManyEmpty | 00000002 | ManyEmpty[n=2, a=[Empty[], Empty[]]]
      Chain     | 01 02 | Chain[x=1, next=Chain[x=2, next=null]]
      Items     | 08 0100AAEE 0101BB | Items[items=[Wrapper[item=Item[data=aa]], Wrapper[item=Item[data=bb]]]]
      Optionals | 01 09 01 3132 05 0006 | Optionals[flags=1, a=9, b=Tagged[tag=1], c=12, d=5, e=Pair[x=6]]
      Optionals | 00 2020 | Optionals[flags=0, a=null, b=null, c=null, d=null, e=null]
      Peeks     | 12 3012 | Peeks[a=1, b=2, c=Tagged[tag=1], d=2, e=12306]
      Peeks     | 12 3022 | Peeks[a=1, b=2, c=null, d=2, e=12322]
      Shapes    | 23B007 0102030405 2108B009 | Shapes[a=ShapeBoxOther[variant=3, trailer=7], b=0102030405, c=ShapeBoxSmall[size=8, trailer=9]]
      Datum RAW | FE | DatumINT_2[value=254]
      Kept 10   | 03 | Kept[scale=10, raw=3]
      Sums      | 0507 22 07 01 40200000 0140000000 1E | Sums[a=5, b=7]
      Unsigned  | 8000000000000000 | Unsigned[a=9223372036854775808]
      Checked   | 02 02 0001 02 2110 32 | Checked[n=2, body=Rest[pairs=[Pair[x=1]]]]
      Manual    | FD 0102 00FE | Manual[a=RAW, b=Pair[x=258], c=[255, 1]]
      """;

  private static final String INVALID =
      """
      Numbers   | FF 80 FFFF | d at bit 16: needs more bytes: expected 8 bytes, found 2 bytes
      Numbers   | FF 80 FFFFFFFFFFFFFFFE FFFFFE 01 | f at bit 104: expected -1, found 0x01
      Digits    | 30 41 32 | a at bit 0: expected decimal digits, found "0A2"
      Texts     | 6E000000 01 6F00 | at bit 56: not that
      Sized     | 09 | data at bit 8: Unit has no entry 0x09, and so no 'next'
      Huge      | FFFFFFFFFFFFFFFF 0001 00 | a[1].x at bit 80: needs more bytes: expected 2 bytes, found 1 byte
      Endless   | 00 | a[0] at bit 0: the element consumed nothing, so the array would never end
      ManyEmpty | FFFFFFFF | a[262144] at bit 32: over 262144 steps consumed nothing, which is the limit
      Items     | 08 0101 | items[0].item.place at bit 16: expected 0x00, found 0x01
      Optionals | 01 09 2020 | d at bit 32: needs more bytes: expected 1 byte, found 0 bytes
      Absent    | 00 | data at bit 1: 'n' is absent here
      Absent    | 80 | data at bit 8: division by zero
      Shapes    | 30 | a.kind at bit 0: expected a case of Shape, found kind = 0x03, reply = true
      Shapes    | 1007 01 22B009 | c at bit 48: expected a value of type ShapeBoxSmall, found another
      Shapes    | 1007 01 2108B009 | at bit 56: expected a value of type ShapeBox, found another
      Checked   | 03 | start at bit 0: expected 0x02, found 0x03
      Checked   | 02 02 00 | body at bit 16: needs more bytes: expected 2 bytes, found 1 byte
      Checked   | 02 03 000100 | body at bit 32: expected the end of the field, found 1 byte more
      Checked   | 02 02 0001 02 2111 | crc at bit 40: expected 0x1021, found 0x1121
      Unbound   | 80 | a at bit 1: function 'nowhere' is missing. Supply a class of functions with one public static method of that name for 1 argument.
      """;

  private static BackEnds both;

  public static final class Helpers {
    private Helpers() {}

    public static long readInverted(BitReader in) {
      return ~in.read(8) & 0xFF;
    }

    public static void writeInverted(BitWriter out, int value) {
      out.write("value", 8, ~value & 0xFF);
    }

    public static Message readPair(Protocol protocol, BitReader in) {
      return protocol.parse("Pair", in);
    }

    public static void writePair(BitWriter out, Message pair) {
      pair.serialize(out);
    }

    public static byte low(Message pair) {
      return ((Long) pair.get("x")).byteValue();
    }
  }

  record Row(TestCase vector, String expected) {
    static Row of(String line) {
      String[] cells = line.split(" *\\| *", -1);
      List<String> call = List.of(cells[0].split(" ", -1));
      return new Row(
          new TestCase(
              "",
              cells[1],
              call.get(0),
              call.subList(1, call.size()),
              ByteOrder.BIG_ENDIAN,
              List.of()),
          cells[2]);
    }

    byte[] bytes() {
      return Hex.parse(vector.raw());
    }
  }

  @BeforeAll
  static void compile() {
    both =
        new BackEnds(
            List.of(SourceFile.read(Path.of("src/test/resources/language.mspec"))), Helpers.class);
  }

  static Stream<Row> valid() {
    return VALID.lines().map(Row::of);
  }

  static Stream<Row> invalid() {
    return INVALID.lines().map(Row::of);
  }

  @ParameterizedTest
  @MethodSource("valid")
  void decodesAndGivesTheSameBytesBack(Row row) {
    byte[] bytes = row.bytes();
    assertThat(both.decode(row.vector(), bytes))
        .isEqualTo(
            new Outcome(row.expected(), bytes.length * 8, HexFormat.of().formatHex(bytes), false));
    MessageCodec codec = row.vector().codec(both.interpreter);
    assertThat(codec.build(codec.decode(bytes).toMap()).serialize()).isEqualTo(bytes);
  }

  @ParameterizedTest
  @MethodSource("invalid")
  void saysWhereAndWhy(Row row) {
    assertThat(both.decode(row.vector(), row.bytes()))
        .isEqualTo(
            new Outcome(row.expected(), -1, "", row.expected().contains("needs more bytes")));
  }

  @ParameterizedTest
  @MethodSource("valid")
  void backEndsAgreeOnMutatedAndTruncatedFrames(Row row) {
    both.fuzz(
        row.vector(),
        new Random(row.expected().hashCode()),
        row.expected().startsWith("ManyEmpty") ? 10 : 1500);
  }

  @Test
  void depthIsLimited() {
    assertThat(both.decode("Chain", "01".repeat(100)).failed()).isFalse();
    assertThat(both.decode("Chain", "01".repeat(10_000)).text())
        .endsWith("at bit 800: types nest deeper than the limit of 100");
  }

  @Test
  void generatedRecordsRefuseWhatDoesNotFitAndCompareByContent()
      throws ReflectiveOperationException {
    Message pair = (Message) both.generated("Pair").getConstructor(int.class).newInstance(65_536);
    Message rest =
        (Message) both.generated("Rest").getConstructor(List.class).newInstance(List.of(pair));
    assertThatThrownBy(rest::serialize)
        .hasMessage("pairs[0].x: 65536 does not fit uint 16, which holds 0 to 65535");

    Method parse = both.generated("Sized").getMethod("parse", byte[].class);
    assertThat(parse.invoke(null, Hex.parse("0207")))
        .isEqualTo(parse.invoke(null, Hex.parse("0207")))
        .hasSameHashCodeAs(parse.invoke(null, Hex.parse("0207")))
        .isNotEqualTo(parse.invoke(null, Hex.parse("0208")));
  }

  @Test
  void aStringOfTheOldestDialectCountsCharacters() {
    BackEnds old =
        new BackEnds(
            """
        [type 'A' [field uint 8 'n'] [field B 'b' ['n']] [field string 2 's']]
        [type 'B' [uint 8 'n'] [arrayField uint 8 'v' 'count' 'n'] [optionalField uint 8 'w' 'n > 1']]
        """,
            null);
    assertThat(old.decode("A", "01 07 6869").text()).isEqualTo("A[n=1, b=B[v=[7], w=null], s=hi]");
  }
}
