package dev.ferrule.schema.internal.expr;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a device keeps text in registers.
 *
 * @param trim whether spaces at either end are padding, to be dropped on reading
 * @param padding what fills the registers after a shorter text on writing
 */
public record TextFormat(
    Charset charset, BytePosition bytePosition, boolean trim, Padding padding) {
  /** What {@code utf8} does by itself. */
  public static final TextFormat PLAIN =
      new TextFormat(UTF_8, BytePosition.BOTH, false, Padding.NUL);

  /** Which bytes of each register hold text. */
  public enum BytePosition {
    BOTH,
    HIGH,
    LOW;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What follows a text that is shorter than its registers. */
  public enum Padding {
    NUL,
    SPACE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The text up to the first NUL, or null if the bytes are not text. */
  @Nullable String decode(byte[] registers) {
    byte[] bytes = bytePosition == BytePosition.BOTH ? registers : gather(registers);
    String text = isWide() ? decodeStrictly(bytes) : decodeNarrow(bytes);
    return trim && text != null ? text.strip() : text;
  }

  /**
   * Exactly {@code count} registers' bytes.
   *
   * @throws UsageException if the text is too long, or has a character that cannot be stored
   */
  public byte[] encode(String text, int count) {
    if (text.indexOf('\0') >= 0 || !charset.newEncoder().canEncode(text)) {
      throw new UsageException(
          Texts.quote(text) + " has a NUL or a character that " + charset + " lacks. Replace it.");
    }
    ByteBuffer bytes = ByteBuffer.allocate(bytePosition == BytePosition.BOTH ? 2 * count : count);
    byte[] encoded = text.getBytes(charset);
    if (encoded.length > bytes.capacity()) {
      throw new UsageException(
          "%s takes %s bytes, but there is room for %s. Shorten it."
              .formatted(Texts.quote(text), encoded.length, bytes.capacity()));
    }
    byte[] filler = (padding == Padding.SPACE ? " " : "\0").getBytes(charset);
    bytes.put(encoded);
    while (bytes.remaining() >= filler.length) {
      bytes.put(filler);
    }
    return bytePosition == BytePosition.BOTH ? bytes.array() : scatter(bytes.array());
  }

  private boolean isWide() {
    return charset.equals(UTF_16BE) || charset.equals(UTF_16LE);
  }

  private @Nullable String decodeNarrow(byte[] bytes) {
    int ascii = 0;
    while (ascii < bytes.length && bytes[ascii] > 0) {
      ascii++;
    }
    boolean plain = ascii == bytes.length || bytes[ascii] == 0;
    return plain ? new String(bytes, 0, ascii, charset) : decodeStrictly(bytes);
  }

  private @Nullable String decodeStrictly(byte[] bytes) {
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean malformed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
    String text = chars.flip().toString();
    int nul = text.indexOf('\0');
    if (nul >= 0 || !malformed) {
      return nul >= 0 ? text.substring(0, nul) : text;
    }
    // The language ends UTF-8 at a malformed byte, unless its very first sequence breaks off.
    int first = bytes[0] & 0xFF;
    boolean brokenOff = text.isEmpty() && first >= 0xC0 && first < 0xF8;
    return charset.equals(UTF_8) && !brokenOff ? text : null;
  }

  private byte[] gather(byte[] registers) {
    byte[] bytes = new byte[registers.length / 2];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = registers[indexOf(i)];
    }
    return bytes;
  }

  private byte[] scatter(byte[] bytes) {
    byte[] registers = new byte[2 * bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      registers[indexOf(i)] = bytes[i];
    }
    return registers;
  }

  private int indexOf(int register) {
    return 2 * register + (bytePosition == BytePosition.LOW ? 1 : 0);
  }
}
