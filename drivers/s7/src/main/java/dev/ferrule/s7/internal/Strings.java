package dev.ferrule.s7.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.WriteException;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Characters, and strings: a capacity, a length, then that many characters. */
public final class Strings {
  private static final String CHARSET_ADVICE = "Give it, as in charset=windows-1252.";

  private Strings() {}

  static String read(Shape shape, @Nullable Charset named, byte[] bytes, int at) {
    DataType type = shape.type();
    int capacity = capacityIn(type, bytes, at);
    int length = (int) Numbers.get(bytes, at + type.width, type.width);
    if (length > capacity) {
      throw invalid(
          "The "
              + type
              + " claims "
              + length
              + " characters in room for "
              + capacity
              + ". Check the address.");
    } else if (length > shape.capacity() || shiftsElements(shape, capacity)) {
      throw invalid(mismatch(shape, capacity));
    }
    return decode(type, named, bytes, at + headerBytes(type), length);
  }

  /** Returns how many bytes it took. */
  static int write(Shape shape, @Nullable Charset named, String text, byte[] bytes, int at) {
    DataType type = shape.type();
    byte[] characters = encode(type, named, text);
    int length = characters.length / type.width;
    if (length > shape.capacity()) {
      throw new UsageException(
          "The text has "
              + length
              + (length == text.length() ? " characters, and " : " bytes, and ")
              + type
              + "("
              + shape.capacity()
              + ") holds "
              + shape.capacity()
              + ". Shorten it.");
    }
    Numbers.put(shape.capacity(), bytes, at, type.width);
    Numbers.put(length, bytes, at + type.width, type.width);
    System.arraycopy(characters, 0, bytes, at + headerBytes(type), characters.length);
    return headerBytes(type) + characters.length;
  }

  /**
   * Copies the capacity from the PLC's own {@code header} into the encoded string at {@code at}, so
   * that a write never changes it. A capacity of 0 means that the string was never initialised, and
   * then the declared one is kept.
   *
   * @throws WriteException if the text would then overrun its variable
   */
  public static void keepCapacity(Shape shape, byte[] header, byte[] encoded, int at) {
    DataType type = shape.type();
    int capacity = capacityIn(type, header, 0);
    if (capacity == 0) {
      return;
    } else if (shiftsElements(shape, capacity)
        || Numbers.get(encoded, at + type.width, type.width) > capacity) {
      throw new WriteException(
          Outcome.NOT_SENT,
          Quality.REJECTED,
          "The text was not written. " + mismatch(shape, capacity));
    }
    Numbers.put(capacity, encoded, at, type.width);
  }

  public static int headerBytes(DataType type) {
    return 2 * type.width;
  }

  static String decode(
      DataType type, @Nullable Charset named, byte[] bytes, int at, int characters) {
    Charset charset = charset(type, named);
    String text;
    try {
      text =
          charset
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes, at, characters * type.width))
              .toString();
    } catch (CharacterCodingException e) {
      throw new DeviceException(
          Quality.INVALID,
          type.width == 1
              ? "The " + type + " is not " + charset + ". Check the address and charset=."
              : "The " + type + " is not UTF-16. Check the address.",
          e);
    }
    if (needsCharset(type, named, text)) {
      throw invalid(
          "The "
              + type
              + " has a byte from 80 to 9F, whose meaning depends on the project's code page. "
              + CHARSET_ADVICE);
    }
    return text;
  }

  static void writeCharacter(
      DataType type, @Nullable Charset named, String text, byte[] bytes, int at) {
    byte[] character = encode(type, named, text);
    if (character.length != type.width) {
      throw new UsageException(
          "A " + type + " holds one character, not " + Texts.quote(text) + ".");
    }
    System.arraycopy(character, 0, bytes, at, type.width);
  }

  private static byte[] encode(DataType type, @Nullable Charset named, String text) {
    Charset charset = charset(type, named);
    if (!charset.newEncoder().canEncode(text) || needsCharset(type, named, text)) {
      throw new UsageException(
          Texts.quote(text)
              + " has a character outside "
              + charset
              + ", which a "
              + type
              + " holds. Replace it."
              + (type.width == 1 && named == null
                  ? " Or give the project's code page, as in charset=windows-1252."
                  : ""));
    }
    return text.getBytes(charset);
  }

  private static Charset charset(DataType type, @Nullable Charset named) {
    return type.width == 1 ? requireNonNullElse(named, ISO_8859_1) : UTF_16BE;
  }

  /**
   * Whether the text has a character from 80 to 9F though no charset was named. ISO 8859-1 has only
   * control codes there, so the project must use a Windows code page.
   */
  private static boolean needsCharset(DataType type, @Nullable Charset named, String text) {
    return named == null && type.width == 1 && text.chars().anyMatch(c -> c >= 0x80 && c <= 0x9F);
  }

  private static int capacityIn(DataType type, byte[] bytes, int at) {
    return (int) Numbers.get(bytes, at, type.width);
  }

  /**
   * Whether the PLC's capacity differs from the declared one in an array, whose later elements then
   * lie at other offsets.
   */
  private static boolean shiftsElements(Shape shape, int capacity) {
    return shape.elements() > 1 && capacity != 0 && capacity != shape.capacity();
  }

  private static String mismatch(Shape shape, int capacity) {
    return "The PLC has a %1$s(%2$s) here, not a %1$s(%3$s). Correct the address or the type."
        .formatted(shape.type(), capacity, shape.capacity());
  }

  private static DeviceException invalid(String message) {
    return new DeviceException(Quality.INVALID, message);
  }
}
