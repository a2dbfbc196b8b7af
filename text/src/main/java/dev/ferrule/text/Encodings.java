package dev.ferrule.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Tells apart the encodings in which editors and spreadsheets save text. */
final class Encodings {
  private Encodings() {}

  static String decode(String name, byte[] bytes) {
    Charset marked = markedCharset(bytes);
    try {
      return (marked == null ? UTF_8 : marked)
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes))
          .toString();
    } catch (CharacterCodingException e) {
      if (marked != null) {
        throw new InvalidFileException(
            name + ": it starts as " + marked + " text but is not. Save it again as UTF-8.", e);
      }
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** Goes by the byte order mark, or by the zero byte that UTF-16 puts beside an ASCII start. */
  private static @Nullable Charset markedCharset(byte[] bytes) {
    if (bytes.length < 2) {
      return null;
    }
    int first = bytes[0] & 0xFF;
    int second = bytes[1] & 0xFF;
    if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
      return UTF_16LE;
    }
    if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
      return UTF_16BE;
    }
    return first == 0xEF && second == 0xBB ? UTF_8 : null;
  }
}
