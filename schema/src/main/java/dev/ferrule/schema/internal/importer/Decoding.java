package dev.ferrule.schema.internal.importer;

import static java.util.stream.Collectors.joining;

import dev.ferrule.schema.internal.importer.Codes.Code;
import dev.ferrule.schema.internal.importer.DataType.Kind;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Makes the expression that decodes one row: its function, markers and names. */
final class Decoding {
  private static final List<Column> PROSE =
      List.of(Column.CODES, Column.RANGE, Column.NOTES, Column.INFO, Column.DESCRIPTION);

  private final Storage storage;
  private final Factor factor;
  private final Consumer<String> doubts;
  private final Set<BigInteger> markers = new LinkedHashSet<>();
  private final Map<BigInteger, String> names = new LinkedHashMap<>();
  private final Set<Column> consumed = EnumSet.noneOf(Column.class);
  private boolean namesBits;

  Decoding(Entry entry, Storage storage, Factor factor, Bounds bounds, Consumer<String> doubts) {
    this.storage = storage;
    this.factor = factor;
    this.doubts = doubts;
    DataType type = storage.type();
    namesBits = type.kind() == Kind.BITMAP;
    if (type.kind() == Kind.EXPONENT) {
      markers.add(BigInteger.valueOf(0x8000));
    }
    if (!entry.text(Column.MARKER).isEmpty()) {
      List<Code> given = Codes.in(entry.text(Column.MARKER) + " = invalid").list();
      if (given.isEmpty() || !mark(given.get(0))) {
        doubts.accept("The marker " + Texts.quote(entry.text(Column.MARKER)) + " is not applied.");
      }
    }
    if (type.isInteger() || namesBits || type.kind() == Kind.REAL) {
      PROSE.stream()
          .filter(column -> column != entry.nameColumn())
          .forEach(column -> read(column, entry.wholeText(column), bounds));
    }
  }

  private void read(Column column, String text, Bounds bounds) {
    if (Codes.hintsAtMarker(text)) {
      doubts.accept(
          "It seems to have a marker, which is not applied. Write it like '0x8000 = not available'.");
    }
    Codes codes = Codes.in(text);
    boolean measures =
        factor.changesValue() || !factor.unit().isEmpty() || storage.type().kind() == Kind.REAL;
    List<Code> rest = new ArrayList<>();
    for (Code code : codes.list()) {
      // Among the states of a mode, "3 = sensor fault" is one more state.
      boolean isState =
          !measures
              && codes.list().size() > 1
              && code.key().signum() >= 0
              && code.key().compareTo(BigDecimal.valueOf(255)) < 0;
      if (isState || !code.meansAbsent() || !mark(code)) {
        rest.add(code);
      }
    }
    boolean bits = !rest.isEmpty() && rest.stream().allMatch(Code::isBit);
    boolean closed =
        !codes.open()
            && (storage.type().kind() == Kind.ENUM
                || (rest.size() > 1 && !bounds.spanMoreThan(2 * codes.list().size())));
    boolean named =
        !measures && names.isEmpty() && (bits || (closed && !namesBits)) && name(rest, bits);
    if (!named && !rest.isEmpty()) {
      doubts.accept(
          "The code "
              + Texts.quote(Factor.spell(rest.get(0).key()) + " = " + rest.get(0).label())
              + " stays in the description only.");
    } else if (codes.alone()) {
      consumed.add(column);
    }
  }

  private boolean name(List<Code> codes, boolean bits) {
    Map<BigInteger, String> found = new LinkedHashMap<>();
    for (Code code : codes) {
      Optional<BigInteger> key =
          stored(code.key())
              .filter(number -> !bits || number.compareTo(BigInteger.valueOf(storage.bits())) < 0);
      // A name that stands twice would not tell a write which number is meant.
      String label =
          found.containsValue(code.label()) ? code.label() + " (" + code.key() + ")" : code.label();
      if (key.isEmpty() || code.isBit() != bits || found.put(key.get(), label) != null) {
        return false;
      }
    }
    names.putAll(found);
    namesBits |= bits;
    return true;
  }

  private boolean mark(Code code) {
    BigDecimal key = code.key();
    Optional<BigInteger> marker;
    if (storage.type().kind() == Kind.REAL
        && key.abs().compareTo(BigDecimal.valueOf(0x7F00_0000)) < 0) {
      marker =
          stored(
              BigDecimal.valueOf(
                  storage.bits() == Float.SIZE
                      ? Float.floatToIntBits(key.floatValue())
                      : Double.doubleToLongBits(key.doubleValue())));
    } else {
      marker = stored(key.scale() > 0 ? factor.toRaw(key) : key);
    }
    marker.ifPresent(markers::add);
    return marker.isPresent();
  }

  /** A whole number as the registers hold it, if they can. */
  private Optional<BigInteger> stored(BigDecimal number) {
    BigInteger whole = number.toBigInteger();
    boolean fits =
        number.stripTrailingZeros().scale() <= 0
            && whole.bitLength() <= storage.bits() - (whole.signum() < 0 ? 1 : 0);
    return fits
        ? Optional.of(whole.mod(BigInteger.ONE.shiftLeft(storage.bits())))
        : Optional.empty();
  }

  /** Whether all that a cell says is in the expression. */
  boolean consumed(Column column) {
    return consumed.contains(column);
  }

  boolean givesNumber() {
    return storage.type().isNumber() && names.isEmpty();
  }

  /** The expression, before any scaling. */
  String expression() {
    if (storage.range().table().holdsBits()) {
      return "boolean(" + storage.range() + ")";
    }
    String registers = storage.registers();
    String arguments =
        registers
            + markers.stream().map(marker -> " ; " + words(marker)).collect(joining())
            + names.entrySet().stream()
                .map(name -> " ; " + name.getKey() + "->'" + name.getValue() + "'")
                .collect(joining());
    if (namesBits || !names.isEmpty()) {
      return (namesBits ? "bitset(" : "enum(") + arguments + ")";
    }
    String swapped = "swapbytes(" + registers + ")";
    return switch (storage.type().kind()) {
      case BOOLEAN -> "bitsetbit(" + registers + " ; " + storage.bit() + ")";
      case TEXT -> "utf8(" + registers + ")";
      case HEX -> "hexstring(" + registers + ")";
      case REAL -> "ieee754_" + storage.bits() + "(" + arguments + ")";
      case SIGNED, EXPONENT ->
          storage.type().bits() == Byte.SIZE
              ? signedHighByte(swapped, registers)
              : "int" + storage.bits() + "(" + arguments + ")";
      case UNSIGNED, ENUM, BITMAP -> unsigned(arguments);
      case HIGH_BYTE -> signedHighByte(registers, swapped);
      case LOW_BYTE -> signedHighByte(swapped, registers);
      case UNSIGNED_HIGH_BYTE -> highByte(registers, swapped);
      case UNSIGNED_LOW_BYTE -> highByte(swapped, registers);
    };
  }

  private String unsigned(String arguments) {
    if (storage.type().bits() == Byte.SIZE) {
      doubts.accept("The byte is read as the whole register, whose high byte must be 0.");
    }
    return "uint" + storage.bits() + "(" + arguments + ")";
  }

  /** The language has no masks, but 256 (256 H + L) - (256 L + H) is exactly 65535 H. */
  private static String highByte(String word, String swapped) {
    return "((256 * uint16(%s) - uint16(%s)) / 65535)".formatted(word, swapped);
  }

  private static String signedHighByte(String word, String mirrored) {
    return "((int16(%s) - %s) / 256)".formatted(word, highByte(mirrored, word));
  }

  private String words(BigInteger marker) {
    return IntStream.range(0, storage.range().count())
        .mapToObj(
            i ->
                "0x%04X"
                    .formatted(
                        marker.shiftRight(storage.bits() - Short.SIZE * (i + 1)).intValue()
                            & 0xFFFF))
        .collect(joining(" "));
  }
}
