package dev.ferrule.schema.internal.expr;

/** A mistake in an address or an expression. */
public final class SyntaxError extends RuntimeException {
  private final int index;
  private final String problem;

  public SyntaxError(int index, String problem) {
    super(problem, null, false, false);
    this.index = index;
    this.problem = problem;
  }

  /** Where in the text it is, counted from 0. */
  public int index() {
    return index;
  }

  @Override
  public String getMessage() {
    return problem;
  }
}
