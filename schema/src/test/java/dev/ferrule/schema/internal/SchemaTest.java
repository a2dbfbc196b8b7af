package dev.ferrule.schema.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ferrule.schema.internal.expr.RawValues;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Problem;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaTest {
  @Test
  void reportsAllMistakesTogetherAndNoneThatFollowFromThem() {
    String yaml =
        """
        description: d
        schemaFeatureLevel: 3
        blocks:
        - id: b
          fields:
          - {id: Gain, expression: 'int16(hr:0)', unti: V}
          - {id: Text, expression: 'concat(''a'', Gian)'}
          - {id: Uses Text, expression: 'concat(Text)'}
          - {id: A, expression: B+1}
          - {id: B, expression: C+1}
          - {id: C, expression: 2*A}
          - {id: Gain, expression: '1'}
        tests:
        - id: t
          input:
          - firstAddress: hr:0
            rawValues: |
              0001 # fine
              0002 0x03
          blocks:
          - {id: b, expected: {Text: [], Gan: [1]}}
        """;

    assertThat(
            catchThrowableOfType(InvalidFileException.class, () -> Schemas.parse(yaml)).problems())
        .map(problem -> problem.location() + " " + problem.message())
        .containsExactly(
            "f:2:21 Expected a whole number from 1 to 2, but found '3'.",
            "f:6:43 Unknown key 'unti'. Did you mean 'unit'?",
            "f:7:43 This block has no field 'Gian'. Did you mean 'Gain'?",
            "f:11:27 These fields refer to each other in a cycle: A -> B -> C -> A. Break it.",
            "f:12:10 This block already has a field 'Gain', on line 6. Rename one.",
            "f:19:12 '0x03' is no register. Give hex such as 002A, ---- (never read) or xxxx (read"
                + " error).",
            "f:21:34 This block has no field 'Gan'. Did you mean 'Gain'?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          x = int16(ir:0) | access: rw             @ cannot be written
          x = utf8(hr:0) | min: 1                  @ Only a number can have limits
          x = int16(hr:0) | min: 2 | max: 1        @ max is less than min
          x = int16(hr:0) | max: 1,5               @ is not a number
          x = int16(hr:0) | trim: true             @ only applies to utf8
          x = int32(hr:0#2) | writeFunction: 6     @ Give one of [16]
          x = int16(hr:0) | immutable: yes         @ Expected one of false, true
          x = x+1                                  @ x -> x
          a/b = 1                                  @ no valid id
          x = int16(hr:0)+int16(ir:1) | fetchGroup: g @ Divide the group
          """)
  void refusesKeysThatCannotBeHonoured(String field, String message) {
    assertThatThrownBy(() -> Schemas.of(field)).hasMessageContaining(message);
  }

  @Test
  void resolvesLongChainsOfForwardReferences() {
    String[] chain =
        IntStream.rangeClosed(0, 400)
            .mapToObj(i -> "f" + i + " = " + (i < 400 ? "f" + (i + 1) + "+1" : "uint16(hr:7)"))
            .toArray(String[]::new);
    ScriptedDevice device = new ScriptedDevice();

    assertThat(device.poll(device.reader().plan(Schemas.fields(Schemas.of(chain), "f0"))))
        .containsExactly("407");
  }

  @Test
  void refusesReferencesThatDoubleWithoutEnd() {
    String[] doubling =
        IntStream.range(0, 60)
            .mapToObj(i -> "f" + i + " = " + (i == 0 ? "1" : "f" + (i - 1) + "+f" + (i - 1)))
            .toArray(String[]::new);

    assertThatThrownBy(() -> Schemas.of(doubling)).hasMessageContaining("over 1000 terms");
  }

  @Test
  void warnsWhereAValueAndItsScaleCannotShareARequest() {
    Schema schema = Schemas.of("v = int16(hr:0)*10^sf", "sf = int16(hr:500)");

    assertThat(schema.warnings())
        .map(Problem::message)
        .singleElement()
        .asString()
        .contains("moments");
    assertThat(
            Schemas.of("v = int16(hr:0)*10^sf", "sf = int16(hr:500) | immutable: true").warnings())
        .isEmpty();
  }

  @Test
  void givesDriversAndSimulatorsWhatTheyNeed() {
    Schema schema =
        Schemas.parse(
            """
            description: d
            schemaFeatureLevel: 1
            writeFunction: 6
            pauseAfterConnect: 1.5s
            blocks:
            - id: b
              fields:
              - {id: Wide, expression: 'int32(hr:4#2)'}
              - {id: Narrow, expression: int16(hr:0)}
              - {id: Own, expression: int16(hr:0), writeFunction: 16}
              - {id: Coil, expression: boolean(c:1), access: w}
            tests:
            - id: 'at: noon'
              input:
              - {firstAddress: 40001, rawValues: "0010\\t1e10 ---- XXXX 12345 // end"}
              - {firstAddress: 'hr:0', rawValues: a}
              - {firstAddress: 'c:0', rawValues: 01-x 1}
              blocks: []
            """);
    RawValues input = schema.scenario("at: noon").orElseThrow().input();

    assertThat(schema.settings().pauseAfterConnect()).contains(Duration.ofMillis(1500));
    assertThat(schema.fields())
        .map(Field::writeFunction)
        .containsExactly(
            OptionalInt.empty(), OptionalInt.of(6), OptionalInt.of(16), OptionalInt.empty());
    assertThat(schema.declaredRanges()).hasToString("[c:1, hr:0, hr:4#2]");
    assertThat(input.known()).hasToString("[c:0#2, c:4, hr:0#2, hr:4]");
    assertThat(input.refused()).hasToString("[c:3, hr:3]");
    assertThat(IntStream.of(0, 1, 4).map(address -> input.get(Table.HOLDING_REGISTERS, address)))
        .containsExactly(0xA, 0x1E10, 0x2345);
  }

  @Test
  void refusesMoreThanAWholeSchemaMayHold() {
    assertThatThrownBy(() -> withFields(30_001, "int16(hr:0)"))
        .hasMessageContaining("at most 30,000 fields");
    assertThatThrownBy(() -> withFields(1100, "int16(hr:0)" + "+1".repeat(490)))
        .hasMessageContaining("at most 500,000 terms");
    assertThatThrownBy(() -> withFields(330, "concat(" + "utf8(hr:0#125),".repeat(99) + "'')"))
        .hasMessageContaining("at most 4,000,000 addresses");
    String test =
        "- {id: t, blocks: [], input: [{firstAddress: 'c:0', rawValues: '"
            + "1".repeat(65_000)
            + "'}]}\n";
    assertThatThrownBy(
            () ->
                Schemas.parse(
                    "description: d\nschemaFeatureLevel: 2\nblocks: []\ntests:\n" + test.repeat(8)))
        .hasMessageContaining("f:12:")
        .hasMessageContaining("at most 500,000 raw values");
  }

  private static Schema withFields(int count, String expression) {
    return Schemas.of(
        IntStream.range(0, count)
            .mapToObj(i -> "F" + i + " = " + expression)
            .toArray(String[]::new));
  }
}
