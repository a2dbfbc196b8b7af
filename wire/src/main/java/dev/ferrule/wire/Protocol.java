package dev.ferrule.wire;

/**
 * A spec's types by name. A {@code STATIC_CALL} function receives it by declaring it as its first
 * parameter, and so works with generated and interpreted messages alike.
 */
public interface Protocol {
  /**
   * Parses a type at the reader's position.
   *
   * @throws DecodeException if the input is short or wrong
   */
  Message parse(String type, BitReader in, Object... arguments);

  /** The value of an enum that {@code rawValue} stands for, whether known or not. */
  EnumValue enumValue(String type, Object rawValue);

  /** An enum's entry by its name. */
  EnumValue entry(String type, String name);
}
