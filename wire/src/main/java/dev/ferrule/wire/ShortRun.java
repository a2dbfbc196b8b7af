package dev.ferrule.wire;

/** Finds the error in a run of fields that was to be read at once, but that the input cuts off. */
final class ShortRun {
  private ShortRun() {}

  /** Reads field by field up to the first that is missing, or is not its constant. */
  static DecodeException failure(BitReader in, String layout) {
    for (String field : layout.split(" ", -1)) {
      String[] parts = field.split("[:=]", -1);
      int bits = Integer.parseInt(parts[1]);
      if (bits > in.remainingBits()) {
        return in.shortage(BitReader.amount(bits)).within(parts[0]);
      }
      long found = in.take(bits);
      long expected = parts.length > 2 ? Long.parseUnsignedLong(parts[2], 16) : found;
      if (found != expected) {
        return in.mismatch(parts[0], in.position() - bits, expected, found, false);
      }
    }
    throw new IllegalArgumentException("The layout is shorter than its run: " + layout);
  }
}
