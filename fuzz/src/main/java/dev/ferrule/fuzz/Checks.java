package dev.ferrule.fuzz;

import dev.ferrule.core.FerruleException;
import dev.ferrule.text.InvalidFileException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** What all targets demand. */
final class Checks {
  private static final Pattern JAVA_EXCEPTION =
      Pattern.compile("\\bjava\\.[a-z.]+[A-Z]\\w*(Exception|Error)\\b");

  private Checks() {}

  /** The result, or nothing after a refusal in words that are meant for a user. */
  static <T> Optional<T> unlessRefused(Supplier<T> action) {
    try {
      return Optional.of(action.get());
    } catch (FerruleException | InvalidFileException refusal) {
      requirePlainWords(refusal);
      return Optional.empty();
    }
  }

  /** As {@link #unlessRefused}, for an action without a result. */
  static boolean succeeds(Runnable action) {
    return unlessRefused(
            () -> {
              action.run();
              return true;
            })
        .isPresent();
  }

  /** A Java exception inside a refusal is a bug in disguise. */
  static void requirePlainWords(RuntimeException refusal) {
    if (!isPlain(String.valueOf(refusal.getMessage()))) {
      throw new AssertionError("A refusal shows a Java exception", refusal);
    }
  }

  static boolean isPlain(String message) {
    return !JAVA_EXCEPTION.matcher(message).find();
  }

  static void requireEqual(String what, Object expected, Object actual) {
    if (!expected.equals(actual)) {
      throw new AssertionError(what + ": expected " + expected + ", but got " + actual);
    }
  }
}
