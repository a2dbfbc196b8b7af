package dev.ferrule.benchmarks;

import dev.ferrule.text.internal.Hex;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.Message;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Holds a parser by hand to the answers of generated code, so that neither wins by checking less.
 */
final class SameRefusals {
  private SameRefusals() {}

  /** Tries every truncation of the frame, and every value of every byte. */
  static <M extends Message> void check(
      byte[] frame,
      Function<byte[], M> generated,
      Function<byte[], M> byHand,
      Function<M, byte[]> serializeByHand) {
    for (int at = 0; at < frame.length; at++) {
      byte[] changed = frame.clone();
      checkOne(Arrays.copyOf(frame, at), generated, byHand, serializeByHand);
      for (int value = 0; value < 256; value++) {
        changed[at] = (byte) value;
        checkOne(changed, generated, byHand, serializeByHand);
      }
    }
  }

  private static <M extends Message> void checkOne(
      byte[] bytes,
      Function<byte[], M> generated,
      Function<byte[], M> byHand,
      Function<M, byte[]> serializeByHand) {
    M ours = orNull(generated, bytes);
    // Generated code also takes other messages, which the code by hand does not know.
    byte[] written = ours == null ? null : orNull(serializeByHand, ours);
    M expected = written == null ? null : ours;
    Report.check(
        Objects.equals(orNull(byHand, bytes), expected)
            && (expected == null || Arrays.equals(written, expected.serialize())),
        "By hand differs on " + Hex.spaced(bytes));
  }

  private static <T, R> @Nullable R orNull(Function<T, R> work, T input) {
    try {
      return work.apply(input);
    } catch (DecodeException | IllegalArgumentException | ClassCastException e) {
      return null;
    }
  }
}
