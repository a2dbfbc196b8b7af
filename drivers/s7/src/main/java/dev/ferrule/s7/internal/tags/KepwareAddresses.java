package dev.ferrule.s7.internal.tags;

import dev.ferrule.core.UsageException;
import dev.ferrule.s7.internal.Address;
import dev.ferrule.s7.internal.Shape;
import dev.ferrule.tables.internal.Addressing;
import dev.ferrule.text.internal.Texts;
import java.lang.annotation.Target;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Addresses and types as Kepware's Siemens driver spells them. */
final class KepwareAddresses implements Addressing<Address> {
  /**
   * Kepware's types as Siemens names them. Char is a signed byte, and Default is whatever the
   * address implies.
   */
  private static final Map<String, String> TYPES =
      Map.of(
          "BOOLEAN", "BOOL", "SHORT", "INT", "LONG", "DINT", "LLONG", "LINT", "QWORD", "LWORD",
          "FLOAT", "REAL", "DOUBLE", "LREAL", "CHAR", "SINT", "DEFAULT", "");

  /** DB1,REAL4 and DB1.INT2, and DB1,STRING6.20 for twenty characters. */
  private static final Pattern TYPED =
      Pattern.compile(
          "(?i)(?:(DB\\d+)[.,]|([IEQAM]))(X|B|BYTE|C|CHAR|W|WORD|I|INT|D|DWORD|DI|DINT|REAL|STRING)(\\d{1,9})(?:\\.(\\d{1,9}))?");

  private static final Map<String, String> SHORT_FORMS =
      Map.of(
          "X", "BOOL", "B", "BYTE", "C", "SINT", "CHAR", "SINT", "W", "WORD", "I", "INT", "D",
          "DWORD", "DI", "DINT");

  private final Addressing<Address> siemens;

  KepwareAddresses(Addressing<Address> siemens) {
    this.siemens = siemens;
  }

  @Override
  public Target<Address> resolve(String address, String type) {
    String declared = translated(type);
    Matcher parts = TYPED.matcher(address);
    if (!parts.matches()) {
      return siemens.resolve(address, declared);
    }
    String form = parts.group(3).toUpperCase(Locale.ROOT);
    String own = SHORT_FORMS.getOrDefault(form, form);
    String area = parts.group(1) == null ? parts.group(2) : parts.group(1) + ".DB";
    if (own.equals("STRING") && parts.group(5) != null) {
      return siemens.resolve(area + "B" + parts.group(4), "STRING[" + parts.group(5) + "]");
    } else if (parts.group(5) != null) {
      // The bits of a word count from its second byte, which is the low one.
      int bit = Integer.parseInt(parts.group(5));
      int width = own.equals("BOOL") ? 1 : Shape.require(own).width();
      if (bit >= width * Byte.SIZE) {
        throw new UsageException(
            Texts.quote(address)
                + " has no such bit. Give one from 0 to "
                + (width * Byte.SIZE - 1)
                + ".");
      }
      return siemens.resolve(
          area
              + "X"
              + (Integer.parseInt(parts.group(4)) + width - 1 - bit / Byte.SIZE)
              + "."
              + bit % Byte.SIZE,
          declared);
    } else if (!declared.isEmpty()
        && Shape.require(declared).width() != Shape.require(own).width()) {
      throw new UsageException(
          Texts.quote(address)
              + " and the type "
              + Texts.quote(type)
              + " are of different widths. Correct one.");
    }
    return siemens.resolve(area + "B" + parts.group(4), declared.isEmpty() ? own : declared);
  }

  @Override
  public boolean knowsType(String type) {
    return translated(type).isEmpty() || siemens.knowsType(translated(type));
  }

  private static String translated(String type) {
    return TYPES.getOrDefault(type.toUpperCase(Locale.ROOT), type);
  }
}
