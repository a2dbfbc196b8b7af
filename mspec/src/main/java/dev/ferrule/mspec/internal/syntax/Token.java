package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.text.Location;

/** A word, literal or symbol. The text of a quoted one is what stands between the quotes. */
record Token(Kind kind, String text, Location at, int end) implements Item {
  enum Kind {
    WORD,
    NUMBER,
    /** In single quotes: an expression, or in the oldest dialect a name. */
    QUOTED,
    /** In double quotes. */
    STRING,
    SYMBOL
  }

  boolean is(String wordOrSymbol) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equals(wordOrSymbol);
  }
}
