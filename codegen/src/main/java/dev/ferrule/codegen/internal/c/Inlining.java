package dev.ferrule.codegen.internal.c;

import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Reach;
import dev.ferrule.mspec.internal.model.StructType;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells which {@code parse} functions are small enough to have all that they call inlined. Their
 * cursor then stays in registers, which makes them several times as fast.
 */
final class Inlining {
  /** About 25 kB of machine code. */
  private static final int MAX_LAYOUTS = 400;

  private static final int TOO_MANY = MAX_LAYOUTS + 1;

  /** Decoding text takes as much code as this many numbers. */
  private static final int TEXT = 40;

  private final Map<StructType, Integer> sizes = new HashMap<>();

  boolean fits(StructType root) {
    return size(root) <= MAX_LAYOUTS;
  }

  private int size(StructType root) {
    if (root.traits().recursive()) {
      return TOO_MANY;
    }
    Integer size = sizes.get(root);
    if (size == null) {
      long sum =
          Reach.layouts(root.family().flatMap(StructType::ownSteps)).mapToLong(this::size).sum();
      size = (int) Math.min(sum, TOO_MANY);
      sizes.put(root, size);
    }
    return size;
  }

  private int size(Layout part) {
    if (part instanceof Layout.Nested nested) {
      return 1 + size(nested.type().root());
    }
    return part instanceof Layout.Packed ? TOO_MANY : part instanceof Layout.Text ? TEXT : 1;
  }
}
