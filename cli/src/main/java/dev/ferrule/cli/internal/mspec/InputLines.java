package dev.ferrule.cli.internal.mspec;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.SourceFile;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;

/**
 * Standard input as it arrives, in the encodings of any file, without blank lines and {@code #}
 * comments.
 */
final class InputLines {
  private static final int MAX_LINE = 16 << 20;

  /** Keeps each byte as it is, until the whole line shows whether it is UTF-8. */
  private static final Charset UNDECIDED = StandardCharsets.ISO_8859_1;

  private InputLines() {}

  /** Hands over each line with its number. */
  static void forEach(InputStream input, BiConsumer<String, Integer> action) throws IOException {
    BufferedInputStream bytes = new BufferedInputStream(input);
    Charset charset = charsetOf(bytes);
    BufferedReader in = new BufferedReader(new InputStreamReader(bytes, charset));
    StringBuilder line = new StringBuilder();
    int number = 0;
    for (int c = 0, previous = 0; c >= 0; previous = c) {
      c = in.read();
      if (c == '\n' && previous == '\r') {
        continue;
      }
      if (c < 0 || c == '\n' || c == '\r') {
        number++;
        String text = decoded(line.toString(), charset, number).strip();
        line.setLength(0);
        if (!text.isEmpty() && !text.startsWith("#")) {
          action.accept(text, number);
        }
      } else if (line.length() == MAX_LINE) {
        throw new UsageException(
            "Line " + (number + 1) + " of the input is over 16 MiB. Give one frame a line.");
      } else {
        line.append((char) c);
      }
    }
  }

  private static String decoded(String line, Charset readAs, int number) {
    if (line.chars().allMatch(c -> c < 0x80)) {
      return line;
    }
    String name = "line " + number + " of the input";
    return (readAs.equals(UNDECIDED)
            ? SourceFile.decode(name, line.getBytes(UNDECIDED))
            : SourceFile.of(name, line))
        .text();
  }

  private static Charset charsetOf(BufferedInputStream in) throws IOException {
    in.mark(2);
    int first = in.read();
    int second = in.read();
    in.reset();
    if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return (first == 0xFE && second == 0xFF) || first == 0 ? StandardCharsets.UTF_16BE : UNDECIDED;
  }
}
