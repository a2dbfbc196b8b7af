package dev.ferrule.df1.internal;

import dev.ferrule.core.Access;
import dev.ferrule.core.Type;

/**
 * One value, or a list of like ones, in a data file.
 *
 * @param word where the first item starts, in words from the start of the file
 * @param bit for booleans, the first one's bit in that word
 * @param count how many items a list has; 0 for a single value
 */
public record Address(DataFile file, int word, int bit, Item item, int count) {
  public static final int NO_BIT = -1;

  public boolean isList() {
    return count > 0;
  }

  public int items() {
    return Math.max(1, count);
  }

  public Type type() {
    Type single = item.type(file.type());
    return isList() ? new Type.Array(single, count) : single;
  }

  /**
   * Three things are read-only. A bit of the unprotected area: no command changes just one. A
   * string's length: written alone, it would corrupt the string. A whole PID element: it holds the
   * state of a running loop.
   */
  public Access access() {
    boolean readOnly =
        (file.type() == FileType.UNPROTECTED && item == Item.BOOLEAN)
            || (file.type() == FileType.STRING && item != Item.STRING)
            || item == Item.PID;
    return readOnly ? Access.READ : Access.READ_WRITE;
  }

  /** The word after the last that it touches. */
  public int endWord() {
    return wordOf(items() - 1) + item.words();
  }

  /**
   * A list of a struct's member takes that member of each element; any other list is contiguous.
   */
  int wordOf(int index) {
    if (file.type().isStruct() || file.type() == FileType.STRING) {
      return word + index * file.type().elementWords();
    }
    return item == Item.BOOLEAN ? word + (bit + index) / Short.SIZE : word + index * item.words();
  }

  int bitOf(int index) {
    return file.type().isStruct() ? bit : (bit + index) % Short.SIZE;
  }

  Address as(Item other) {
    return new Address(file, word, bit, other, count);
  }
}
