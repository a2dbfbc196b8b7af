package dev.ferrule.cli.mspec;

import dev.ferrule.core.UsageException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;

/** Standard input as it arrives, in UTF-8 or UTF-16, without blank lines and {@code #} comments. */
final class InputLines {
  private static final int MAX_LINE = 16 << 20;

  private InputLines() {}

  /** Hands over each line with its number. */
  static void forEach(InputStream input, BiConsumer<String, Integer> action) throws IOException {
    BufferedInputStream bytes = new BufferedInputStream(input);
    BufferedReader in = new BufferedReader(new InputStreamReader(bytes, charsetOf(bytes)));
    StringBuilder line = new StringBuilder();
    int number = 0;
    for (int c = 0, previous = 0; c >= 0; previous = c) {
      c = in.read();
      if (c == '\n' && previous == '\r') {
        continue;
      }
      if (c < 0 || c == '\n' || c == '\r') {
        number++;
        String text = line.toString().strip();
        line.setLength(0);
        if (!text.isEmpty() && !text.startsWith("#")) {
          action.accept(text, number);
        }
      } else if (line.length() == MAX_LINE) {
        throw new UsageException(
            "Line " + (number + 1) + " of the input is over 16 MiB. Give one frame a line.");
      } else if (c != '\uFEFF' || !line.isEmpty()) {
        line.append((char) c);
      }
    }
  }

  private static Charset charsetOf(BufferedInputStream in) throws IOException {
    in.mark(2);
    int first = in.read();
    int second = in.read();
    in.reset();
    if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return (first == 0xFE && second == 0xFF) || first == 0
        ? StandardCharsets.UTF_16BE
        : StandardCharsets.UTF_8;
  }
}
