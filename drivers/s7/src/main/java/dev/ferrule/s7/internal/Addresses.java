package dev.ferrule.s7.internal;

import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Texts;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads addresses as STEP 7 and TIA Portal (English and German), PLC4X and nodes7 spell them. */
public final class Addresses {
  private static final int MAX_LENGTH = 256;
  private static final String AREA = "(?<area>PI|PE|PQ|PA|[IEQAMV])";
  private static final String BLOCK = "DB(?<block>\\d{1,9})";
  private static final String OFFSET = "(?<offset>\\d{1,9})(?:\\.(?<bit>\\d{1,9}))?";
  private static final String ENDING = "(?:\\[(?<count>\\d{1,9})])?(?<direct>:P)?(?::(?<type>.*))?";

  private static final Pattern SIEMENS =
      Pattern.compile(
          "%?(?:" + BLOCK + "(?:\\.DB|:)|" + AREA + ")(?<width>[XBWDL]?)" + OFFSET + ENDING);
  private static final Pattern POINTER =
      Pattern.compile(
          "P#(?:"
              + BLOCK
              + "\\.DB|"
              + AREA
              + ")X?"
              + OFFSET
              + "(?<type>[A-Z]\\w*?)(?<count>\\d{1,9})");
  private static final Pattern NUMBERED =
      Pattern.compile("%?(?<area>[TCZ])(?<offset>\\d{1,9})(?:\\.(?<many>\\d{1,9}))?" + ENDING);
  private static final Pattern NODES7 =
      Pattern.compile(
          "(?:" + BLOCK + ",|" + AREA + ")(?<type>[A-Z]+)" + OFFSET + "(?:\\.(?<count>\\d{1,9}))?");
  private static final Pattern LOOKS_LIKE_ADDRESS = Pattern.compile("%.*|P#.*|DB\\d+[.,:][^*]*");

  private static final Map<String, DataType> BY_WIDTH =
      Map.of("B", DataType.BYTE, "W", DataType.WORD, "D", DataType.DWORD, "L", DataType.LWORD);
  private static final Map<String, String> NODES7_TYPES =
      Map.ofEntries(
          Map.entry("X", "BOOL"),
          Map.entry("B", "BYTE"),
          Map.entry("C", "CHAR"),
          Map.entry("W", "WORD"),
          Map.entry("I", "INT"),
          Map.entry("D", "DWORD"),
          Map.entry("DW", "DWORD"),
          Map.entry("DI", "DINT"),
          Map.entry("LI", "LINT"),
          Map.entry("R", "REAL"),
          Map.entry("LR", "LREAL"),
          Map.entry("S", "STRING"));

  private Addresses() {}

  /**
   * Reads an address of an S7-300, 400, 1200 or 1500. A LOGO! or S7-200 needs its {@link Dialect}.
   */
  public static Address require(String text) {
    return Dialect.USUAL.require(text);
  }

  /** STEP 7 pads addresses with spaces, as in {@code MW 10}. Between digits, one is a mistake. */
  static String normalize(String text) {
    return Texts.clip(text, MAX_LENGTH)
        .replaceAll("(?<!\\d|\\s)\\s++|\\s++(?!\\d)", "")
        .toUpperCase(Locale.ROOT);
  }

  /** Takes normalized text, and gives null if it is not meant as an address. */
  static @Nullable Address anySpelling(String text, @Nullable Shape declared) {
    Matcher siemens = SIEMENS.matcher(text);
    Matcher nodes7 = NODES7.matcher(text);
    Optional<Shape> nodes7Type =
        nodes7.matches()
            ? Shape.parse(NODES7_TYPES.getOrDefault(nodes7.group("type"), nodes7.group("type")))
            : Optional.empty();
    // MW0.10 matches both patterns. It means ten words to nodes7 and is invalid for Siemens, so
    // nodes7 wins.
    if (siemens.matches()
        && !(nodes7Type.isPresent()
            && siemens.group("bit") != null
            && BY_WIDTH.containsKey(siemens.group("width")))) {
      return siemens(siemens, declared);
    } else if (nodes7Type.isPresent()) {
      return nodes7(nodes7, nodes7Type.get().type(), declared);
    }
    Matcher numbered = NUMBERED.matcher(text);
    Matcher pointer = POINTER.matcher(text);
    if (numbered.matches() && numbered.group("direct") == null) {
      return numbered(numbered, declared);
    } else if (pointer.matches()) {
      int count = number(pointer, "count", 1);
      Shape shape = Shape.require(pointer.group("type")).times(count == 1 ? Shape.SINGLE : count);
      return at(region(pointer, false), pointer, reconcile(shape, declared));
    } else if (LOOKS_LIKE_ADDRESS.matcher(text).matches()) {
      throw unknownSpelling();
    }
    return null;
  }

  private static Address siemens(Matcher parts, @Nullable Shape declared) {
    String letter = parts.group("width");
    DataType byWidth = BY_WIDTH.get(letter);
    boolean hasBit = parts.group("bit") != null;
    if (hasBit && byWidth != null) {
      throw new UsageException(
          "A bit's address has no B, W or D. Write it like M10.3 or DB1.DBX0.3.");
    }
    Shape shape =
        statedShape(parts, declared, hasBit || letter.equals("X") ? DataType.BOOL : byWidth);
    DataType type = shape.type();
    // The letter must match the type's width. B is exempt, since it often just marks where a value
    // starts, and so are strings and types over 4 bytes.
    if (byWidth != null
        && byWidth.width > 1
        && byWidth.width != type.width
        && type.width <= 4
        && !type.isString()) {
      throw new UsageException(
          letter
              + " stands for "
              + byWidth.width
              + " bytes, but "
              + type
              + " takes "
              + type.width
              + ". Correct one of them.");
    }
    return at(region(parts, parts.group("direct") != null), parts, shape);
  }

  private static Address numbered(Matcher parts, @Nullable Shape declared) {
    boolean timer = parts.group("area").equals("T");
    Shape shape = statedShape(parts, declared, timer ? DataType.S5TIME : DataType.COUNTER);
    shape = withCount(shape, number(parts, "many", Shape.SINGLE));
    int number = number(parts, "offset", 0);
    DataType own = timer ? DataType.S5TIME : DataType.COUNTER;
    if (shape.type() != own && shape.type() != DataType.WORD) {
      throw new UsageException(
          "It holds BCD digits. Leave the type out, or give WORD for its bits.");
    } else if (number > 0xFFFF) {
      throw new UsageException("Timers and counters have numbers up to 65535.");
    }
    return new Address(Region.of(timer ? Area.TIMERS : Area.COUNTERS), 2 * number, 0, shape);
  }

  /**
   * In nodes7's spelling the offset is followed by a BOOL's bit or a string's capacity, and then by
   * an optional count.
   */
  private static Address nodes7(Matcher parts, DataType type, @Nullable Shape declared) {
    boolean qualified = type == DataType.BOOL || type.isString();
    if (qualified ? parts.group("bit") == null : parts.group("count") != null) {
      throw new UsageException("Write it like DB1,X0.3, DB1,S30.10 or DB1,INT0.10.");
    }
    int count = number(parts, qualified ? "count" : "bit", 1);
    if (count == 1
        && parts.group("area") != null
        && parts.group("bit") != null
        && BY_WIDTH.containsKey(parts.group("type"))) {
      // To nodes7 MB8.1 is one byte, and a write that was meant for bit 1 would clear the others.
      throw new UsageException("Write a bit like M8.1, and a whole byte like MB8.");
    }
    Shape shape =
        reconcile(
            new Shape(
                type,
                type.isString() ? number(parts, "bit", 0) : 0,
                count == 1 ? Shape.SINGLE : count),
            declared);
    return type == DataType.BOOL
        ? at(region(parts, false), parts, shape)
        : new Address(region(parts, false), number(parts, "offset", 0), 0, shape);
  }

  /** The type after the colon, else the tag list's, else the one that the address implies. */
  private static Shape statedShape(
      Matcher parts, @Nullable Shape declared, @Nullable DataType implied) {
    int count = number(parts, "count", Shape.SINGLE);
    if (parts.group("type") != null) {
      return reconcile(withCount(Shape.require(parts.group("type")), count), declared);
    } else if (declared != null) {
      return withCount(declared, count);
    } else if (implied == null) {
      throw new UsageException("Add a bit, a width or a type, as in M10.0, MW10 or M10:INT.");
    }
    return Shape.of(implied, count);
  }

  private static Shape withCount(Shape shape, int count) {
    if (count != Shape.SINGLE && shape.isArray() && shape.count() != count) {
      throw new UsageException("It gives two numbers of elements. Keep one.");
    }
    return count == Shape.SINGLE ? shape : shape.times(count);
  }

  /** A type column may repeat the address's own type, with or without its sizes. */
  private static Shape reconcile(Shape own, @Nullable Shape declared) {
    if (declared == null
        || declared.equals(own)
        || declared.equals(own.times(Shape.SINGLE))
        || declared.equals(Shape.of(own.type(), Shape.SINGLE))) {
      return own;
    }
    throw new UsageException(
        "It has a type of its own, and the type column gives another. Keep one.");
  }

  private static Address at(Region region, Matcher parts, Shape shape) {
    boolean bool = shape.type() == DataType.BOOL;
    int bit = number(parts, "bit", bool ? -1 : 0);
    if (bool && (bit < 0 || bit > 7)) {
      throw new UsageException("A BOOL needs a bit from 0 to 7, as in M10.3 or DB1.DBX0.3.");
    } else if (!bool && bit != 0) {
      throw new UsageException(
          "Only a BOOL can start at bit " + bit + ". Give bit 0, or that type.");
    }
    return new Address(region, number(parts, "offset", 0), bit, shape);
  }

  private static Region region(Matcher parts, boolean direct) {
    String letters = requireNonNullElse(parts.group("area"), "DB");
    Area area =
        switch (letters) {
          case "I", "E" -> direct ? Area.PERIPHERAL_INPUTS : Area.INPUTS;
          case "Q", "A" -> direct ? Area.PERIPHERAL_OUTPUTS : Area.OUTPUTS;
          case "PI", "PE" -> Area.PERIPHERAL_INPUTS;
          case "PQ", "PA" -> Area.PERIPHERAL_OUTPUTS;
          case "M" -> Area.FLAGS;
          default -> Area.DATA_BLOCK;
        };
    if (direct && (area == Area.FLAGS || area == Area.DATA_BLOCK)) {
      throw new UsageException("Only inputs and outputs take :P.");
    }
    // The V memory of a LOGO! or S7-200 is DB1.
    return area == Area.DATA_BLOCK ? Region.dataBlock(number(parts, "block", 1)) : Region.of(area);
  }

  private static int number(Matcher parts, String group, int otherwise) {
    String digits = parts.group(group);
    return digits == null ? otherwise : Integer.parseInt(digits);
  }

  static UsageException unknownSpelling() {
    return new UsageException("Write it like DB1.DBD4:REAL, DB1.DBX0.3, MW10:INT or I0.3.");
  }

  static UsageException broken(String text, UsageException why) {
    return new UsageException(
        Texts.quote(text) + " is not a valid S7 address. " + why.getMessage(), why);
  }
}
