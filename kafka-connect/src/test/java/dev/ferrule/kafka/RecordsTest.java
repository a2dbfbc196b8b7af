package dev.ferrule.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RecordsTest {
  private static final Instant NOW = Instant.parse("2026-01-31T12:00:00.123456789Z");
  private static final Point POINT =
      new Point("grid/Voltage L1", Type.FLOAT32, "V", Access.READ, "");

  private static SourceRecord record(Reading reading) {
    return new Records("plant").of("meter", reading, NOW.plusSeconds(5));
  }

  private static JsonConverter converter(boolean withSchemas) {
    JsonConverter converter = new JsonConverter();
    converter.configure(Map.of("schemas.enable", withSchemas), false);
    return converter;
  }

  /** As a sink gets it. */
  private static Struct throughJson(Reading reading) {
    SourceRecord record = record(reading);
    JsonConverter json = converter(true);
    byte[] sent = json.fromConnectData("plant", record.valueSchema(), record.value());
    assertThat(sent.length).isLessThan(1 << 20);
    return (Struct) json.toConnectData("plant", sent).value();
  }

  private static List<String> valueFieldsSetIn(Struct record) {
    return record.schema().fields().stream()
        .map(Field::name)
        .filter(name -> name.endsWith("_value") && record.get(name) != null)
        .toList();
  }

  @Test
  void theManualsRecordIsWhatIsSent() throws IOException {
    SourceRecord record = record(Reading.good(POINT, NOW, Value.of(230.4f)));
    JsonConverter json = converter(false);
    String manual =
        Files.readString(Folders.repository("docs/how-to/kafka.md")).replace(",\n ", ",");
    assertThat(manual)
        .contains(
            new String(json.fromConnectData("plant", record.keySchema(), record.key()), UTF_8),
            new String(json.fromConnectData("plant", record.valueSchema(), record.value()), UTF_8));
    assertThat(record.timestamp()).isEqualTo(NOW.toEpochMilli());
  }

  static Stream<Arguments> values() {
    return Stream.of(
        arguments(Value.of(false), "boolean_value", false),
        arguments(Value.of(Long.MIN_VALUE + 1), "integer_value", Long.MIN_VALUE + 1),
        arguments(new Value.Int(-1, true), "text_value", "18446744073709551615"),
        arguments(Value.of(14.2f), "real_value", 14.2),
        arguments(Value.of(0.1 + 0.2), "real_value", 0.30000000000000004),
        arguments(Value.of(Double.NaN), "text_value", "NaN"),
        arguments(Value.of(Float.NEGATIVE_INFINITY), "text_value", "-Infinity"),
        arguments(Value.of("\"é\"\n"), "text_value", "\"é\"\n"),
        arguments(new Value.Bytes(new byte[] {1, -1}), "text_value", "01ff"),
        arguments(Value.from(Duration.ofSeconds(90)), "text_value", "PT1M30S"),
        arguments(Value.from(List.of(Map.of("a", 1))), "text_value", "[{\"a\":1}]"));
  }

  @ParameterizedTest
  @MethodSource("values")
  void aValueReachesASinkUnchangedInOneField(Value value, String field, Object expected) {
    Struct received = throughJson(Reading.good(POINT, NOW, value));
    assertThat(valueFieldsSetIn(received)).containsExactly(field);
    assertThat(received.get(field)).isEqualTo(expected);
  }

  @Test
  void aFailureHasItsReasonAndNoValue() {
    Struct received = throughJson(Reading.without(POINT, NOW, Quality.UNREACHABLE, "No answer."));
    assertThat(valueFieldsSetIn(received)).isEmpty();
    assertThat(received.get("quality")).isEqualTo("unreachable");
    assertThat(received.get("error")).isEqualTo("No answer.");
  }

  @Test
  void aValueTooLargeForKafkaIsInvalid() {
    assertThat(throughJson(Reading.good(POINT, NOW, Value.of("x".repeat(990_000)))).get("quality"))
        .isEqualTo("good");
    Struct received = throughJson(Reading.good(POINT, NOW, Value.of("\1".repeat(200_000))));
    assertThat(received.get("quality")).isEqualTo("invalid");
    assertThat(valueFieldsSetIn(received)).isEmpty();
  }

  @Test
  void aWrongClockShowsInTheValueButNotInKafkasTimestamp() {
    for (Instant time : List.of(Instant.EPOCH.minusSeconds(1), NOW.plus(Duration.ofHours(2)))) {
      SourceRecord record = record(Reading.good(POINT, time, Value.of(1)));
      assertThat(record.timestamp()).isNull();
      assertThat(((Struct) record.value()).get("time"))
          .extracting("time")
          .isEqualTo(time.toEpochMilli());
    }
  }
}
