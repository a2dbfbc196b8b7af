package dev.ferrule.text;

import dev.ferrule.text.internal.Problems;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file cannot be read, or has mistakes. The message is ready to be shown to its author. */
public final class InvalidFileException extends RuntimeException {
  private final List<Problem> problems;

  /** For a fault of the file as a whole; the message starts with the file's name. */
  public InvalidFileException(String message) {
    this(message, null);
  }

  public InvalidFileException(String message, @Nullable Throwable cause) {
    super(message, cause);
    this.problems = List.of();
  }

  public InvalidFileException(Location location, String message) {
    this(List.of(new Problem(Problem.Severity.ERROR, location, message)));
  }

  /** For mistakes in file order. */
  public InvalidFileException(List<Problem> problems) {
    super(Problems.describe(problems));
    this.problems = problems;
  }

  /** The mistakes in file order; empty when the fault has no place in the file. */
  public List<Problem> problems() {
    return problems;
  }
}
