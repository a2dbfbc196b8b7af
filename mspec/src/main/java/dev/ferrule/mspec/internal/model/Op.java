package dev.ferrule.mspec.internal.model;

/** What an {@link Expr.Apply} does with its operands. */
public enum Op {
  NOT,
  NEGATE,
  IS_NULL,
  /** From one type of number to another. */
  CONVERT,
  /** A {@code uint 64} as a count, which is never negative. */
  SATURATE,
  TO_TEXT,
  /** From a function's result to the type wanted. */
  FROM_DYNAMIC,
  ENUM_VALUE,
  ENUM_OF,
  /** To a case; null stays null. */
  CAST,
  /** An array and an index. */
  INDEX,
  /** 0 for null, as are the next two. */
  COUNT,
  STR_LEN,
  ARRAY_BITS,
  CEIL,
  /** The length of a message. */
  BITS,
  /** Bits to bytes, rounded up. */
  TO_BYTES,
  /** The length of the message at hand. */
  OWN_BITS,
  THIS,
  /** Bits since the mark that is its operand. */
  BITS_SINCE,
  LAST_ITEM,
  CUR_ITEM,
  AT_END,
  REMAINING_BYTES,
  /** The reader or the writer. */
  BUFFER
}
