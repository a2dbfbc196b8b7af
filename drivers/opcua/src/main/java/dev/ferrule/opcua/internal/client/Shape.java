package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.Type;
import dev.ferrule.opcua.internal.Matrices;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/**
 * The type of a variable, an argument or a field.
 *
 * @param lengths one for each dimension, zero where it is not stated; null if the number of
 *     dimensions may vary
 */
record Shape(DataKind kind, @Nullable List<Integer> lengths) {
  static Shape of(DataKind kind, int valueRank, UInteger @Nullable [] dimensions) {
    if (valueRank == ValueRanks.Scalar) {
      return new Shape(kind, List.of());
    } else if (valueRank < 1 || valueRank > Matrices.MAX_RANK) {
      return new Shape(kind, null);
    } else if (dimensions == null || dimensions.length != valueRank) {
      return new Shape(kind, Collections.nCopies(valueRank, 0));
    }
    return new Shape(
        kind, Arrays.stream(dimensions).map(length -> Math.max(0, length.intValue())).toList());
  }

  Type type() {
    if (lengths == null) {
      return Type.ANY;
    }
    Type type = kind.type();
    for (int i = lengths.size() - 1; i >= 0; i--) {
      type = new Type.Array(type, lengths.get(i) == 0 ? Type.Array.VARIABLE : lengths.get(i));
    }
    return type;
  }

  /** Whether only a value can tell which type it has. */
  boolean isOpen() {
    return lengths == null
        || (kind.type().equals(Type.ANY) && !(kind instanceof DataKind.Structure));
  }
}
