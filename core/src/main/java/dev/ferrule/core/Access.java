package dev.ferrule.core;

/** What may be done with a point. */
public enum Access {
  READ("r"),
  WRITE("w"),
  READ_WRITE("rw");

  private final String letters;

  Access(String letters) {
    this.letters = letters;
  }

  public boolean readable() {
    return this != WRITE;
  }

  public boolean writable() {
    return this != READ;
  }

  /** {@code r}, {@code w} or {@code rw}. */
  @Override
  public String toString() {
    return letters;
  }
}
