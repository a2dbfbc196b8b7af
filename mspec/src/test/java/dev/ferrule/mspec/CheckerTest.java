package dev.ferrule.mspec;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ferrule.testkit.Folders;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckerTest {
  @Test
  void reportsAllMistakesTogetherWithPlaceExcerptAndSuggestion() {
    String spec =
        """
        [type Frame
            [simple uint 8 count]
            [array  Itme items count 'cuont']
            [simpel uint 8 tail]
            [implicit uint 8 size 'CUONT(items) + tail']
        ]
        [type Item
            [simple uint 8 a
            [simple uint 8 a]
        ]
        """;
    assertThatThrownBy(() -> Mspec.parse("x.mspec", spec))
        .hasMessage(
            """
        x.mspec:3:13: error: Unknown type 'Itme'. Did you mean 'Item'?
              [array  Itme items count 'cuont']
                      ^
        x.mspec:3:31: error: Unknown field 'cuont'. Did you mean 'count'?
              [array  Itme items count 'cuont']
                                        ^
        x.mspec:4:6: error: Unknown kind of field 'simpel'. Did you mean 'simple'?
              [simpel uint 8 tail]
               ^
        x.mspec:5:28: error: Unknown function 'CUONT'. Did you mean 'COUNT'?
              [implicit uint 8 size 'CUONT(items) + tail']
                                     ^
        x.mspec:8:5: error: This [ is never closed. Its ] probably belongs after line 8.
              [simple uint 8 a
              ^
        x.mspec:9:20: error: 'a' is already defined on line 8. Rename one of them.
              [simple uint 8 a]
                             ^""");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      [type A][type A]                                             ~ already defined
      [type A [simple B('1','2') b]][type B(uint 8 n)]             ~ takes 1 argument(s) (n), but has 2
      [type A [simple B('"x"') b]][type B(uint 8 n)]               ~ Expected an integer, found a string
      [type A [optional uint 8 b '1 + 1']]                         ~ Expected a bit, found an integer
      [type A [array byte b count 'n'][simple uint 8 n]]           ~ has not been read yet
      [type A [array byte b count 'lengthInBytes']]                ~ has no value while parsing
      [type A [implicit uint 8 b 'remainingBytes']]                ~ has no value while writing
      [type A [implicit uint 8 a 'b'][implicit uint 8 b 'a']]      ~ defined by itself
      [type A [implicit uint 8 n 'lengthInBytes'][padding uint 8 p '0' 'n']] ~ depends on lengthInBytes
      [type A [const uint 4 a 0x10]]                               ~ does not fit
      [type A [simple uint 65 a]]                                  ~ 1 to 64 bits
      [type A [simple uint8 a]]                                    ~ Did you mean 'uint 8'?
      [type A [simple unit 8 a]]                                   ~ Did you mean 'uint'?
      [type A [simple string 12 a]]                                ~ whole bytes
      [type A [simple uint 20 a byteOrder='LITTLE_ENDIAN']]        ~ cannot be little-endian
      [type A [simple uint 16 a byteorder='LITTLE_ENDIAN']]        ~ Did you mean 'byteOrder'?
      [type A [simple string 8 a encoding='"UTF-9"']]              ~ Unknown encoding
      [type A [checksum uint 8 a 'CHECKSUM("CRC-16/MODBS")']]      ~ Did you mean 'CRC-16/MODBUS'?
      [type A [virtual uint 8 a '1 / 0']]                          ~ divides by zero
      [type A [virtual uint 8 a '(1 + 2']]                         ~ Expected ')'
      [type A [virtual uint 8 a '1 + 2]]                           ~ never closed
      [type A]]                                                    ~ closes nothing
      [type A [simple bit a][typeSwitch a ['true','1' B]]]         ~ has 2 values
      [type A [simple E e][typeSwitch e ['RWA' B]]][enum E [RAW]]  ~ Did you mean 'RAW'?
      [enum E(uint 8 w) [X]]                                       ~ takes 1 value(s)
      [type A [abstract bit x][simple bit a][typeSwitch a [B]]]    ~ lacks the abstract field
      [type A [simple bit a][typeSwitch a [B [simple bit x]]]][type C [simple A a][virtual bit y 'a.x']] ~ Write CAST(a, "B").x
      """)
  void rejects(String spec, String message) {
    InvalidFileException e =
        catchThrowableOfType(InvalidFileException.class, () -> Mspec.parse("x", spec));
    assertThat(e.problems()).first().extracting(Problem::message).asString().contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      [discriminatedType A]                                        ~ without a typeSwitch
      [type A [simple uint 8 a][typeSwitch a ['1' B]['2' B]]]      ~ this one is called 'B_2'
      [type A [simple uint 8 a][typeSwitch a ['1' B]['1' C]]]      ~ can never match
      [type A [implicit uint 8 n '1'][typeSwitch n [B [simple bit n]]]] ~ hides
      [enum uint 8 E ['1' X]['1' Y]]                               ~ has the value of X
      [enum uint 2 E ['4' X]]                                      ~ too wide
      [type A [simple bit a colour='red']]                         ~ is ignored
      """)
  void onlyWarnsOf(String spec, String message) {
    assertThat(Mspec.parse("x", spec).warnings())
        .singleElement()
        .extracting(Problem::message)
        .asString()
        .contains(message);
  }

  @Test
  void refusesWhatNestsWithoutEnd() {
    String chain =
        IntStream.range(0, 5000)
            .mapToObj(i -> "[type T" + i + " [simple T" + (i + 1) + " x]]")
            .collect(joining());
    for (String spec :
        List.of(
            "[".repeat(100_000),
            "[type A [virtual bit a '" + "(".repeat(100_000) + "']]",
            chain + "[type T5000]")) {
      assertThatThrownBy(() -> Mspec.parse("x", spec)).isInstanceOf(InvalidFileException.class);
    }
  }

  @Test
  void aDamagedSpecGivesOnlyItsOwnKindOfError() throws IOException {
    String valid =
        Files.readString(Folders.repository("codegen/src/test/resources/language.mspec"));
    List<String> words = List.of(valid.split("(?=\\W)|(?<=\\W)", -1));
    Random random = new Random(3);
    int rejected = 0;
    for (int round = 0; round < 1000; round++) {
      List<String> damaged = new ArrayList<>(words);
      for (int i = 0; i <= round % 3; i++) {
        damaged.set(random.nextInt(words.size()), words.get(random.nextInt(words.size())));
      }
      try {
        Mspec.parse("x", String.join("", damaged));
      } catch (InvalidFileException e) {
        assertThat(e).hasMessageMatching("(?s)x:\\d+:\\d+: error: .*");
        rejected++;
      }
    }
    assertThat(rejected).isGreaterThan(500);
  }
}
