package dev.ferrule.wire;

/** A value of an MSpec enum: one of its entries, or one that the spec does not list. */
public interface EnumValue {
  /** Whether the spec lists this value. */
  boolean isKnown();

  /** The entry's name, or for an unknown value that value as text. */
  String name();

  /** The value on the wire: a {@link Long}, a {@link Boolean} or a {@link String}. */
  Object rawValue();

  /** The value of the same enum that {@code rawValue} stands for. */
  EnumValue withValue(Object rawValue);
}
