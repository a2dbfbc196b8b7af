package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Problems;

/** Gives up on one bracket or expression; the parser reports it and reads on after that. */
final class SyntaxError extends RuntimeException {
  private final Location at;
  private final String problem;

  SyntaxError(Location at, String problem) {
    super(problem, null, false, false);
    this.at = at;
    this.problem = problem;
  }

  void reportTo(Problems problems) {
    problems.error(at, problem);
  }
}
