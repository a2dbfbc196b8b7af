package dev.ferrule.df1.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads addresses as RSLogix 500 and RSLogix 5 spell them, in any case. */
public final class Addresses {
  /** The highest file, element and unprotected address that a message can carry. */
  public static final int MAX_INDEX = 0xFFFF;

  private static final int MAX_LIST = 16_384;
  private static final Pattern START =
      Pattern.compile("(ST|PD|[OISBTCRNFLUA])(\\d{0,6})([:/].*)", Pattern.DOTALL);
  private static final Pattern FILE = Pattern.compile("(ST|PD|[OISBTCRNFLA])(\\d{1,6})");
  private static final Pattern REST =
      Pattern.compile(
          "(?::(?<element>\\d{1,6})(?:\\.(?<sub>\\w{1,6}))?)?(?:/(?<bit>\\w{1,7}))?(?:\\[(?<count>\\d{1,6})])?");

  private final String text;

  private final Family family;

  private Addresses(String text, Family family) {
    this.text = text;
    this.family = family;
  }

  /**
   * Gives nothing if the text does not start like an address.
   *
   * @throws UsageException if it does, but has a mistake
   */
  public static Optional<Address> parse(String text, Family family) {
    Matcher start = START.matcher(text.strip().toUpperCase(Locale.ROOT));
    return start.matches()
        ? Optional.of(new Addresses(text, family).address(start))
        : Optional.empty();
  }

  public static Address require(String text) {
    return require(text, Family.SLC);
  }

  public static Address require(String text, Family family) {
    return parse(text, family).orElseThrow(() -> new Addresses(text, family).malformed());
  }

  /** A file's name, such as {@code N7}. */
  public static DataFile file(String name, Family family) {
    Matcher matcher = FILE.matcher(name.toUpperCase(Locale.ROOT));
    if (!matcher.matches()) {
      throw new UsageException(
          Texts.quote(name) + " is not a data file. Give its letter and number, as in N10 or ST9.");
    }
    return new Addresses(name, family).file(matcher.group(1), matcher.group(2));
  }

  private Address address(Matcher start) {
    DataFile file = file(start.group(1), start.group(2));
    FileType type = file.type();
    Matcher rest = REST.matcher(start.group(3));
    if (!rest.matches() || (rest.group("element") == null && type != FileType.BIT)) {
      throw malformed();
    }
    int element =
        rest.group("element") == null
            ? 0
            : number(decimal(type, rest.group("element")), "element", 0, MAX_INDEX);
    int count =
        rest.group("count") == null ? 0 : number(rest.group("count"), "length", 1, MAX_LIST);
    int first = element * type.elementWords();
    String sub = rest.group("sub");
    String bit = rest.group("bit");
    if (type.isStruct()
        && sub != null
        && bit == null
        && type.flags().containsKey(sub)
        && !type.words().containsKey(sub)) {
      bit = sub;
      sub = null;
    }
    int word = first + (sub == null ? 0 : subElement(type, sub));
    Address address;
    if (bit == null) {
      address = new Address(file, word, Address.NO_BIT, item(type, sub != null), count);
    } else {
      int position = bit(type, bit, rest.group("element") == null, sub != null);
      address =
          new Address(
              file, word + position / Short.SIZE, position % Short.SIZE, Item.BOOLEAN, count);
    }
    int limit = (type.hasSlots() ? element + 1 : MAX_INDEX + 1) * type.elementWords();
    if (address.endWord() > limit) {
      throw wrong("It runs past the end of any " + (type.hasSlots() ? "slot." : "file."));
    }
    return address;
  }

  private DataFile file(String letters, String digits) {
    FileType type = FileType.withLetters(letters).orElseThrow();
    int implied = List.of(FileType.OUTPUT, FileType.INPUT, FileType.STATUS).indexOf(type);
    if (family == Family.PLC5) {
      type = onPlc5(type);
    }
    if (type == FileType.UNPROTECTED) {
      if (!digits.isEmpty()) {
        throw wrong("The unprotected area has no file number. Write it like U:17.");
      }
      return new DataFile(type, 0);
    } else if (implied >= 0) {
      return new DataFile(
          type, digits.isEmpty() ? implied : number(digits, "file", implied, implied));
    } else if (digits.isEmpty()) {
      throw wrong("It needs a file number, as in N7:0.");
    }
    return new DataFile(type, number(digits, "file", 0, MAX_INDEX));
  }

  private FileType onPlc5(FileType type) {
    return switch (type) {
      case OUTPUT -> FileType.OUTPUT_IMAGE;
      case INPUT -> FileType.INPUT_IMAGE;
      case LONG -> throw wrong("A PLC-5 has no such files.");
      case ASCII, PID ->
          throw wrong(
              "A PLC-5 lays these files out in its own way, which is not supported. Have its program copy the values to an N or F file.");
      default -> type;
    };
  }

  private String decimal(FileType type, String digits) {
    if (!type.isOctal()) {
      return digits;
    } else if (!digits.matches("[0-7]+")) {
      throw wrong("A PLC-5 numbers its inputs and outputs in octal, as in I:012/17.");
    }
    return String.valueOf(Integer.parseInt(digits, 8));
  }

  private int subElement(FileType type, String sub) {
    if (type.hasSlots()) {
      return number(sub, "word", 0, FileType.SLOT_WORDS - 1);
    } else if (type == FileType.STRING && sub.equals("LEN")) {
      return 0;
    } else if (!type.isStruct()) {
      throw wrong(
          "Its elements have no part "
              + Texts.quote(sub)
              + ". A bit is written with a slash, as in N7:0/5.");
    }
    Integer named = type.words().get(sub);
    return named != null ? named : member(type, sub, type.elementWords() - 1);
  }

  /**
   * The bit's number. It may be above 15 and lie in a later word, as in B3/40, in a long, or in a
   * slot.
   */
  private int bit(FileType type, String bit, boolean fromFileStart, boolean ofSubElement) {
    if (type == FileType.FLOAT || type == FileType.STRING) {
      throw wrong("Floats and strings have no bits to address.");
    } else if (type.isStruct() && !ofSubElement) {
      Integer named = type.flags().get(bit);
      return named != null ? named : member(type, bit, Short.SIZE - 1);
    }
    int words =
        type == FileType.LONG || (type.hasSlots() && !ofSubElement) ? type.elementWords() : 1;
    return number(
        decimal(type, bit), "bit", 0, (fromFileStart ? MAX_INDEX + 1 : words) * Short.SIZE - 1);
  }

  private int member(FileType type, String name, int maxNumber) {
    if (!name.matches("\\d+")) {
      throw wrong(
          "Its elements have "
              + String.join(", ", type.words().keySet())
              + " and the bits "
              + String.join(", ", type.flags().keySet())
              + ".");
    }
    return number(name, "part", 0, maxNumber);
  }

  private static Item item(FileType type, boolean subElement) {
    return switch (type) {
      case BIT -> Item.UNSIGNED_WORD;
      case FLOAT -> Item.FLOAT;
      case LONG -> Item.LONG;
      case STRING -> subElement ? Item.SIGNED_WORD : Item.STRING;
      case TIMER, COUNTER, CONTROL -> subElement ? Item.SIGNED_WORD : Item.STRUCT;
      case PID -> subElement ? Item.SIGNED_WORD : Item.PID;
      case ASCII -> Item.CHARACTERS;
      default -> Item.SIGNED_WORD;
    };
  }

  private int number(String digits, String what, int min, int max) {
    if (!digits.matches("\\d+")
        || Integer.parseInt(digits) < min
        || Integer.parseInt(digits) > max) {
      throw wrong(
          "Its "
              + what
              + " must be "
              + (min == max ? min + "." : "from " + min + " to " + max + "."));
    }
    return Integer.parseInt(digits);
  }

  private UsageException malformed() {
    return wrong("Write it like N7:0, F8:1, B3:0/5, T4:0.ACC or N7:0[20].");
  }

  private UsageException wrong(String advice) {
    return new UsageException(Texts.quote(text) + " is not a DF1 address. " + advice);
  }
}
