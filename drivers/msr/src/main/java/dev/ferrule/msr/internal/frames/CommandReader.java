package dev.ferrule.msr.internal.frames;

import dev.ferrule.core.internal.io.Inbox;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Reads commands as programs send them and as people type them: any quotes or none, flags that
 * stand alone, and {@code >} for {@code />}.
 */
public final class CommandReader extends TagScanner {
  private final int limit;
  private boolean overLimit;

  /** No command may have more than {@code limit} bytes. */
  public CommandReader(int limit) {
    this.limit = limit;
  }

  /** Consumes the next command, or returns null if there is none yet. */
  public @Nullable Tag next(Inbox inbox) {
    while (!overLimit) {
      Token token = scan(inbox);
      overLimit = (token == null ? inbox.size() : token.length()) > limit;
      if (token == null || overLimit) {
        break;
      } else if (token.kind() == Kind.OPENING || token.kind() == Kind.EMPTY) {
        return token.tag();
      }
    }
    return null;
  }

  /** Whether a command was too long, after which nothing more is read. */
  public boolean isOverLimit() {
    return overLimit;
  }

  /** A command that is commented out must not run. */
  @Override
  Progress skipMarkup() {
    if (accept("!--")) {
      while (!accept("-->")) {
        if (++at >= end) {
          return Progress.INCOMPLETE;
        }
      }
    }
    return Progress.BROKEN;
  }

  @Override
  Progress attribute(Tag tag) {
    if (accept("/")) {
      return Progress.DONE;
    }
    String key = word().toLowerCase(Locale.ROOT);
    at = afterSpace(at);
    String value = accept("=") ? value() : "1";
    if (value == null) {
      return Progress.INCOMPLETE;
    }
    tag.attributes().putIfAbsent(key, value);
    return Progress.DONE;
  }

  private @Nullable String value() {
    int quote = peek(afterSpace(at));
    boolean quoted = quote == '"' || quote == '\'';
    at = afterSpace(at) + (quoted ? 1 : 0);
    for (int i = at; i < end; i++) {
      if (quoted ? peek(i) == quote : isSpace(peek(i)) || peek(i) == '>' || startsWith(i, "/>")) {
        String value = textUpTo(i);
        at += quoted ? 1 : 0;
        return value;
      }
    }
    return null;
  }
}
