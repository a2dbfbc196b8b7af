package dev.ferrule.df1.internal;

import dev.ferrule.df1.internal.frames.Index;
import dev.ferrule.df1.internal.frames.Place;

/** A numbered file, seen as a row of 16-bit words. */
public record DataFile(FileType type, int number) {
  private static final int ESCAPE = 0xFF;

  /** The place of a word, as a typed command names it. */
  public Place place(int word) {
    return new Place(
        index(number),
        type.code(),
        index(word / type.elementWords()),
        index(word % type.elementWords()));
  }

  private static Index index(int value) {
    return value < ESCAPE ? new Index(value, null) : new Index(ESCAPE, value);
  }

  @Override
  public String toString() {
    return type.toString() + number;
  }
}
