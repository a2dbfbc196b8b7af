package dev.ferrule.mspec.internal.model;

/** The types that a spec does not declare. */
public enum Primitive implements Type {
  BOOL("a bit"),
  INT("an integer"),
  LONG("an integer"),
  /** {@code uint 64}, held in a long. */
  ULONG("an integer"),
  FLOAT("a float"),
  DOUBLE("a float"),
  TEXT("a string"),
  BYTES("an array of bytes"),
  /** True for little-endian. */
  ORDER("a byte order"),
  NULL("null"),
  /** What a function takes or returns. */
  DYNAMIC("a function's value"),
  /** The type of what has been reported, which fits everywhere. */
  ERROR("an error");

  private final String description;

  Primitive(String description) {
    this.description = description;
  }

  @Override
  public String toString() {
    return description;
  }
}
