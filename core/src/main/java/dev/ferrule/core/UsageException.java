package dev.ferrule.core;

/** Something that the caller gave is wrong: a URI, a file, a point's name or a value. */
public final class UsageException extends FerruleException {
  public UsageException(String message) {
    super(message, null);
  }

  public UsageException(String message, Throwable cause) {
    super(message, cause);
  }
}
