package dev.ferrule.df1.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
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
  ASCII("A", 0x8E, 1),
  PID("PD", 0x93, 23),
  /** A PLC-5's outputs, which are words and not slots. */
  OUTPUT_IMAGE("O", 0x82, 1),
  INPUT_IMAGE("I", 0x83, 1),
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

  /** Whether its words and bits are numbered in octal. */
  boolean isOctal() {
    return this == OUTPUT_IMAGE || this == INPUT_IMAGE;
  }

  /** The first word's named bits, with their numbers; empty unless elements are structs. */
  Map<String, Integer> flags() {
    return numbered(
        15,
        -1,
        switch (this) {
          case TIMER -> "EN TT DN";
          case COUNTER -> "CU CD DN OV UN UA";
          case CONTROL -> "EN EU DN EM ER UL IN FD";
          case PID -> "EN - DN PV SP LL UL DB DA TF SC RG OL CM AM TM";
          default -> "-";
        });
  }

  /** A struct's named words, with their places in it. */
  Map<String, Integer> words() {
    return numbered(
        1,
        1,
        switch (this) {
          case CONTROL -> "LEN POS";
          case PID -> "- SPS KC TI TD FF MAXS MINS DB - CVH CVL LUT SPV SE CVP";
          default -> "PRE ACC";
        });
  }

  /**
   * A bit's name as a struct's member. It gets a slash if a word has the same name, as a PID's DB
   * does.
   */
  String memberFor(String flag) {
    return words().containsKey(flag) ? "/" + flag : flag;
  }

  private static Map<String, Integer> numbered(int first, int step, String names) {
    Map<String, Integer> numbered = new LinkedHashMap<>();
    int number = first;
    for (String name : names.split(" ", -1)) {
      if (!name.equals("-")) {
        numbered.put(name, number);
      }
      number += step;
    }
    return numbered;
  }

  public boolean isStruct() {
    return this == TIMER || this == COUNTER || this == CONTROL || this == PID;
  }

  @Override
  public String toString() {
    return letters;
  }
}
