package dev.ferrule.importer.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Texts;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a vendor's name for a data type means.
 *
 * @param bits 0 if the name leaves the width open
 * @param lowestBit where it starts in its registers
 * @param order how its bytes are sent, where the name says so
 */
public record DataType(Kind kind, int bits, int lowestBit, @Nullable ByteOrder order) {
  /** What the bits stand for. */
  public enum Kind {
    UNSIGNED,
    SIGNED,
    BCD,
    SIGN_MAGNITUDE,
    /** An unsigned number whose values have names. */
    ENUM,
    /** SunSpec's scale factor. */
    EXPONENT,
    REAL,
    BITMAP,
    BOOLEAN,
    IPV4,
    TEXT,
    /** One character in each register. */
    WIDE_TEXT,
    HEX;

    public boolean isInteger() {
      return compareTo(EXPONENT) <= 0;
    }

    public boolean isText() {
      return compareTo(TEXT) >= 0;
    }
  }

  public static final DataType BOOLEAN = of(Kind.BOOLEAN, 0);

  private static final Pattern TEXT =
      Pattern.compile(
          "(?:(?:visible)?string|str|ascii|utf8|chars?|text|zeichenkette)(\\d{0,3})(?:bytes?|chars?|characters|zeichen)?|(\\d{1,3})(?:byte|char)s?(?:string|ascii)");
  private static final Pattern ORDERED =
      Pattern.compile(
          "(.+?)(abcd|cdab|badc|dcba|be|le|sw|sb|(?:word)?swap(?:ped)?|lwhw|hwlw|lohi|hilo|bigendian|(?<=word|32)r)");
  private static final Pattern WIDTH = Pattern.compile("(\\D*)(\\d{1,2})(?:bits$|bit|t$)?(\\D*)");
  private static final Map<String, DataType> NAMES = new HashMap<>();

  static {
    name(
        Kind.UNSIGNED,
        0,
        "u ui uint unit unsigned unsignedint unsignedinteger uinteger intunsigned integerunsigned intu acc vorzeichenlos ufixed");
    name(Kind.UNSIGNED, 8, "uchar byte ubyte usint unsignedchar unsignedbyte");
    name(Kind.UNSIGNED, 16, "word uword wort ushort unsignedshort unsignedword");
    name(Kind.UNSIGNED, 32, "dword udword udint ulong unsignedlong doppelwort doubleword");
    name(Kind.UNSIGNED, 64, "qword uqword lword ulint ulonglong");
    name(
        Kind.SIGNED,
        0,
        "s i int sint signed integer signedint signedinteger intsigned integersigned ints");
    name(Kind.SIGNED, 8, "sbyte schar signedbyte signedchar");
    name(Kind.SIGNED, 16, "sword short sshort signedshort signedword");
    name(Kind.SIGNED, 32, "sdword dint long signedlong slong");
    name(Kind.SIGNED, 64, "sqword lint llong longlong");
    name(Kind.BCD, 0, "bcd");
    name(Kind.BCD, 32, "lbcd");
    name(Kind.SIGN_MAGNITUDE, 0, "sm signmagnitude signedmagnitude");
    name(Kind.SIGN_MAGNITUDE, 16, "smword");
    name(Kind.REAL, 0, "f fp flt float real ieee floatingpoint gleitkomma fließkomma");
    name(Kind.REAL, 16, "half");
    name(Kind.REAL, 32, "single");
    name(Kind.REAL, 64, "double lreal dfloat");
    name(Kind.ENUM, 0, "enum enumeration e aufzählung");
    name(Kind.BITMAP, 0, "bitmap bitfield bitfeld bitmask bitmaske bits bitset flags");
    name(Kind.BOOLEAN, 0, "bit bool boolean");
    name(Kind.HEX, 0, "rawhex octetstring");
    name(Kind.IPV4, 32, "ipaddr ipv4");
    name(Kind.EXPONENT, 16, "sunssf");
    // Telegraf's and ioBroker's names for the two bytes of a register.
    name(Kind.SIGNED, 8, "int8l int8be");
    name(Kind.UNSIGNED, 8, "uint8l uint8be");
    Stream.of("int8h", "int8le").forEach(name -> NAMES.put(name, of(Kind.SIGNED, 8).from(8)));
    Stream.of("uint8h", "uint8le").forEach(name -> NAMES.put(name, of(Kind.UNSIGNED, 8).from(8)));
  }

  private static void name(Kind kind, int bits, String names) {
    Stream.of(names.split(" ")).forEach(name -> NAMES.put(name, of(kind, bits)));
  }

  public static DataType of(Kind kind, int bits) {
    return new DataType(kind, bits, 0, null);
  }

  /** Reads such names as {@code U16}, {@code INT16U}, {@code floatsw} and {@code string[6]}. */
  public static Optional<DataType> named(String text) {
    String name =
        Words.fold(Texts.clip(text, 60))
            .replaceAll("(?<=.)ieee(754)?|ieee(754)?(?=[a-z])", "")
            .replace("ieee754", "ieee");
    Matcher ordered = ORDERED.matcher(name);
    if (plain(name).isEmpty() && ordered.matches()) {
      ByteOrder order = ByteOrder.named(ordered.group(2)).orElse(null);
      return plain(ordered.group(1))
          .map(type -> new DataType(type.kind, type.bits, type.lowestBit, order));
    }
    return plain(name);
  }

  /** Like {@link #named}, but throws a {@link UsageException} for an unknown one. */
  public static DataType require(String text) {
    return named(text)
        .orElseThrow(
            () ->
                new UsageException(
                    "The type " + Texts.quote(text) + " is unknown or cannot be decoded."));
  }

  private static Optional<DataType> plain(String name) {
    Matcher text = TEXT.matcher(name);
    Matcher width = WIDTH.matcher(name);
    if (text.matches()) {
      String length = text.group(1) == null ? text.group(2) : text.group(1);
      return Optional.of(
          of(Kind.TEXT, length.isEmpty() ? 0 : Byte.SIZE * Integer.parseInt(length)));
    } else if (NAMES.containsKey(name) || !width.matches()) {
      // unit32 is a usual slip of the fingers, but "unit" alone is no type.
      return Optional.ofNullable(name.equals("unit") ? null : NAMES.get(name));
    }
    int bits = Integer.parseInt(width.group(2));
    String rest = width.group(1) + width.group(3);
    if (rest.isEmpty()) {
      // As in 4bit. A bare number is a vendor's code.
      return name.contains("bit") && bits > 0 && bits <= Long.SIZE
          ? Optional.of(of(bits == 1 ? Kind.BOOLEAN : Kind.UNSIGNED, bits))
          : Optional.empty();
    }
    return Set.of(8, 16, 24, 32, 48, 64).contains(bits)
        ? Optional.ofNullable(NAMES.get(rest)).map(type -> type.sized(bits))
        : Optional.empty();
  }

  public DataType sized(int width) {
    return new DataType(kind, width, lowestBit, order);
  }

  /** The same type, starting at this bit of its registers. */
  public DataType from(int bit) {
    return new DataType(kind, bits, bit, order);
  }

  /**
   * How many registers it takes; with an open width, as many as is usual. Text has no usual one.
   */
  public int registers() {
    int width = bits > 0 || kind.isText() ? bits : kind == Kind.REAL ? Float.SIZE : 1;
    return (lowestBit + width + Short.SIZE - 1) / Short.SIZE;
  }

  public ByteOrder orderOr(ByteOrder otherwise) {
    return order == null ? otherwise : order;
  }
}
