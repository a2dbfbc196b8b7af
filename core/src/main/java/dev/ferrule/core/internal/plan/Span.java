package dev.ferrule.core.internal.plan;

/** Consecutive addresses, in whatever unit a protocol counts: bits, bytes, words or elements. */
public record Span(int start, int length) {
  public Span {
    if (start < 0 || length < 1 || start > Integer.MAX_VALUE - length) {
      throw new IllegalArgumentException("No span starts at " + start + " with length " + length);
    }
  }

  /** The first address after this span. */
  public int end() {
    return start + length;
  }

  public boolean contains(Span other) {
    return start <= other.start && other.end() <= end();
  }
}
