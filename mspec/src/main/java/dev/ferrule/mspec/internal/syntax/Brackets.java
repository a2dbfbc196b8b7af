package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Problems;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** Nests tokens by their square brackets, and uses indentation to place any that are missing. */
final class Brackets {
  private static final int MAX_DEPTH = 64;
  private static final Set<String> ROOT_WORDS = Set.of("type", "discriminatedType", "dataIo");

  private record Open(Location at, List<Item> items) {}

  private final Problems problems;
  private final List<Item> roots = new ArrayList<>();
  private final Deque<Open> open = new ArrayDeque<>();

  private Brackets(Problems problems) {
    this.problems = problems;
  }

  static List<Item> nest(List<Token> tokens, Problems problems) {
    Brackets brackets = new Brackets(problems);
    // Each declaration is repaired alone, so that loose indentation elsewhere takes no blame.
    int start = 0;
    for (int i = 1; i <= tokens.size(); i++) {
      if (i == tokens.size() || startsDeclaration(tokens, i)) {
        brackets.add(tokens.subList(start, i));
        start = i;
      }
    }
    return brackets.roots;
  }

  private static boolean startsDeclaration(List<Token> tokens, int i) {
    if (!tokens.get(i).is("[") || i + 2 >= tokens.size()) {
      return false;
    }
    Token word = tokens.get(i + 1);
    return word.kind() == Token.Kind.WORD
        && ROOT_WORDS.contains(word.text())
        && !tokens.get(i + 2).is("]");
  }

  private void add(List<Token> tokens) {
    int missing = tokens.stream().mapToInt(t -> t.is("[") ? 1 : t.is("]") ? -1 : 0).sum();
    Token previous = tokens.get(0);
    for (Token token : tokens) {
      while (missing > 0 && !open.isEmpty() && endsOpenBracket(token, previous)) {
        closeMissing(previous);
        missing--;
      }
      if (token.is("[")) {
        if (open.size() == MAX_DEPTH) {
          throw new InvalidFileException(
              token.at(), "Brackets nest deeper than " + MAX_DEPTH + ". Split this into types.");
        }
        open.push(new Open(token.at(), new ArrayList<>()));
      } else if (!token.is("]")) {
        current().add(token);
      } else if (open.isEmpty()) {
        problems.error(token.at(), "This ] closes nothing. Remove it, or an earlier one.");
      } else {
        close(token.at());
      }
      previous = token;
    }
    while (!open.isEmpty()) {
      closeMissing(previous);
    }
  }

  private boolean endsOpenBracket(Token token, Token previous) {
    int indent = open.element().at().column();
    int column = token.at().column();
    return token.at().line() > previous.at().line()
        && ((token.is("[") && column <= indent) || (token.is("]") && column < indent));
  }

  private void closeMissing(Token last) {
    problems.error(
        open.element().at(),
        "This [ is never closed. Its ] probably belongs after line " + last.at().line() + ".");
    close(last.at().file().at(last.end()));
  }

  private void close(Location end) {
    Open closed = open.pop();
    current().add(new Item.Group(closed.at(), closed.items(), end));
  }

  private List<Item> current() {
    return open.isEmpty() ? roots : open.element().items();
  }
}
