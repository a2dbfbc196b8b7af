package dev.ferrule.schema.internal.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.internal.value.Decimals;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.Scenario;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.Schemas;
import dev.ferrule.schema.internal.ScriptedDevice;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bits, BCD, times, conditions and valid ranges, as a poll gives them. */
class StoredFormsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          bits(hr:0 ; 8..15)                                       @ 2D5A           @ 45
          bits(hr:0 ; 0..7)                                        @ 2D5A           @ 90
          bits(hr:0 ; 15)                                          @ 8000           @ 1
          bits(hr:1, hr:0 ; 12..19)                                @ A000 000B      @ 186
          bits(hr:0#4 ; 0..63)                                     @ 8000 0 0 0     @ invalid
          signedbits(hr:0 ; 0..7)                                  @ 12F6           @ -10
          signedbits(hr:0#2 ; 0..23)                               @ 01FF FFFE      @ -2
          bits(hr:0 ; 0xFFFF ; 0..7)                               @ FFFF           @ unavailable
          bits(hr:0 ; 0xFFFF ; 0..7)                               @ 00FF           @ 255
          bits(hr:0 ; 8..15 ; 0xFF)                                @ FF01           @ unavailable
          bits(int16(hr:0) + 1 ; 4..7)                             @ 002F           @ 3
          enum(bits(hr:0 ; 2..3) ; 0->'Off' ; 2->'Heating')        @ 8F08           @ Heating
          enum(bits(hr:0 ; 2..3) ; 0->'Off')                       @ 8F08           @ No mapping for value 0x02
          enum(bits(hr:0 ; 2..3) ; 0x3 ; 0->'Off')                 @ 000C           @ unavailable
          bitset(bits(hr:0 ; 8..9) ; 1->'Fan')                     @ 06FF           @ ["Fan"]
          bcd(hr:0)                                                @ 1234           @ 1234
          bcd(hr:0)                                                @ 12A4           @ invalid
          bcd(hr:0 ; 0xFFFF)                                       @ FFFF           @ unavailable
          bcd(hr:0#4)                                              @ 9999 9999 9999 9999 @ 9999999999999999
          bcd(hr:1, hr:0) / 100                                    @ 5678 0034      @ 3456.78
          bcd(bits(hr:0 ; 8..15))                                  @ 59FF           @ 59
          signmagnitude(hr:0)                                      @ 80FA           @ -250
          signmagnitude(hr:0)                                      @ 8000           @ 0
          signmagnitude(hr:0#2)                                    @ 8001 0000      @ -65536
          ieee754_16(hr:0)                                         @ 4A60           @ 12.75
          ieee754_16(hr:0)                                         @ FBFF           @ -65504.0
          ieee754_16(hr:0) * 2                                     @ 7C00           @ invalid
          bits(hr:0#2 ; 0..23) * 10^signedbits(hr:0#2 ; 24..31)    @ FE00 5A0A      @ 230.5
          if(bitsetbit(hr:1 ; 2) ; -1 ; 1) * uint16(hr:0)          @ 05DC 0005      @ -1500
          if(bits(hr:1 ; 2) == 1 ; 0 - uint16(hr:0) ; uint16(hr:0)) @ 05DC 0001     @ 1500
          if(uint16(hr:0) > 0 ; int16(hr:1 ; 0x8000) ; 0)          @ 0000 8000      @ 0
          if(int16(hr:0 ; 0x8000) > 0 ; 1 ; 0)                     @ 8000           @ unavailable
          concat(pad(bits(hr:0 ; 8..15) ; 2), ':', pad(bits(hr:0 ; 0..7) ; 2)) @ 0605 @ 06:05
          concat(pad(uint16(hr:0 ; 0xFFFF) ; 2), ':', pad(uint16(hr:1) ; 2)) @ FFFF 0005 @ unavailable
          pad(int16(hr:0) ; 3)                                     @ FFFB           @ -005
          pad(int16(hr:0) / 2 ; 3)                                 @ 0003           @ invalid
          unixtime(uint32(hr:0#2))                                 @ 6955 B900      @ 2026-01-01T00:00:00Z
          unixtime(uint64(hr:0#4) / 1000)                          @ 0000 019B 76DA A87B @ 2026-01-01T00:00:00.123Z
          unixtime(uint64(hr:0#4))                                 @ 0000 019B 76DA A87B @ invalid
          ieee754_32(hr:0#2) * -1                                  @ 4366 199A      @ -230.1
          ieee754_32(hr:0#2) / 1000                                @ 449A 51EC      @ 1.23456
          ieee754_32(hr:0#2) / 10                                  @ 4366 199A      @ 23.01
          ieee754_32(hr:0#2) - 230                                 @ 4366 199A      @ 0.1
          ieee754_32(hr:0#2) * 1.8 + 32                            @ 4200 CCCD      @ 89.96
          ieee754_32(hr:0#2) == 230.1                              @ 4366 199A      @ true
          ieee754_32(hr:0#2) > 0                                   @ 7FC0 0000      @ invalid
          concat(round(ieee754_32(hr:0#2) ; 3), ' V')              @ 4366 199A      @ 230.1 V
          uint64(hr:0#4) > 9007199254740992                        @ 0020 0 0 0001  @ true
          uint16(hr:0) > 1 || uint16(hr:0) == 1 && false           @ 0002           @ true
          !(uint16(hr:0) <= 1 + 1) != false                        @ 0003           @ true
          abs(int16(hr:0))                                         @ 8000           @ 32768
          abs(int64(hr:0#4))                                       @ 8000 0 0 0     @ invalid
          floor(int16(hr:0) / 10)                                  @ FFFF           @ -1
          floor(uint16(hr:0) / 100 * 100)                          @ 001D           @ 29
          round(uint16(hr:0) / 1000 ; 2)                           @ 0A73           @ 2.68
          round(int16(hr:0) / 10)                                  @ FFE7           @ -3
          round(uint16(hr:0) ; 2)                                  @ 0007           @ 7
          mod(int16(hr:0) ; 60)                                    @ FFFF           @ 59
          mod(uint16(hr:0) / 10 ; 0.1)                             @ 0003           @ 0.0
          mod(7 ; uint16(hr:0))                                    @ 0000           @ invalid
          min(uint16(hr:0) ; 100)                                  @ 0078           @ 100
          max(uint16(hr:0) ; 0.5 ; -3)                             @ 0000           @ 0.5
          uint32(hr:0#2) | validMin: 1000                          @ 0000 000E      @ invalid
          uint32(hr:0#2) | validMin: 1000                          @ 0000 03E8      @ 1000
          uint16(hr:0) * 0.7 | validMax: 2.1                       @ 0003           @ 2.0999999999999996
          ieee754_32(hr:0#2) | validMax: 230.1                     @ 4366 199A      @ 230.1
          ieee754_32(hr:0#2) | validMax: 230.1                     @ 4366 199B      @ invalid
          ieee754_32(hr:0#2) | validMin: 0                         @ 7FC0 0000      @ invalid
          int16(hr:0 ; 0x8000) | validMin: 0                       @ 8000           @ unavailable
          uint64(hr:0#4) | validMax: 9007199254740992              @ 0020 0 0 0001  @ invalid
          """)
  void reads(String definition, String registers, String expected) {
    assertThat(poll(Schemas.of("x = " + definition), registers)).containsExactly(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          bits(hr:0 ; 8..16)                 @ 16     @ from 0 to 15
          bits(hr:0 ; 15..8)                 @ 15..8  @ Write 8..15
          bits(hr:0)                         @ )      @ as in ; 8..15
          bits(hr:0#5 ; 0..7)                @ hr     @ 1 to 4 registers
          bits(c:0 ; 0..7)                   @ c:0    @ holds bits
          bits(hr:0 ; 0..7 ; 0xFFFF)         @ 0xFFFF @ stands before them
          int16(bits(hr:0 ; 0..7))           @ bits   @ takes whole registers
          ieee754_16(hr:0#2)                 @ hr     @ takes 1 register
          min(1, 2)                          @ ,      @ as in min(a ; b)
          if(uint16(hr:0) ; 1 ; 2)           @ uint16 @ Compare it
          if(true ; 1 ; 'a')                 @ 'a'    @ two numbers
          1 < 2 <= 3                         @ <=     @ cannot be chained
          'a' < 'b'                          @ 'a'    @ no order
          uint16(hr:0) = 1                   @ =      @ Write ==
          enum(hr:0 ; 1->'Eco') == 'Eko'     @ 'Eko'  @ Did you mean 'Eco'?
          enum(hr:0 ; 2->'Eco') == 1         @ 1      @ such as 'Eco'
          unixtime(1) + 1                    @ unix   @ Only numbers
          """)
  void locatesMistakes(String expression, String where, String message) {
    assertThatThrownBy(() -> FieldParser.parse(expression, Scope.NONE))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            SyntaxError.class, e -> assertThat(e.index()).isEqualTo(expression.indexOf(where)));
  }

  @Test
  void everyRecipeOfTheManualGivesItsValueAndIsWritableAsItSays() throws IOException {
    Pattern recipe = Pattern.compile("(?m)^\\| [^|]+ \\| `([0-9A-F ]+)` \\| `(.+)` \\| (.+) \\|$");
    List<MatchResult> rows =
        recipe
            .matcher(Files.readString(Folders.repository("docs/reference/schemas.md")))
            .results()
            .toList();

    assertThat(rows).hasSize(17);
    for (int i = 0; i < rows.size(); i++) {
      Schema schema = Schemas.of("x = " + rows.get(i).group(2));
      assertThat(poll(schema, rows.get(i).group(1))).containsExactly(rows.get(i).group(3));
      assertThat(schema.fields().get(0).writing().isPresent()).isEqualTo(i < rows.size() - 2);
    }
  }

  @Test
  void passesAnInvalidValueOnToTheFieldsThatUseIt() {
    Schema schema =
        Schemas.of("W = int16(hr:0) * 10^SF", "SF = int16(hr:1) | validMin: -10 | validMax: 10");

    assertThat(poll(schema, "05DC 0015")).containsExactly("invalid", "invalid");
    assertThat(poll(schema, "05DC FFFF")).containsExactly("150.0", "-1");
  }

  @Test
  void keepsTheMeaningOfFieldsThatAreNamedLikeFunctions() {
    Schema schema =
        Schemas.of(
            "max = uint16(hr:0)",
            "abs = 3",
            "if = max + abs",
            "old = abs(2) + max(if)",
            "bcd = bcd(hr:1)",
            "bits = bits(hr:1 ; 0..3)",
            "fresh = max(max ; 9) + ABS(-1) + bcd(bits(hr:1 ; 0..7))",
            "floor = floor(max / 2)");

    assertThat(poll(schema, "0005 0012"))
        .containsExactly("5", "3", "8", "46", "12", "2", "22", "2");
    assertThat(schema.warnings())
        .hasSize(2)
        .allMatch(warning -> warning.toString().contains("multiplies the field"));
  }

  @Test
  void typesFieldsThatAreDefinedFurtherDown() {
    Schema schema =
        Schemas.of(
            "a = if(on ; mode ; other) == 'Eco' && when > unixtime(0)",
            "on = bitsetbit(hr:0 ; 0)",
            "mode = enum(hr:0 ; 1->'Eco')",
            "other = 'x'",
            "when = unixtime(uint16(hr:0))");

    assertThat(poll(schema, "0001")).startsWith("true");
  }

  @Test
  void testsComputeAsTheToolkitWhereItCouldAndElseAsAPoll() {
    RawValues registers = new RawValues();
    registers.put(Table.HOLDING_REGISTERS, 0, 0x4366);
    registers.put(Table.HOLDING_REGISTERS, 1, 0x199A);
    Scenario test = new Scenario("", registers, List.of());

    assertThat(Schemas.of("a = ieee754_32(hr:0#2) * 1000", "b = a == 230100").fields())
        .flatExtracting(test::actual)
        .containsExactly("230100.006", "true");
  }

  @Test
  void tellsLimitsChoicesAndKind() {
    List<Field> fields =
        Schemas.of(
                "a = uint16(hr:0) | min: 5 | max: 90 | validMax: 80 | kind: counter",
                "b = enum(bits(hr:1 ; 0..1) ; 0->'Off' ; 1->'On' ; 4->'Never')",
                "c = bitset(hr:2 ; 3->'Fan')",
                "d = boolean(c:0 ; 'Shut' ; 'Open')")
            .fields();

    assertThat(fields.get(0).point().limits()).hasToString("from 5 to 80");
    assertThat(fields)
        .extracting(field -> field.point().kind().toString())
        .containsExactly("counter", "gauge", "gauge", "gauge");
    assertThat(fields)
        .extracting(field -> field.point().choices().toString())
        .containsExactly("[]", "[Off, On]", "[Fan]", "[Shut, Open]");
  }

  @Test
  void widensEveryFloatToItsShortestDecimal() {
    Random random = new Random(1);
    for (int i = 0; i < 300_000; i++) {
      float number =
          i % 2 == 0
              ? Float.intBitsToFloat(random.nextInt())
              : random.nextInt(2_000_000) / (float) Math.pow(10, random.nextInt(9));
      if (Digits.widen(number) != Double.parseDouble(Decimals.plain(number))
          && !Float.isNaN(number)) {
        throw new AssertionError(number + " was widened to " + Digits.widen(number));
      }
    }
  }

  @Test
  void scalesAFloatAsDecimalArithmeticDoes() {
    Random random = new Random(2);
    for (int i = 0; i < 2000; i++) {
      BigDecimal number =
          BigDecimal.valueOf(random.nextInt(1_999_999) - 999_999, random.nextInt(5));
      BigDecimal factor = BigDecimal.valueOf(1 + random.nextInt(999), random.nextInt(4));
      BigDecimal offset = BigDecimal.valueOf(random.nextInt(99_999), 2);
      int bits = Float.floatToIntBits(number.floatValue());
      Schema schema =
          Schemas.of(
              "x = ieee754_32(hr:0#2) * %s / 100 - %s".formatted(factor.toPlainString(), offset));

      assertThat(
              Double.parseDouble(
                  poll(schema, "%X %X".formatted(bits >>> 16, bits & 0xFFFF)).get(0)))
          .isEqualTo(number.multiply(factor).movePointLeft(2).subtract(offset).doubleValue());
    }
  }

  @Test
  void convertsEveryHalfFloatBothWays() {
    assertThat(HalfFloat.toFloat(0x0001)).isEqualTo(0x1p-24f);
    assertThat(HalfFloat.toBits(65_519.9)).isEqualTo(0x7BFF);
    assertThat(HalfFloat.toBits(65_520)).isEqualTo(0x7C00);
    assertThat(IntStream.range(0, 0x7C00))
        .allMatch(bits -> HalfFloat.toBits(HalfFloat.toFloat(bits)) == bits);
  }

  private static List<String> poll(Schema schema, String registers) {
    ScriptedDevice device = new ScriptedDevice();
    device.set(
        "hr:0",
        Stream.of(registers.split(" ")).mapToInt(word -> Integer.parseInt(word, 16)).toArray());
    return device.poll(device.reader().plan(schema.fields()));
  }
}
