package dev.ferrule.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The text of a file that a person wrote, with line ends normalized to {@code \n}. */
public final class SourceFile {
  /** The largest file that {@link #read} takes. */
  public static final int MAX_BYTES = 16 * 1024 * 1024;

  private final String name;
  private final String text;
  private final int[] lineStarts;

  private SourceFile(String name, String text) {
    this.name = name;
    this.text = text;
    this.lineStarts =
        IntStream.rangeClosed(0, text.length())
            .filter(i -> i == 0 || text.charAt(i - 1) == '\n')
            .toArray();
  }

  /** Wraps text that is already in memory; {@code name} stands for it in messages. */
  public static SourceFile of(String name, String text) {
    String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
    return new SourceFile(name, unmarked.replace("\r\n", "\n").replace('\r', '\n'));
  }

  /** Decodes bytes as UTF-8, UTF-16 or, where they are neither, Windows-1252. */
  public static SourceFile decode(String name, byte[] bytes) {
    return of(name, Encodings.decode(name, bytes));
  }

  /**
   * Reads and {@linkplain #decode decodes} a file.
   *
   * @throws InvalidFileException if it is missing, unreadable or larger than {@link #MAX_BYTES}
   */
  public static SourceFile read(Path path) {
    return decode(path.toString(), readBytes(path));
  }

  /** Reads a file's bytes with the limit and the errors of {@link #read}. */
  public static byte[] readBytes(Path path) {
    if (Files.isDirectory(path)) {
      throw new InvalidFileException(path + ": this is a folder. Name a file in it.");
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new InvalidFileException(
            path + ": the file is over the limit of " + (MAX_BYTES >> 20) + " MiB. Split it.");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new InvalidFileException(
          path + ": no such file. Check the path; it resolves to " + path.toAbsolutePath(), e);
    } catch (AccessDeniedException e) {
      throw new InvalidFileException(path + ": no permission to read it. Check its owner.", e);
    } catch (IOException e) {
      throw new InvalidFileException(path + ": cannot be read: " + e.getMessage(), e);
    }
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  /** The place of the character at {@code offset} in {@link #text}. */
  public Location at(int offset) {
    return new Location(this, Math.max(0, Math.min(offset, text.length())));
  }

  /** The place of a line and column, both counted from 1. */
  public Location at(int line, int column) {
    return at(lineStarts[Math.max(1, Math.min(line, lineStarts.length)) - 1] + column - 1);
  }

  int lineOf(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  int startOf(int line) {
    return lineStarts[line - 1];
  }

  int endOf(int line) {
    return line < lineStarts.length ? lineStarts[line] - 1 : text.length();
  }
}
