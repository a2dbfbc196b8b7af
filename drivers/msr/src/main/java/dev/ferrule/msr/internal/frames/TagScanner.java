package dev.ferrule.msr.internal.frames;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.internal.io.Inbox;
import org.jspecify.annotations.Nullable;

/**
 * Cuts tags from a byte stream, skipping what lies between them. A tag is consumed only when whole,
 * so the result does not depend on how the bytes were split. The two ends differ in how they read
 * an attribute.
 */
abstract sealed class TagScanner permits CommandReader, ReplyScanner {
  static final int END = -1;

  private static final int MAX_ATTRIBUTES = 64;

  enum Kind {
    OPENING,
    EMPTY,
    CLOSING,
    BROKEN
  }

  record Token(Kind kind, Tag tag, int length) {}

  enum Progress {
    DONE,
    INCOMPLETE,
    BROKEN
  }

  byte[] bytes = {};
  int at;
  int end;

  /** How far the waiting tag is known to hold no end, so that a long one is scanned only once. */
  private int searched;

  /** Reads the attribute at the cursor into {@code tag}. */
  abstract Progress attribute(Tag tag);

  /** Passes over something that starts with {@code <?} or {@code <!}. */
  Progress skipMarkup() {
    return Progress.BROKEN;
  }

  /** Consumes the next tag, or returns null if it has not fully arrived. */
  final @Nullable Token scan(Inbox inbox) {
    int opening = inbox.indexOf('<', 0);
    inbox.skip(opening < 0 ? inbox.size() : opening);
    Token token = inbox.indexOf('>', searched) < 0 ? null : token(inbox);
    searched = token == null ? Math.max(0, inbox.size() - 1) : 0;
    if (token != null) {
      inbox.skip(token.length);
    }
    return token;
  }

  private @Nullable Token token(Inbox inbox) {
    bytes = inbox.array();
    at = inbox.offset() + 1;
    end = inbox.offset() + inbox.size();
    boolean markup = peek(at) == '?' || peek(at) == '!';
    boolean closing = accept("/");
    Tag tag = new Tag(markup ? "" : word());
    Progress progress =
        markup ? skipMarkup() : tag.name().isEmpty() ? Progress.BROKEN : Progress.DONE;
    for (int count = 0; progress == Progress.DONE; count++) {
      at = afterSpace(at);
      if (accept("/>")) {
        return new Token(Kind.EMPTY, tag, at - inbox.offset());
      } else if (accept(">")) {
        return new Token(closing ? Kind.CLOSING : Kind.OPENING, tag, at - inbox.offset());
      } else if (at >= end - 1) {
        return null;
      }
      progress = peek(at) == '<' || count == MAX_ATTRIBUTES ? Progress.BROKEN : attribute(tag);
    }
    return progress == Progress.BROKEN ? new Token(Kind.BROKEN, tag, at - inbox.offset()) : null;
  }

  final int peek(int index) {
    return index < end ? bytes[index] & 0xFF : END;
  }

  final boolean startsWith(int index, String text) {
    for (int i = 0; i < text.length(); i++) {
      if (peek(index + i) != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  final boolean accept(String text) {
    boolean found = startsWith(at, text);
    at += found ? text.length() : 0;
    return found;
  }

  final int afterSpace(int index) {
    int next = index;
    while (isSpace(peek(next))) {
      next++;
    }
    return next;
  }

  final int afterWord(int index) {
    int next = index;
    while (next < end && !isSpace(peek(next)) && "<>/=".indexOf(peek(next)) < 0) {
      next++;
    }
    return next;
  }

  final String word() {
    return textUpTo(afterWord(at));
  }

  /** Moves the cursor to {@code index}, and returns what it passed with entities resolved. */
  final String textUpTo(int index) {
    String text = new String(bytes, at, index - at, UTF_8);
    at = index;
    return Entities.unescape(text);
  }

  static boolean isSpace(int c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
  }
}
