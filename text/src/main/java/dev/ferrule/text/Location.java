package dev.ferrule.text;

/** A place in a file. Lines and columns count from 1. */
public record Location(SourceFile file, int offset) {
  private static final int EXCERPT_WIDTH = 72;
  private static final String CLIPPED = "...";

  public int line() {
    return file.lineOf(offset);
  }

  public int column() {
    return offset - file.startOf(line()) + 1;
  }

  /** The line around this place, clipped to fit a screen, and below it a caret. */
  public String excerpt() {
    int start = file.startOf(line());
    int end = file.endOf(line());
    int from = Math.max(start, Math.min(offset - EXCERPT_WIDTH / 2, end - EXCERPT_WIDTH));
    int to = Math.min(end, from + EXCERPT_WIDTH);
    String lead = from > start ? "  " + CLIPPED : "  ";
    String shown =
        Secrets.masked(file.text().substring(start, end))
            .substring(from - start, to - start)
            .replaceAll("\\p{Cc}", " ");
    return lead
        + shown
        + (to < end ? CLIPPED : "")
        + "\n"
        + " ".repeat(lead.length() + offset - from)
        + "^";
  }

  /** {@code FILE:LINE:COLUMN}. */
  @Override
  public String toString() {
    return file.name() + ":" + line() + ":" + column();
  }
}
