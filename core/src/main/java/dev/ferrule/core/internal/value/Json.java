package dev.ferrule.core.internal.value;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one JSON form of values and readings, shared by every output. */
public final class Json {
  /** How deeply lists and structs may nest. */
  public static final int MAX_DEPTH = 64;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();
  private static final DateTimeFormatter MILLISECONDS =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private record SpeltTime(Instant time, String text) {}

  /** A poll's readings share their time, and spelling it takes longer than all the rest of one. */
  private static volatile SpeltTime lastTime =
      new SpeltTime(Instant.EPOCH, "1970-01-01T00:00:00.000Z");

  /** Writes one JSON value. */
  public interface Content {
    void writeTo(JsonGenerator out) throws IOException;
  }

  private Json() {}

  public static String render(Content content) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      content.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Writes to a stream, for content too large to hold. */
  public static void stream(OutputStream target, Content content) throws IOException {
    // Not closed on failure: that would finish the JSON, and pass a part off as the whole.
    JsonGenerator out = FACTORY.createGenerator(target);
    content.writeTo(out);
    out.flush();
  }

  public static String toJson(Value value) {
    return render(out -> write(out, value));
  }

  public static String toJson(Reading reading) {
    return render(out -> write(out, reading));
  }

  /** ISO 8601 in UTC, to the millisecond or as much finer as the time is. */
  public static String time(Instant time) {
    SpeltTime last = lastTime;
    if (!last.time.equals(time)) {
      last =
          new SpeltTime(
              time,
              time.truncatedTo(ChronoUnit.SECONDS).equals(time)
                  ? MILLISECONDS.format(time)
                  : time.toString());
      lastTime = last;
    }
    return last.text;
  }

  public static void write(JsonGenerator out, Reading reading) throws IOException {
    Point point = reading.point();
    Content value = inner -> write(inner, reading.isGood() ? reading.value() : null);
    writeReading(
        out,
        point.name(),
        value,
        point.unit(),
        reading.quality(),
        reading.time(),
        reading.reason());
  }

  /** A reading from its parts, for one whose value is stored as JSON already. */
  public static void writeReading(
      JsonGenerator out,
      String point,
      Content value,
      String unit,
      Quality quality,
      Instant time,
      String reason)
      throws IOException {
    out.writeStartObject();
    out.writeStringField("point", point);
    out.writeFieldName("value");
    value.writeTo(out);
    out.writeStringField("unit", unit);
    out.writeStringField("quality", quality.toString());
    out.writeStringField("time", time(time));
    if (quality != Quality.GOOD && quality != Quality.UNAVAILABLE) {
      out.writeStringField("error", reason);
    }
    out.writeEndObject();
  }

  public static void write(JsonGenerator out, @Nullable Value value) throws IOException {
    if (value == null) {
      out.writeNull();
    } else if (value instanceof Value.Bool flag) {
      out.writeBoolean(flag.value());
    } else if (value instanceof Value.Int
        || (value instanceof Value.Real real && Double.isFinite(real.value()))) {
      out.writeNumber(value.toString());
    } else if (value instanceof Value.Array array) {
      out.writeStartArray();
      for (Value element : array.elements()) {
        write(out, element);
      }
      out.writeEndArray();
    } else if (value instanceof Value.Struct struct) {
      out.writeStartObject();
      for (Map.Entry<String, Value> member : struct.members().entrySet()) {
        out.writeFieldName(member.getKey());
        write(out, member.getValue());
      }
      out.writeEndObject();
    } else {
      out.writeString(value.toString());
    }
  }

  /**
   * Reads one JSON value, keeping integers exact.
   *
   * @throws UsageException if the text is not JSON, or holds a null
   */
  public static Value parse(String text) {
    try (JsonParser in = FACTORY.createParser(text)) {
      in.nextToken();
      Value value = read(in);
      if (in.nextToken() != null) {
        throw new UsageException(Texts.quote(text) + " goes on after its JSON value. Give one.");
      }
      return value;
    } catch (JsonProcessingException e) {
      String where =
          e.getLocation() == null ? "" : " near character " + e.getLocation().getColumnNr();
      throw new UsageException(
          Texts.quote(text) + " is not valid JSON" + where + ". Check its brackets and quotes.", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Value read(JsonParser in) throws IOException {
    JsonToken token = Objects.requireNonNullElse(in.currentToken(), JsonToken.VALUE_NULL);
    return switch (token) {
      case VALUE_TRUE, VALUE_FALSE -> Value.of(in.getBooleanValue());
      case VALUE_NUMBER_INT -> JavaValues.integer(in.getBigIntegerValue());
      case VALUE_NUMBER_FLOAT -> ValueParser.parse(in.getText(), Type.FLOAT64);
      case VALUE_STRING -> Value.of(in.getText());
      case START_ARRAY -> {
        List<Value> elements = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
          elements.add(read(in));
        }
        yield new Value.Array(elements);
      }
      case START_OBJECT -> {
        Map<String, Value> members = new LinkedHashMap<>();
        for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
          in.nextToken();
          members.put(name, read(in));
        }
        yield new Value.Struct(members);
      }
      default -> throw new UsageException("A value cannot be null or left out. Give one.");
    };
  }
}
