package dev.ferrule.cli.internal.mspec;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.capture.Origin;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.ExpressionException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Frames as JSON, and back to the same bytes. Where the fields cannot say everything (odd padding,
 * a wrong length, bytes left over) the frame goes along as {@code "$raw"}, and is used only for as
 * long as nobody changes the fields.
 */
final class MessageJson {
  private static final String RAW = "$raw";
  private static final int MAX_TOKENS = 1_000_000;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxTokenCount(MAX_TOKENS).build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final MessageCodec codec;
  private final ByteOrder order;

  MessageJson(MessageCodec codec, ByteOrder order) {
    this.codec = codec;
    this.order = order;
  }

  String toJson(DynamicMessage message, byte[] frame, Origin origin) {
    Map<String, @Nullable Object> fields = message.toMap();
    if (!givesBack(fields, frame)) {
      fields.put(RAW, HexFormat.of().formatHex(frame));
    }
    fields.putAll(origin.keys());
    return render(fields);
  }

  static String toJson(String error, String path, int bit, Origin origin) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("error", error);
    fields.put("path", path);
    fields.put("bit", (long) bit);
    fields.putAll(origin.keys());
    return render(fields);
  }

  /**
   * Encodes one line, and tells {@code warnings} if the bytes would decode as something else.
   *
   * @throws EncodeException also for what is not a JSON object
   */
  byte[] toBytes(String line, Consumer<String> warnings) {
    Map<String, @Nullable Object> fields = parse(line);
    fields.keySet().removeAll(Origin.KEYS);
    if (fields.keySet().equals(Set.of("error", "path", "bit"))) {
      throw new EncodeException("this line stands for a frame that failed to decode");
    }
    Object raw = fields.remove(RAW);
    DynamicMessage message = codec.build(fields);
    if (raw instanceof String hex && hex.matches("\\p{XDigit}*+") && hex.length() % 2 == 0) {
      byte[] original = Hex.parse(hex);
      if (difference(message, original).isEmpty()) {
        return original;
      }
    }
    byte[] bytes = message.serialize(order);
    difference(message, bytes).ifPresent(warnings);
    return bytes;
  }

  private boolean givesBack(Map<String, @Nullable Object> fields, byte[] frame) {
    try {
      DynamicMessage message = codec.build(fields);
      // Lengths are compared first, since serializing a message that claims a huge one would
      // allocate it.
      return message.lengthInBytes() == frame.length
          && Arrays.equals(message.serialize(order), frame);
    } catch (EncodeException | ExpressionException e) {
      return false;
    }
  }

  private Optional<String> difference(DynamicMessage message, byte[] bytes) {
    try {
      DynamicMessage decoded = codec.build(codec.decode(new BitReader(bytes).order(order)).toMap());
      return decoded.equals(message)
          ? Optional.empty()
          : Optional.of(
              "these bytes decode as " + Texts.printable(Texts.clip(decoded.toString(), 300)));
    } catch (DecodeException | EncodeException e) {
      return Optional.of("these bytes do not decode: " + e.getMessage());
    }
  }

  private static String render(Map<String, @Nullable Object> fields) {
    return Json.render(out -> write(out, fields));
  }

  private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    // Classes first: to find that a value lacks an interface takes far longer.
    if (value instanceof Long number) {
      out.writeNumber(number);
    } else if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(entry.getKey().toString());
        write(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object element : list) {
        write(out, element);
      }
      out.writeEndArray();
    } else {
      out.writeObject(value);
    }
  }

  private static Map<String, @Nullable Object> parse(String line) {
    try (JsonParser in = FACTORY.createParser(line)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw new JsonParseException(in, "it does not start with {");
      }
      Map<String, @Nullable Object> fields = object(in);
      if (in.nextToken() != null) {
        throw new JsonParseException(in, "more follows the object");
      }
      return fields;
    } catch (StreamConstraintsException e) {
      throw new EncodeException(
          "this line is too large: "
              + e.getOriginalMessage().replaceFirst(", from `.*`", "")
              + ". Split the message");
    } catch (IOException | NumberFormatException e) {
      String detail =
          e instanceof JsonProcessingException json
              ? json.getOriginalMessage()
              : String.valueOf(e.getMessage());
      throw new EncodeException(
          "expected one JSON object on each line: "
              + Texts.clip(detail.replaceFirst(" \\((start marker|for Object).*", ""), 200));
    }
  }

  private static Map<String, @Nullable Object> object(JsonParser in) throws IOException {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    while (in.nextToken() == JsonToken.FIELD_NAME) {
      String name = in.currentName();
      in.nextToken();
      fields.put(name, value(in));
    }
    return fields;
  }

  private static @Nullable Object value(JsonParser in) throws IOException {
    return switch (in.currentToken()) {
      case START_OBJECT -> object(in);
      case START_ARRAY -> {
        List<@Nullable Object> elements = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
          elements.add(value(in));
        }
        yield elements;
      }
      case VALUE_NUMBER_INT -> in.getNumberValue();
      // A BigDecimal is exact, but has no NaN, infinity or negative zero.
      case VALUE_NUMBER_FLOAT ->
          in.isNaN() || in.getDecimalValue().signum() == 0
              ? (Object) Double.valueOf(in.getText())
              : in.getDecimalValue();
      case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
      case VALUE_NULL -> null;
      default -> in.getText();
    };
  }
}
