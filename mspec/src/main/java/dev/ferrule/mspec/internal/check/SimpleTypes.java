package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Layout.Form;
import dev.ferrule.mspec.internal.model.Layout.Order;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeRef;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.codec.Bits;
import dev.ferrule.wire.codec.NumberEncoding;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The simple types and their encodings. */
final class SimpleTypes {
  static final List<String> NAMES =
      List.of(
          "bit",
          "byte",
          "uint",
          "int",
          "float",
          "ufloat",
          "string",
          "vstring",
          "vint",
          "vuint",
          "time",
          "date",
          "dateTime");

  private static final int MAX_DIGITS = 18;
  private static final List<String> ENCODINGS =
      List.of(
          "UTF-8",
          "ASCII",
          "ISO-8859-1",
          "Windows-1252",
          "UTF-16",
          "UTF-16BE",
          "UTF-16LE",
          "BCD",
          "KNXFloat",
          "VARUDINT",
          "VARDINT",
          "unsigned-binary",
          "twos-complement",
          "IEEE754",
          "default");
  private static final Map<String, TextEncoding> TEXT =
      Map.of(
          "ASCII", TextEncoding.ASCII,
          "ISO88591", TextEncoding.ISO_8859_1,
          "WINDOWS1252", TextEncoding.WINDOWS_1252,
          "UTF16", TextEncoding.UTF_16BE,
          "UTF16BE", TextEncoding.UTF_16BE,
          "UTF16LE", TextEncoding.UTF_16LE);

  private SimpleTypes() {}

  static boolean isSimple(TypeRef ref) {
    return NAMES.contains(ref.name().text());
  }

  /** Big-endian and without an encoding. The size is checked where it meets the wire. */
  static Layout.Leaf plain(TypeRef ref, Symbols symbols) {
    int size = ref.size();
    if (!ref.arguments().isEmpty()) {
      symbols.error(ref.name().at(), "'" + ref.name().text() + "' takes no arguments.");
    }
    return switch (ref.name().text()) {
      case "bit" -> scalar(Form.BIT, 1);
      case "byte" -> scalar(Form.BYTE, 8);
      case "uint" -> scalar(Form.UINT, size);
      case "int" -> scalar(Form.INT, size);
      case "float", "ufloat" -> scalar(Form.FLOAT, size);
      case "time", "date" -> scalar(Form.UINT, 32);
      case "dateTime" -> scalar(Form.INT, 64);
      case "vint" -> new Layout.Encoded(NumberEncoding.VARDINT, 32, Primitive.INT);
      case "vuint" -> new Layout.Encoded(NumberEncoding.VARUDINT, 32, Primitive.LONG);
      default ->
          new Layout.Text(
              TextEncoding.UTF_8, Expr.Literal.of(size * (ref.inCharacters() ? 8L : 1)));
    };
  }

  /** The attribute that sets the encoding of such a layout, beside {@code encoding}. */
  static String encodingAttribute(Layout.Leaf layout) {
    if (layout instanceof Layout.Scalar scalar) {
      return scalar.form() == Form.FLOAT
          ? "floatEncoding"
          : scalar.form() == Form.INT ? "signedIntegerEncoding" : "unsignedIntegerEncoding";
    }
    return layout instanceof Layout.Text ? "stringEncoding" : "encoding";
  }

  static void checkEncodingName(Attribute encoding, Symbols symbols) {
    if (ENCODINGS.stream().noneMatch(name -> normal(name).equals(normal(encoding.text())))) {
      String advice = Suggestions.didYouMean(encoding.text(), ENCODINGS);
      symbols.error(
          encoding.value().at(),
          "Unknown encoding "
              + Texts.quote(encoding.text())
              + "."
              + (advice.isEmpty() ? " Use one of " + String.join(", ", ENCODINGS) + "." : advice));
    }
  }

  /** Applies an encoding, if it is one for this kind of value, and checks the size. */
  static Layout.Leaf onWire(Layout.Leaf plain, String encoding, Location at, Symbols symbols) {
    String name = normal(encoding);
    if (plain instanceof Layout.Text text) {
      if (text.bits() instanceof Expr.Literal bits
          && (bits.asLong() % 8 != 0 || bits.asLong() < 0)) {
        symbols.error(at, "A string's size is in bits and must be whole bytes, as in 'string 64'.");
      }
      return new Layout.Text(TEXT.getOrDefault(name, TextEncoding.UTF_8), text.bits());
    }
    if (!(plain instanceof Layout.Scalar scalar)) {
      return plain;
    }
    int bits = scalar.bits();
    if (scalar.form() == Form.FLOAT) {
      if (bits != 16 && (name.equals("KNXFLOAT") || (bits != 32 && bits != 64))) {
        symbols.error(at, "A float has 16, 32 or 64 bits, and a KNXFloat 16.");
      }
      if (name.equals("ASCII") || name.equals("BCD")) {
        symbols.error(
            at, "A float cannot be encoded as " + name + ". Read an integer or a string.");
      }
      return name.equals("KNXFLOAT") ? scalar(Form.KNX_FLOAT, bits) : scalar;
    }
    boolean integer = scalar.form() == Form.UINT || scalar.form() == Form.INT;
    if (integer && (name.equals("ASCII") || name.equals("BCD"))) {
      int digitBits = name.equals("BCD") ? 4 : 8;
      int maxBits = name.equals("BCD") ? Long.SIZE : (MAX_DIGITS + 2) * 8;
      if (bits == 0 || bits % digitBits != 0 || bits > maxBits) {
        symbols.error(
            at, name + " takes " + digitBits + " bits a digit, up to " + maxBits + " bits.");
      }
      return new Layout.Encoded(NumberEncoding.valueOf(name), bits, scalar.type());
    }
    if (bits < 1 || bits > Long.SIZE) {
      symbols.error(at, "An integer has 1 to 64 bits. For more, use an array of bytes.");
    }
    if (integer && name.startsWith("VAR")) {
      if (name.equals("VARDINT") != (scalar.form() == Form.INT) || bits < 8) {
        symbols.error(at, "VARDINT goes with 'int' and VARUDINT with 'uint', of 8 bits or more.");
      }
      NumberEncoding groups =
          scalar.form() == Form.INT ? NumberEncoding.VARDINT : NumberEncoding.VARUDINT;
      return new Layout.Encoded(groups, bits, scalar.type());
    }
    return scalar;
  }

  /** The number as a field of this layout would give it: {@code 0xFF} in an {@code int 8} is -1. */
  static long asRead(long value, @Nullable Layout layout) {
    return layout instanceof Layout.Scalar s
            && s.form() == Form.INT
            && s.bits() < 64
            && value >>> s.bits() == 0
        ? Bits.extendSign(value, s.bits())
        : value;
  }

  static boolean fits(Expr.Literal literal, Layout layout) {
    if (!(literal.value() instanceof Long value)
        || !(layout instanceof Layout.Scalar s)
        || s.bits() >= 64) {
      return true;
    }
    return s.form() == Form.INT
        ? Bits.extendSign(value, s.bits()) == value
        : value >>> s.bits() == 0;
  }

  private static Layout.Scalar scalar(Form form, int bits) {
    return new Layout.Scalar(form, bits, Order.BIG);
  }

  private static String normal(String encoding) {
    return encoding.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
  }
}
