package dev.ferrule.msr.internal.server;

/** Memory that all clients of a server share. */
final class MemoryBudget {
  private final long limit;
  private long used;

  MemoryBudget(long limit) {
    this.limit = limit;
  }

  boolean hasRoomFor(long bytes) {
    return used + bytes <= limit;
  }

  /** Takes {@code bytes}, or gives them back if they are negative. */
  void use(long bytes) {
    used += bytes;
  }

  @Override
  public String toString() {
    return (limit >> 20) + " MiB";
  }
}
