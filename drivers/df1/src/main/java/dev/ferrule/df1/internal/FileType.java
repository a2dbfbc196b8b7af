package dev.ferrule.df1.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The kinds of data file, each with its letters, its code on the wire and its element's layout. */
public enum FileType {
  OUTPUT("O", 0x8B, FileType.SLOT_WORDS),
  INPUT("I", 0x8C, FileType.SLOT_WORDS),
  STATUS("S", 0x84, 1),
  BIT("B", 0x85, 1),
  TIMER("T", 0x86, 3),
  COUNTER("C", 0x87, 3),
  CONTROL("R", 0x88, 3),
  INTEGER("N", 0x89, 1),
  FLOAT("F", 0x8A, 2),
  STRING("ST", 0x8D, 42),
  LONG("L", 0x91, 2),
  /** Not a file, but the area that unprotected commands reach. */
  UNPROTECTED("U", 0, 1);

  /** The most words that a slot can have. */
  static final int SLOT_WORDS = 256;

  private final String letters;
  private final int code;
  private final int elementWords;

  FileType(String letters, int code, int elementWords) {
    this.letters = letters;
    this.code = code;
    this.elementWords = elementWords;
  }

  static Optional<FileType> withLetters(String letters) {
    return Arrays.stream(values()).filter(type -> type.letters.equals(letters)).findFirst();
  }

  public int code() {
    return code;
  }

  public int elementWords() {
    return elementWords;
  }

  /** Whether an element is a slot, whose length only the processor knows. */
  public boolean hasSlots() {
    return this == OUTPUT || this == INPUT;
  }

  /** The names of the first word's bits from bit 15 down; empty unless elements are structs. */
  List<String> flags() {
    return switch (this) {
      case TIMER -> List.of("EN", "TT", "DN");
      case COUNTER -> List.of("CU", "CD", "DN", "OV", "UN", "UA");
      case CONTROL -> List.of("EN", "EU", "DN", "EM", "ER", "UL", "IN", "FD");
      default -> List.of();
    };
  }

  /** The names of a struct's second and third word. */
  List<String> words() {
    return this == CONTROL ? List.of("LEN", "POS") : List.of("PRE", "ACC");
  }

  public boolean isStruct() {
    return !flags().isEmpty();
  }

  @Override
  public String toString() {
    return letters;
  }
}
