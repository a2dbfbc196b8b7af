package dev.ferrule.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.Date;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** Makes a record of a reading. All points have one schema, since a topic's sinks expect that. */
final class Records {
  private static final Schema KEY =
      SchemaBuilder.struct()
          .name("dev.ferrule.Point")
          .version(1)
          .field("device", Schema.STRING_SCHEMA)
          .field("point", Schema.STRING_SCHEMA)
          .build();

  private static final Schema READING =
      SchemaBuilder.struct()
          .name("dev.ferrule.Reading")
          .version(1)
          .field("device", Schema.STRING_SCHEMA)
          .field("point", Schema.STRING_SCHEMA)
          .field("time", Timestamp.SCHEMA)
          .field("nanos", Schema.INT32_SCHEMA)
          .field("quality", Schema.STRING_SCHEMA)
          .field("type", Schema.STRING_SCHEMA)
          .field("unit", Schema.STRING_SCHEMA)
          .field("boolean_value", Schema.OPTIONAL_BOOLEAN_SCHEMA)
          .field("integer_value", Schema.OPTIONAL_INT64_SCHEMA)
          .field("real_value", Schema.OPTIONAL_FLOAT64_SCHEMA)
          .field("text_value", Schema.OPTIONAL_STRING_SCHEMA)
          .field("error", Schema.OPTIONAL_STRING_SCHEMA)
          .build();

  /** A record over Kafka's default limit of 1 MiB would fail the task. */
  private static final int MAX_TEXT_BYTES = 1_000_000;

  private static final int MOST_BYTES_PER_CHARACTER = 6;

  // A broker refuses a record from the future, which fails the task, and soon deletes a very old
  // one. A reading with a time beyond these bounds gets no record timestamp, so that Kafka sets its
  // own.
  private static final Duration MOST_AHEAD = Duration.ofMinutes(10);
  private static final Duration MOST_BEHIND = Duration.ofDays(1);

  private final String topic;

  Records(String topic) {
    this.topic = topic;
  }

  /** The record has no source offset, since a device cannot replay its past. */
  @SuppressWarnings("JavaUtilDate") // Connect's timestamps are Dates.
  SourceRecord of(String device, Reading reading, Instant now) {
    String point = reading.point().name();
    Instant time = reading.time();
    Struct value =
        new Struct(READING)
            .put("device", device)
            .put("point", point)
            .put("time", Date.from(time))
            .put("nanos", time.get(ChronoField.NANO_OF_SECOND) % 1_000_000)
            .put("quality", reading.quality().toString())
            .put("type", reading.point().type().toString())
            .put("unit", reading.point().unit());
    if (reading.isGood()) {
      putValue(value, reading.value());
    } else if (reading.quality() != Quality.UNAVAILABLE) {
      value.put("error", reading.reason());
    }
    Struct key = new Struct(KEY).put("device", device).put("point", point);
    return new SourceRecord(
        Map.of(), Map.of(), topic, null, KEY, key, READING, value, timestamp(time, now));
  }

  /**
   * A value that fits no number field goes as text. So does a NaN, which the JSON converter would
   * read back as 0.
   */
  private static void putValue(Struct record, Value value) {
    if (value instanceof Value.Bool flag) {
      record.put("boolean_value", flag.value());
    } else if (value instanceof Value.Int integer && !integer.unsigned()) {
      record.put("integer_value", integer.bits());
    } else if (value instanceof Value.Real real && Double.isFinite(real.value())) {
      record.put("real_value", real.single() ? Double.parseDouble(real.toString()) : real.value());
    } else {
      putText(record, value.toString());
    }
  }

  private static void putText(Struct record, String text) {
    if (text.length() <= MAX_TEXT_BYTES / MOST_BYTES_PER_CHARACTER
        || Json.toJson(Value.of(text)).getBytes(UTF_8).length <= MAX_TEXT_BYTES) {
      record.put("text_value", text);
    } else {
      record
          .put("quality", Quality.INVALID.toString())
          .put("error", "The value is over the limit of 1 MB for a record. Read it in parts.");
    }
  }

  private static @Nullable Long timestamp(Instant time, Instant now) {
    boolean believable =
        time.isAfter(now.minus(MOST_BEHIND)) && time.isBefore(now.plus(MOST_AHEAD));
    return believable ? time.toEpochMilli() : null;
  }
}
