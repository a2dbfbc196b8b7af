package dev.ferrule.wire.codec;

import dev.ferrule.wire.Nullable;

/** An expression has no value. The codec around it adds the field and the position. */
public final class ExpressionException extends RuntimeException {
  public ExpressionException(String message) {
    this(message, null);
  }

  public ExpressionException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
