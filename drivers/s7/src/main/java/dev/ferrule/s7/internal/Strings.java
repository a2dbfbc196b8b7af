package dev.ferrule.s7.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.WriteException;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Characters, and strings: a capacity, a length, then that many characters. */
public final class Strings {
  private Strings() {}

  static String read(Shape shape, byte[] bytes, int at) {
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
    return decode(type, bytes, at + headerBytes(type), length);
  }

  /** Returns how many bytes it took. */
  static int write(Shape shape, String text, byte[] bytes, int at) {
    DataType type = shape.type();
    byte[] characters = encode(type, text);
    if (text.length() > shape.capacity()) {
      throw new UsageException(
          "The text has "
              + text.length()
              + " characters, and "
              + type
              + "("
              + shape.capacity()
              + ") holds "
              + shape.capacity()
              + ". Shorten it.");
    }
    Numbers.put(shape.capacity(), bytes, at, type.width);
    Numbers.put(text.length(), bytes, at + type.width, type.width);
    System.arraycopy(characters, 0, bytes, at + headerBytes(type), characters.length);
    return headerBytes(type) + characters.length;
  }

  /**
   * Gives the encoded string at {@code at} the capacity in the PLC's own {@code header}. A capacity
   * of 0 is memory that nothing has used yet, and there the declared one stands.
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

  static String decode(DataType type, byte[] bytes, int at, int characters) {
    try {
      return charset(type)
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, at, characters * type.width))
          .toString();
    } catch (CharacterCodingException e) {
      throw new DeviceException(
          Quality.INVALID, "The " + type + " is not UTF-16. Check the address.", e);
    }
  }

  static long character(DataType type, String text) {
    if (text.length() != 1) {
      throw new UsageException(
          "A " + type + " holds one character, not " + Texts.quote(text) + ".");
    }
    return Numbers.get(encode(type, text), 0, type.width);
  }

  private static byte[] encode(DataType type, String text) {
    Charset charset = charset(type);
    if (!charset.newEncoder().canEncode(text)) {
      throw new UsageException(
          Texts.quote(text)
              + " has a character outside "
              + charset
              + ", which a "
              + type
              + " holds. Replace it.");
    }
    return text.getBytes(charset);
  }

  private static Charset charset(DataType type) {
    return type.width == 1 ? ISO_8859_1 : UTF_16BE;
  }

  private static int capacityIn(DataType type, byte[] bytes, int at) {
    return (int) Numbers.get(bytes, at, type.width);
  }

  /** In an array, another capacity puts the later elements elsewhere. */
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
