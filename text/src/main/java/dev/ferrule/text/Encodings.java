package dev.ferrule.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells apart the encodings in which editors and spreadsheets save text. */
final class Encodings {
  /** The bytes of an accented letter, a degree sign or the like in UTF-8. */
  private static final Pattern UTF_8_LETTER = Pattern.compile("[\\xC2\\xC3][\\x80-\\xBF]");

  /** Western words never have so many different accented letters in a row; other scripts do. */
  private static final Pattern OTHER_SCRIPT = Pattern.compile("(?:([\\xA1-\\xFF])(?!\\1)){5}");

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
      String text = new String(bytes, Charset.forName("windows-1252"));
      if (text.indexOf(0) < 0) {
        requireNoUtf8(name, bytes);
        requireWestern(SourceFile.of(name, text));
      }
      return text;
    }
  }

  /** One stray byte makes a UTF-8 file pass for Windows-1252, which would garble its names. */
  private static void requireNoUtf8(String name, byte[] bytes) {
    SourceFile asUtf8 = SourceFile.of(name, new String(bytes, UTF_8));
    if (UTF_8_LETTER.matcher(new String(bytes, ISO_8859_1)).find()) {
      throw new InvalidFileException(
          asUtf8.at(asUtf8.text().indexOf('\uFFFD')),
          "This character is not UTF-8, as others in the file are. Retype it and save as UTF-8.");
    }
  }

  private static void requireWestern(SourceFile file) {
    Matcher garbled = OTHER_SCRIPT.matcher(file.text());
    if (garbled.find()) {
      throw new InvalidFileException(
          file.at(garbled.start()),
          "This text is in a code page that the file does not name. Save it as UTF-8.");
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
