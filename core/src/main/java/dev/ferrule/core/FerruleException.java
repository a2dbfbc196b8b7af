package dev.ferrule.core;

import org.jspecify.annotations.Nullable;

/** The base of Ferrule's errors. The message says what went wrong and what to do next. */
public abstract class FerruleException extends RuntimeException {
  FerruleException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
