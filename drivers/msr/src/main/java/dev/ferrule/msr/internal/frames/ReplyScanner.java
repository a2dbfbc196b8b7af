package dev.ferrule.msr.internal.frames;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Reads a server's tags. It is strict, so that junk inside a value never passes for the value,
 * except in the free texts that pdserv sends without escapes.
 */
final class ReplyScanner extends TagScanner {
  /**
   * An unfinished text is scanned again for each {@code >} in it, so the time grows with the square
   * of its length.
   */
  private static final int MAX_TEXT_BYTES = 1 << 20;

  private static final Set<String> FREE_TEXTS =
      Set.of("comment", "text", "alias", "unit", "app", "appversion");

  /** What pdserv puts after a variable's free texts. */
  private static final List<String> ATTRIBUTES_AFTER_TEXT =
      List.of("\" datasize=\"", "\" flags=\"", "\" bufsize=\"", "\" dir=\"");

  @Override
  Progress attribute(Tag tag) {
    if (!isSpace(peek(at - 1))) {
      return Progress.BROKEN;
    }
    // A listing has the same few names thousands of times.
    String key = word().toLowerCase(Locale.ROOT).intern();
    if (at >= end - 1) {
      return Progress.INCOMPLETE;
    } else if (!accept("=\"") && !accept("='")) {
      return Progress.BROKEN;
    }
    int start = at;
    byte quote = bytes[at - 1];
    Progress progress =
        quote == '"' && FREE_TEXTS.contains(key) ? findEndOfFreeText(tag) : findQuote(quote);
    if (progress == Progress.DONE) {
      int stop = at;
      at = start;
      // An attribute comes twice only if an unescaped comment imitates it, so two different values
      // cancel each other. The index and the name come before any comment, so their first value
      // stands.
      boolean trusted = key.equals("index") || key.equals("name");
      tag.attributes()
          .merge(key, textUpTo(stop), (first, next) -> trusted || first.equals(next) ? first : "");
      at++;
    }
    return progress;
  }

  private Progress findQuote(byte quote) {
    int i = at;
    while (i < end && bytes[i] != quote && bytes[i] != '<') {
      i++;
    }
    at = i;
    return i == end ? Progress.INCOMPLETE : bytes[i] == quote ? Progress.DONE : Progress.BROKEN;
  }

  /** A quote ends the text only if the tag can go on from there. */
  private Progress findEndOfFreeText(Tag tag) {
    boolean inInnerValue = false;
    for (int start = at; at < end; at++) {
      if (at - start > MAX_TEXT_BYTES) {
        throw ReplyReader.refusal("text is over " + MAX_TEXT_BYTES + " bytes long", "Shorten it.");
      } else if (startsWith(at, "\r\n") && peek(afterSpace(at)) == '<') {
        return Progress.BROKEN;
      } else if (bytes[at] == '"') {
        if (ATTRIBUTES_AFTER_TEXT.stream().anyMatch(ending -> startsWith(at, ending))) {
          return Progress.DONE;
        }
        Progress rest = inInnerValue ? Progress.BROKEN : tagGoesOn(tag, at + 1);
        if (rest != Progress.BROKEN) {
          return rest;
        }
        inInnerValue = !inInnerValue && bytes[at - 1] == '=';
      }
    }
    return Progress.INCOMPLETE;
  }

  private Progress tagGoesOn(Tag tag, int index) {
    int next = afterSpace(index);
    boolean empty = startsWith(next, "/>");
    if (empty || peek(next) == '>') {
      // A variable's tag is always followed by a line end or another tag, so its end is believed
      // only when that has come.
      int after = peek(next + (empty ? 2 : 1));
      boolean variable = tag.is("parameter") || tag.is("channel");
      if (!variable || after == '\r' || after == '\n' || (empty && after == '<')) {
        return Progress.DONE;
      }
      return after == END ? Progress.INCOMPLETE : Progress.BROKEN;
    }
    int equals = afterWord(next);
    if (equals >= end - 1) {
      return Progress.INCOMPLETE;
    }
    return next > index && equals > next && startsWith(equals, "=\"")
        ? Progress.DONE
        : Progress.BROKEN;
  }
}
