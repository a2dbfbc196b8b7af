package dev.ferrule.thingset.internal.frames;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;
import static dev.ferrule.thingset.internal.frames.Data.Blank.UNDEFINED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import com.fasterxml.jackson.dataformat.cbor.CBORParser;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Texts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads and writes {@link Data} as JSON and as CBOR. */
public final class Payloads {
  private static final int MAX_DEPTH = 32;

  /** Well beyond any float. Arithmetic on a number with a huge exponent would never end. */
  private static final int MAX_SCALE = 400;

  private static final int EXCERPT_LENGTH = 60;
  private static final byte CBOR_UNDEFINED = (byte) 0xF7;
  private static final Pattern ID = Pattern.compile("\\d{1,9}");
  private static final StreamReadConstraints LIMITS =
      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build();
  private static final JsonFactory JSON =
      new JsonFactoryBuilder()
          .streamReadConstraints(LIMITS)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();
  private static final CBORFactory CBOR =
      CBORFactory.builder()
          .streamReadConstraints(LIMITS)
          .enable(CBORParser.Feature.READ_UNDEFINED_AS_EMBEDDED_OBJECT)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  private Payloads() {}

  /** The one JSON value in UTF-8 {@code bytes}; absent if they are blank. */
  public static Data fromJson(byte[] bytes) {
    try (JsonParser in = JSON.createParser(bytes)) {
      Data data = in.nextToken() == null ? ABSENT : read(in);
      if (in.nextToken() != null) {
        throw new JsonParseException(in, "More than one value");
      }
      return data;
    } catch (IOException | NumberFormatException e) {
      return new Data.Unreadable(Texts.clip(new String(bytes, UTF_8).strip(), EXCERPT_LENGTH));
    }
  }

  /** The CBOR items after a message's first byte. The last is unreadable if one of them is. */
  public static List<Data> fromCbor(byte[] message) {
    List<Data> items = new ArrayList<>();
    try (JsonParser in = CBOR.createParser(message, 1, message.length - 1)) {
      while (in.nextToken() != null) {
        items.add(read(in));
      }
    } catch (IOException | ArithmeticException e) {
      items.add(new Data.Unreadable(Hex.excerpt(message)));
    }
    return items;
  }

  /** Compact, with letters beyond ASCII as they are: firmware garbles their escapes. */
  public static String toJson(Data data) {
    return Json.render(out -> write(out, data));
  }

  /** A message of a first byte and those of the items that are not absent. */
  static byte[] toCbor(int firstByte, Data... items) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(firstByte);
    try (CBORGenerator out = CBOR.createGenerator(bytes)) {
      for (Data item : items) {
        if (item == UNDEFINED) {
          out.writeRaw(CBOR_UNDEFINED);
        } else if (item != ABSENT) {
          write(out, item);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Data read(JsonParser in) throws IOException {
    return switch (requireNonNullElse(in.currentToken(), JsonToken.NOT_AVAILABLE)) {
      case VALUE_NULL -> NULL;
      case VALUE_TRUE, VALUE_FALSE -> new Data.Bool(in.getBooleanValue());
      case VALUE_NUMBER_INT -> new Data.Int(in.getBigIntegerValue());
      case VALUE_NUMBER_FLOAT -> fraction(in);
      case VALUE_STRING -> Data.of(in.getText());
      case VALUE_EMBEDDED_OBJECT ->
          in.getEmbeddedObject() instanceof byte[] bytes
              ? new Data.Bytes(new Value.Bytes(bytes))
              : UNDEFINED;
      case START_ARRAY -> items(in);
      case START_OBJECT -> pairs(in);
      default -> throw new JsonParseException(in, "A value is missing");
    };
  }

  private static Data fraction(JsonParser in) throws IOException {
    if (in instanceof CBORParser && in.getNumberType() != JsonParser.NumberType.BIG_DECIMAL) {
      boolean single = in.getNumberType() == JsonParser.NumberType.FLOAT;
      return new Data.Real(in.getDoubleValue(), single);
    }
    BigDecimal number = in.getDecimalValue();
    if (number.scale() > MAX_SCALE || number.scale() < -MAX_SCALE) {
      throw new JsonParseException(in, "The exponent is too large");
    }
    return new Data.Decimal(number);
  }

  private static Data items(JsonParser in) throws IOException {
    List<Data> elements = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      elements.add(read(in));
    }
    return new Data.Items(elements);
  }

  private static Data pairs(JsonParser in) throws IOException {
    Map<Data, Data> entries = new LinkedHashMap<>();
    while (in.nextToken() == JsonToken.FIELD_NAME) {
      // Jackson gives an integer key of CBOR as its digits.
      String name = in.currentName();
      boolean isId = in instanceof CBORParser && ID.matcher(name).matches();
      in.nextToken();
      Data earlier =
          entries.putIfAbsent(isId ? Data.of(Long.parseLong(name)) : Data.of(name), read(in));
      // ThingSet++ gives the name of some records twice, first as an empty group. Any other
      // repeated key is an error.
      if (earlier != null && !earlier.equals(new Data.Pairs(Map.of()))) {
        throw new JsonParseException(in, "A key is repeated");
      }
    }
    return new Data.Pairs(entries);
  }

  private static void write(JsonGenerator out, Data data) throws IOException {
    if (data instanceof Data.Bool flag) {
      out.writeBoolean(flag.value());
    } else if (data instanceof Data.Int number) {
      writeInteger(out, number.value());
    } else if (data instanceof Data.Real real) {
      writeReal(out, real);
    } else if (data instanceof Data.Decimal decimal) {
      out.writeNumber(decimal.value());
    } else if (data instanceof Data.Text text) {
      out.writeString(text.value());
    } else if (data instanceof Data.Bytes bytes) {
      out.writeBinary(bytes.value().value());
    } else if (data instanceof Data.Items items) {
      out.writeStartArray(items, items.elements().size());
      for (Data element : items.elements()) {
        write(out, element);
      }
      out.writeEndArray();
    } else if (data instanceof Data.Pairs pairs) {
      writePairs(out, pairs.entries());
    } else {
      out.writeNull();
    }
  }

  private static void writeInteger(JsonGenerator out, BigInteger number) throws IOException {
    if (number.bitLength() < Long.SIZE) {
      out.writeNumber(number.longValue());
    } else if (out instanceof CBORGenerator cbor
        && number.signum() > 0
        && number.bitLength() == Long.SIZE) {
      cbor.writeNumberUnsigned(number.longValue());
    } else {
      out.writeNumber(number);
    }
  }

  private static void writeReal(JsonGenerator out, Data.Real real) throws IOException {
    if (out instanceof CBORGenerator) {
      out.writeNumber((float) real.value());
    } else if (Double.isFinite(real.value())) {
      out.writeNumber(new Value.Real(real.value(), real.single()).toString());
    } else {
      out.writeNull();
    }
  }

  private static void writePairs(JsonGenerator out, Map<Data, Data> entries) throws IOException {
    if (out instanceof CBORGenerator cbor) {
      cbor.writeStartObject(entries.size());
    } else {
      out.writeStartObject();
    }
    for (Map.Entry<Data, Data> entry : entries.entrySet()) {
      if (entry.getKey() instanceof Data.Text name) {
        out.writeFieldName(name.value());
      } else {
        out.writeFieldId(entry.getKey().asIndex().orElseThrow());
      }
      write(out, entry.getValue());
    }
    out.writeEndObject();
  }
}
