package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.mspec.internal.syntax.Token.Kind;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Steps through what one pair of brackets or quotes holds. */
final class Cursor {
  private final List<? extends Item> items;
  private final Location end;
  private int index;

  Cursor(Item.Group group) {
    this(group.items(), group.end());
  }

  Cursor(List<? extends Item> items, Location end) {
    this.items = items;
    this.end = end;
  }

  boolean atEnd() {
    return index == items.size();
  }

  Location at() {
    return atEnd() ? end : items.get(index).at();
  }

  @Nullable Item ahead(int distance) {
    return index + distance < items.size() ? items.get(index + distance) : null;
  }

  boolean sees(Kind kind) {
    return ahead(0) instanceof Token token && token.kind() == kind;
  }

  boolean sees(String text, int distance) {
    return ahead(distance) instanceof Token token && token.is(text);
  }

  boolean seesGroup() {
    return ahead(0) instanceof Item.Group;
  }

  boolean seesAttribute() {
    return sees(Kind.WORD) && sees("=", 1);
  }

  boolean accept(String text) {
    boolean found = sees(text, 0);
    index += found ? 1 : 0;
    return found;
  }

  void expect(String text) {
    if (!accept(text)) {
      throw expected("'" + text + "'");
    }
  }

  void expectEnd(String what) {
    if (!atEnd()) {
      throw expected("the end of " + what);
    }
  }

  Token token(String what) {
    if (!(ahead(0) instanceof Token token)) {
      throw expected(what);
    }
    index++;
    return token;
  }

  Item.Group group(String what) {
    if (!(ahead(0) instanceof Item.Group group)) {
      throw expected(what);
    }
    index++;
    return group;
  }

  /** A name, bare or in single quotes. */
  Name name(String what) {
    if (ahead(0) instanceof Token token && isName(token)) {
      index++;
      return new Name(token.text(), token.at());
    }
    throw expected(what);
  }

  static boolean isName(Token token) {
    String text = token.text();
    return (token.kind() == Kind.WORD || token.kind() == Kind.QUOTED)
        && !text.isEmpty()
        && !Character.isDigit(text.charAt(0))
        && text.chars().allMatch(Lexer::isWordPart);
  }

  /** One or more of something, with commas between. */
  <T> List<T> separated(Supplier<T> element) {
    List<T> elements = new ArrayList<>();
    do {
      elements.add(element.get());
    } while (accept(","));
    return elements;
  }

  SyntaxError expected(String what) {
    String found =
        ahead(0) instanceof Token token ? Texts.quote(token.text()) : atEnd() ? "nothing" : "'['";
    return new SyntaxError(at(), "Expected " + what + ", found " + found + ".");
  }
}
