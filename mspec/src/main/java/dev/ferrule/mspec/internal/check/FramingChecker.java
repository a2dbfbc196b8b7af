package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.Algorithm;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Framing;
import dev.ferrule.mspec.internal.model.Stuffing;
import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Term;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.codec.TextEncoding;
import java.io.ByteArrayOutputStream;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the attributes that stuff a field, cut it into blocks or end it at a delimiter. */
final class FramingChecker {
  private static final int MAX_DELIMITER_BYTES = 64;
  private static final Map<String, Stuffing> NAMED =
      new TreeMap<>(
          Map.of(
              "DLE", escapes("10=1010", 0),
              "HDLC", escapes("7E=7D5E 7D=7D5D", 0x20),
              "SLIP", escapes("C0=DBDC DB=DBDD", 0),
              "COBS", new Stuffing.Cobs(),
              "HEX", new Stuffing.HexDigits()));

  private final Attributes attributes;
  private final Symbols symbols;

  FramingChecker(Attributes attributes, Symbols symbols) {
    this.attributes = attributes;
    this.symbols = symbols;
  }

  boolean isDelimited() {
    return attributes.find("terminator", "stopBefore") != null;
  }

  /**
   * Null for a field that lies on the wire as it is. A delimiter in text takes {@code encoding}.
   */
  @Nullable Framing framing(TextEncoding encoding, @Nullable Expr littleEndian) {
    Attribute stuffed = attributes.use("stuffing");
    Attribute blocks = attributes.use("blockSize");
    Attribute terminator = attributes.use("terminator");
    Attribute stop = attributes.use("stopBefore");
    Attribute end = terminator != null ? terminator : stop;
    refuseBoth(terminator, stop);
    refuseBoth(blocks, stuffed != null ? stuffed : end);
    refuseBoth(attributes.find("sizeInBytes"), end);
    if (stuffed == null && blocks == null && end == null) {
      return null;
    }
    Stuffing stuffing =
        stuffed != null
            ? stuffing(stuffed)
            : blocks != null ? blocks(blocks, littleEndian) : new Stuffing.None();
    if (stuffing instanceof Stuffing.Cobs) {
      refuseBoth(attributes.find("sizeInBytes"), stuffed);
    }
    int step = stuffing instanceof Stuffing.None ? encoding.unitBits() / 8 : 1;
    return new Framing(
        stuffing,
        end == null
            ? null
            : new Framing.Delimiter(delimiter(end, encoding), terminator != null, step));
  }

  private void refuseBoth(@Nullable Attribute a, @Nullable Attribute b) {
    if (a != null && b != null) {
      symbols.error(
          b.name().at(),
          "A field cannot have both "
              + a.name().text()
              + " and this "
              + b.name().text()
              + ". Put it in a type of its own, and give that field one of them.");
    }
  }

  private byte[] delimiter(Attribute attribute, TextEncoding encoding) {
    byte[] bytes;
    try {
      if (attribute.value() instanceof Term.Literal literal
          && literal.value() instanceof String text) {
        bytes =
            encoding.charset().newEncoder().canEncode(text)
                ? text.getBytes(encoding.charset())
                : new byte[0];
      } else {
        // The 0x is required: a bare 10 could be read as hex or as decimal.
        bytes = attribute.text().startsWith("0x") ? Hex.parse(attribute.text()) : new byte[0];
      }
    } catch (IllegalArgumentException e) {
      bytes = new byte[0];
    }
    if (bytes.length == 0 || bytes.length > MAX_DELIMITER_BYTES) {
      symbols.error(
          attribute.value().at(),
          "Expected 1 to "
              + MAX_DELIMITER_BYTES
              + " bytes, as in '0x1003', or as text in the field's encoding, as in '\"\\r\\n\"'.");
    }
    return bytes;
  }

  private Stuffing stuffing(Attribute attribute) {
    String text = attribute.text().toUpperCase(Locale.ROOT);
    try {
      return NAMED.containsKey(text) ? NAMED.get(text) : escapes(text, 0);
    } catch (IllegalArgumentException e) {
      symbols.error(
          attribute.value().at(),
          e.getMessage()
              + Suggestions.didYouMean(text, NAMED.keySet())
              + " Name one of "
              + String.join(", ", NAMED.keySet())
              + ", or list the escapes, as in \"7E=7D5E 7D=7D5D\".");
      return new Stuffing.None();
    }
  }

  private static Stuffing escapes(String table, int mask) {
    ByteArrayOutputStream pairs = new ByteArrayOutputStream();
    Set<Byte> escapes = new HashSet<>();
    Set<Byte> escaped = new HashSet<>();
    Set<Byte> codes = new HashSet<>();
    for (String entry : table.strip().split("[\\s,]+", -1)) {
      if (!entry.matches("\\p{XDigit}{2}=\\p{XDigit}{4}")) {
        throw new IllegalArgumentException("Unknown stuffing " + Texts.quote(entry) + ".");
      }
      byte[] bytes = Hex.parse(entry.replace('=', ' '));
      escapes.add(bytes[1]);
      if (!escaped.add(bytes[0]) || !codes.add(bytes[2]) || escapes.size() > 1) {
        throw new IllegalArgumentException(
            "Each byte needs a code of its own, after one and the same escape.");
      }
      pairs.write(bytes[0]);
      pairs.write(bytes[2]);
    }
    if (!escaped.containsAll(escapes)) {
      throw new IllegalArgumentException(
          "The escape must itself be among the bytes that are escaped.");
    }
    return new Stuffing.Escapes(
        Byte.toUnsignedInt(escapes.iterator().next()), pairs.toByteArray(), mask);
  }

  private Stuffing blocks(Attribute size, @Nullable Expr littleEndian) {
    Attribute checksum = attributes.use("blockChecksum");
    if (checksum == null || !size.text().matches("[1-9]\\d{0,6}")) {
      symbols.error(
          size.name().at(),
          "Give a number of bytes and a checksum, as in blockSize='16' blockChecksum='\"CRC-16/DNP\"'.");
      return new Stuffing.None();
    }
    Algorithm check = Checksums.find(checksum.text(), checksum.value().at(), symbols);
    if (check.bits() > 8) {
      attributes.use("byteOrder");
      if (!(littleEndian instanceof Expr.Literal)) {
        symbols.error(
            checksum.name().at(),
            "Say in which order this checksum's bytes go: put byteOrder='BIG_ENDIAN' or 'LITTLE_ENDIAN' on the field or its type.");
      }
    }
    boolean little =
        littleEndian instanceof Expr.Literal fixed && Boolean.TRUE.equals(fixed.value());
    return new Stuffing.Blocks(Integer.parseInt(size.text()), check, little);
  }
}
