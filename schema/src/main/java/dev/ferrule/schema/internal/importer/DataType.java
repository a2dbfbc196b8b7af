package dev.ferrule.schema.internal.importer;

import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.internal.Texts;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A vendor's name for a type, understood.
 *
 * @param bits 0 if the name leaves the width to the row's length
 * @param order how its bytes are sent, where the name says so
 */
record DataType(Kind kind, int bits, @Nullable Order order) {
  enum Kind {
    UNSIGNED,
    SIGNED,
    REAL,
    ENUM,
    BITMAP,
    BOOLEAN,
    TEXT,
    HEX,
    EXPONENT,
    LOW_BYTE,
    HIGH_BYTE,
    UNSIGNED_LOW_BYTE,
    UNSIGNED_HIGH_BYTE
  }

  /** The bytes of a 32-bit value as they are sent; A is the most significant. */
  enum Order {
    ABCD,
    CDAB,
    BADC,
    DCBA;

    static Optional<Order> named(String text) {
      return Optional.ofNullable(
          switch (Words.fold(text)) {
            case "abcd",
                "ab",
                "be",
                "big",
                "bigendian",
                "highfirst",
                "highwordfirst",
                "mswfirst",
                "hilo",
                "highlow" ->
                ABCD;
            case "cdab",
                "sw",
                "r",
                "swap",
                "swapped",
                "wordswap",
                "wordswapped",
                "lowfirst",
                "lowwordfirst",
                "lswfirst",
                "lohi",
                "lowhigh" ->
                CDAB;
            case "badc", "ba", "sb", "byteswap" -> BADC;
            case "dcba", "le" -> DCBA;
            default -> null;
          });
    }

    boolean swapsWords() {
      return this == CDAB || this == DCBA;
    }

    boolean swapsBytes() {
      return this == BADC || this == DCBA;
    }
  }

  static final List<Column> COLUMNS =
      List.of(Column.DATA_TYPE, Column.TYPE, Column.FORMAT, Column.SIZE);

  private static final Pattern TEXT =
      Pattern.compile(
          "(?:string|str|ascii|utf8|char|text|zeichenkette)(\\d{0,3})(?:bytes?|chars?|characters|zeichen)?");
  private static final Pattern ORDERED =
      Pattern.compile("(.+?)(abcd|cdab|badc|dcba|be|le|sw|sb|swapped|(?<=word)r)");
  private static final Pattern WIDTH = Pattern.compile("(\\D*)(8|16|32|64)(?:bits$|bit|t$)?(\\D*)");
  private static final Map<String, DataType> NAMES = new HashMap<>();

  static {
    name(
        Kind.UNSIGNED,
        0,
        "u ui uint unsigned unsignedint unsignedinteger uinteger intunsigned integerunsigned acc vorzeichenlos");
    name(Kind.UNSIGNED, 8, "uchar byte usint unsignedchar");
    name(Kind.UNSIGNED, 16, "word uword wort ushort unsignedshort");
    name(Kind.UNSIGNED, 32, "dword udword udint ulong unsignedlong doppelwort");
    name(Kind.UNSIGNED, 64, "qword uqword lword ulint");
    name(
        Kind.SIGNED,
        0,
        "s i int sint signed integer signedint signedinteger intsigned integersigned");
    name(Kind.SIGNED, 16, "sword short signedshort signedword");
    name(Kind.SIGNED, 32, "sdword dint long signedlong slong");
    name(Kind.SIGNED, 64, "sqword lint");
    name(Kind.REAL, 0, "f fp float real ieee floatingpoint gleitkomma fließkomma");
    name(Kind.REAL, 32, "single");
    name(Kind.REAL, 64, "double lreal");
    name(Kind.ENUM, 0, "enum enumeration e aufzählung");
    name(Kind.BITMAP, 0, "bitmap bitfield bitfeld bitmask bitmaske bits bitset flags");
    name(Kind.BOOLEAN, 0, "bit bool boolean");
    name(Kind.HEX, 0, "rawhex");
    name(Kind.EXPONENT, 16, "sunssf");
    name(Kind.LOW_BYTE, 16, "int8l");
    name(Kind.HIGH_BYTE, 16, "int8h");
    name(Kind.UNSIGNED_LOW_BYTE, 16, "uint8l");
    name(Kind.UNSIGNED_HIGH_BYTE, 16, "uint8h uint8le");
  }

  private static void name(Kind kind, int bits, String names) {
    Stream.of(names.split(" ")).forEach(name -> NAMES.put(name, new DataType(kind, bits, null)));
  }

  /** The type in the first of a row's columns that holds one. */
  static Optional<DataType> in(Layout layout, Row row) {
    return COLUMNS.stream()
        .flatMap(column -> named(layout.cell(row, column).text()).stream())
        .findFirst();
  }

  static Optional<DataType> named(String text) {
    String name =
        Words.fold(Texts.clip(text, 60))
            .replaceAll("(?<=.)ieee(754)?|ieee(754)?(?=[a-z])", "")
            .replace("ieee754", "ieee");
    Matcher ordered = ORDERED.matcher(name);
    if (plain(name).isEmpty() && ordered.matches()) {
      Order order = Order.named(ordered.group(2)).orElse(null);
      // On text, "le" can only mean the bytes within each register.
      return plain(ordered.group(1))
          .map(
              type ->
                  new DataType(
                      type.kind,
                      type.bits,
                      type.kind == Kind.TEXT && order == Order.DCBA ? Order.BADC : order));
    }
    return plain(name);
  }

  private static Optional<DataType> plain(String name) {
    Matcher text = TEXT.matcher(name);
    Matcher width = WIDTH.matcher(name);
    if (text.matches()) {
      return Optional.of(
          new DataType(
              Kind.TEXT,
              text.group(1).isEmpty() ? 0 : Byte.SIZE * Integer.parseInt(text.group(1)),
              null));
    } else if (NAMES.containsKey(name) || !width.matches()) {
      return Optional.ofNullable(NAMES.get(name));
    }
    return Optional.ofNullable(NAMES.get(width.group(1) + width.group(3)))
        .map(type -> new DataType(type.kind, Integer.parseInt(width.group(2)), null));
  }

  boolean isInteger() {
    return kind == Kind.UNSIGNED
        || kind == Kind.SIGNED
        || kind == Kind.ENUM
        || kind == Kind.EXPONENT;
  }

  boolean isByte() {
    return EnumSet.range(Kind.LOW_BYTE, Kind.UNSIGNED_HIGH_BYTE).contains(kind);
  }

  boolean isNumber() {
    return isInteger() || isByte() || kind == Kind.REAL;
  }
}
