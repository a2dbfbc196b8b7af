package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Layout.Form;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeRef;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.codec.NumberEncoding;
import dev.ferrule.wire.codec.Ops;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the name of an encoding makes of a simple type. */
final class Encodings {
  /** The attributes that reach nested types. */
  static final List<String> INHERITED =
      List.of(
          "unsignedIntegerEncoding", "signedIntegerEncoding", "floatEncoding", "stringEncoding");

  private static final int MAX_DIGITS = 18;
  private static final int MQTT_LENGTH_BITS = 28;
  private static final List<String> NAMES =
      List.of(
          "UTF-8",
          "ASCII",
          "US-ASCII",
          "ISO-8859-1",
          "Windows-1252",
          "UTF-16",
          "UTF-16BE",
          "UTF-16LE",
          "BCD",
          "packed-decimal",
          "KNXFloat",
          "VARUDINT",
          "VARDINT",
          "LEB128",
          "varLenUint32",
          "unsigned-binary",
          "twos-complement",
          "IEEE754",
          "default");
  private static final Set<String> DEFAULTS =
      Set.of("UTF8", "UNSIGNEDBINARY", "TWOSCOMPLEMENT", "IEEE754", "DEFAULT");
  private static final Map<String, TextEncoding> TEXT =
      Map.of(
          "UTF8", TextEncoding.UTF_8,
          "DEFAULT", TextEncoding.UTF_8,
          "ASCII", TextEncoding.ASCII,
          "USASCII", TextEncoding.ASCII,
          "ISO88591", TextEncoding.ISO_8859_1,
          "WINDOWS1252", TextEncoding.WINDOWS_1252,
          "UTF16", TextEncoding.UTF_16BE,
          "UTF16BE", TextEncoding.UTF_16BE,
          "UTF16LE", TextEncoding.UTF_16LE);

  private final Attributes attributes;
  private final Location at;
  private final Symbols symbols;

  Encodings(Attributes attributes, Location at, Symbols symbols) {
    this.attributes = attributes;
    this.at = at;
    this.symbols = symbols;
  }

  static String normal(String encoding) {
    return encoding.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
  }

  static boolean isDefault(String encoding) {
    return DEFAULTS.contains(normal(encoding));
  }

  static boolean isKnown(String encoding) {
    return NAMES.stream().map(Encodings::normal).anyMatch(normal(encoding)::equals);
  }

  static void reportUnknown(Attribute encoding, Symbols symbols) {
    String advice = Suggestions.didYouMean(encoding.text(), NAMES);
    symbols.error(
        encoding.value().at(),
        "Unknown encoding "
            + Texts.quote(encoding.text())
            + "."
            + (advice.isEmpty() ? " Use one of " + String.join(", ", NAMES) + "." : advice));
  }

  /** The attribute that sets the encoding of such a type, beside {@code encoding}. */
  static String attributeFor(TypeRef simple) {
    return switch (simple.name().text()) {
      case "uint", "time", "date" -> "unsignedIntegerEncoding";
      case "int", "dateTime" -> "signedIntegerEncoding";
      case "float", "ufloat" -> "floatEncoding";
      case "string", "vstring" -> "stringEncoding";
      default -> "encoding";
    };
  }

  private static String attributeFor(Layout.Leaf plain) {
    if (plain instanceof Layout.Scalar scalar) {
      return scalar.form() == Form.FLOAT
          ? "floatEncoding"
          : scalar.form() == Form.INT ? "signedIntegerEncoding" : "unsignedIntegerEncoding";
    }
    return plain instanceof Layout.Text ? "stringEncoding" : "encoding";
  }

  /** The encoding of the field, taken as text. */
  TextEncoding ofText() {
    Attribute attribute = attributes.find("encoding", "stringEncoding");
    TextEncoding encoding = attribute == null ? null : TEXT.get(normal(attribute.text()));
    if (attribute == null || encoding == null) {
      return TextEncoding.UTF_8;
    }
    attributes.use(attribute.name().text());
    return encoding;
  }

  /** Applies the field's encoding, if it is one for this kind of value, and checks the size. */
  Layout.Leaf apply(Layout.Leaf plain, boolean delimited) {
    Attribute attribute = attributes.find("encoding", attributeFor(plain));
    String name = attribute == null ? "" : normal(attribute.text());
    Layout.Leaf encoded;
    if (plain instanceof Layout.Text text) {
      // encoding='BCD' on a whole type is meant for its numbers. Its text stays plain text.
      boolean meant = attribute != null && !(attribute.shared() && attribute.is("encoding"));
      if (!(meant && name.equals("BCD"))) {
        return new Layout.Text(ofText(), wholeBytes(text.bits()));
      }
      encoded = bcd(Form.DIGITS, text.fixedBits());
    } else if (plain instanceof Layout.Scalar scalar) {
      encoded = scalar.form() == Form.FLOAT ? real(scalar, name) : integer(scalar, name, delimited);
    } else {
      Layout.Encoded groups = (Layout.Encoded) plain;
      encoded = groups(name, groups.encoding().isSigned(), groups.bits(), groups.type());
    }
    if (attribute != null && encoded != null) {
      attributes.use(attribute.name().text());
    }
    return encoded == null ? plain : encoded;
  }

  private Expr wholeBytes(Expr size) {
    if (!(size instanceof Expr.Literal bits) || (bits.asLong() % 8 == 0 && bits.asLong() >= 0)) {
      return size;
    }
    if (bits.asLong() < 0) {
      return symbols.error(
          at, "A string's size is in bits and must be whole bytes, as in 'string 64'.");
    }
    long bytes = Ops.bytes(bits.asLong());
    symbols.warning(
        at,
        "A string's size is in bits and must be whole bytes, so this one takes "
            + bytes
            + " byte(s). Write 'string "
            + bytes * 8
            + "' for that.");
    return Expr.Literal.of(bytes * 8);
  }

  private Layout.@Nullable Leaf real(Layout.Scalar plain, String name) {
    int bits = plain.bits();
    if (bits != 16 && (name.equals("KNXFLOAT") || (bits != 32 && bits != 64))) {
      symbols.error(at, "A float has 16, 32 or 64 bits, and a KNXFloat 16.");
    }
    if (name.equals("ASCII") || name.equals("BCD")) {
      symbols.error(at, "A float cannot be encoded as " + name + ". Read an integer or a string.");
    }
    if (name.equals("KNXFLOAT")) {
      return new Layout.Scalar(Form.KNX_FLOAT, bits, Layout.Order.BIG);
    }
    return name.equals("IEEE754") || name.equals("DEFAULT") ? plain : null;
  }

  private Layout.@Nullable Leaf integer(Layout.Scalar plain, String name, boolean delimited) {
    int bits = plain.bits();
    boolean signed = plain.form() == Form.INT;
    if (!signed && plain.form() != Form.UINT) {
      return null;
    }
    boolean ascii = name.equals("ASCII") || name.equals("USASCII");
    if (ascii && !delimited) {
      requireDigits("ASCII", bits, 8, (MAX_DIGITS + 2) * 8);
      return new Layout.Encoded(NumberEncoding.ASCII, bits, plain.type());
    }
    if (name.equals("BCD")) {
      return bcd(signed ? Form.SIGNED_BCD : Form.BCD, bits);
    }
    if (bits < 1 || bits > Long.SIZE) {
      symbols.error(at, "An integer has 1 to 64 bits. For more, use an array of bytes.");
    }
    if (ascii) {
      return new Layout.Encoded(
          signed ? NumberEncoding.SIGNED_DECIMAL : NumberEncoding.DECIMAL, bits, plain.type());
    }
    if (name.equals("PACKEDDECIMAL")) {
      if (!signed || bits < 8) {
        symbols.error(at, "packed-decimal has a sign, so it goes with 'int', of 8 bits or more.");
      }
      return bcd(Form.PACKED_DECIMAL, bits);
    }
    boolean restated =
        name.equals("DEFAULT") || name.equals(signed ? "TWOSCOMPLEMENT" : "UNSIGNEDBINARY");
    return restated ? plain : groups(name, signed, bits, plain.type());
  }

  private Layout.@Nullable Leaf groups(String name, boolean signed, int bits, Type type) {
    NumberEncoding encoding =
        switch (name) {
          case "VARUDINT" -> NumberEncoding.VARUDINT;
          case "VARDINT" -> NumberEncoding.VARDINT;
          case "VARLENUINT32" -> NumberEncoding.LEB128;
          case "LEB128" -> signed ? NumberEncoding.SIGNED_LEB128 : NumberEncoding.LEB128;
          default -> null;
        };
    if (encoding == null) {
      return null;
    }
    if (encoding.isSigned() != signed || bits < 8) {
      symbols.error(
          at,
          "VARDINT goes with 'int', VARUDINT and varLenUint32 with 'uint', and LEB128 with either, of 8 bits or more.");
    }
    return new Layout.Encoded(
        encoding, name.equals("VARLENUINT32") ? Math.min(bits, MQTT_LENGTH_BITS) : bits, type);
  }

  private Layout.Leaf bcd(Form form, int bits) {
    requireDigits("BCD", bits, 4, Long.SIZE);
    return new Layout.Scalar(form, bits, Layout.Order.BIG);
  }

  private void requireDigits(String name, int bits, int digitBits, int maxBits) {
    if (bits <= 0 || bits % digitBits != 0 || bits > maxBits) {
      symbols.error(
          at, name + " takes " + digitBits + " bits a digit, up to " + maxBits + " bits.");
    }
  }
}
