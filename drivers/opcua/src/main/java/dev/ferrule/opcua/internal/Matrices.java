package dev.ferrule.opcua.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.jspecify.annotations.Nullable;

/** Lists and lists of lists, to and from OPC UA's flat arrays, whose last index runs fastest. */
public final class Matrices {
  /** The most dimensions that an array may have. */
  public static final int MAX_RANK = 16;

  /**
   * A matrix with a length of zero has no elements, so without this limit a short message could
   * claim billions of empty rows.
   */
  private static final int MAX_ROWS = 1 << 24;

  /** The elements of a matrix, and its length in each dimension. */
  public record Flat(List<Value> elements, int[] lengths) {}

  private Matrices() {}

  /** Converts what a variant holds: one element, an array or a matrix. */
  public static Value toValue(Object raw, Function<@Nullable Object, Value> element) {
    if (raw instanceof Object[] array) {
      return new Value.Array(Arrays.stream(array).map(element).toList());
    } else if (raw instanceof Matrix matrix) {
      Object[] flat = (Object[]) requireNonNull(matrix.getElements());
      return nest(Arrays.stream(flat).map(element).toList(), matrix.getDimensions());
    }
    return element.apply(raw);
  }

  /** Makes what a variant holds, with {@code rank} dimensions. */
  public static Object toRaw(
      Value value, int rank, OpcUaDataType builtin, Function<Value, Object> element) {
    if (rank == 0) {
      return element.apply(value);
    }
    Flat flat = flatten(value, rank);
    Object[] array = (Object[]) Array.newInstance(builtin.getBackingClass(), flat.elements.size());
    Arrays.setAll(array, i -> element.apply(flat.elements.get(i)));
    return rank == 1 ? array : new Matrix(array, flat.lengths, builtin);
  }

  /** The dimensions of what a variant holds. */
  public static int rankOf(Object raw) {
    if (raw instanceof Matrix matrix) {
      return matrix.getDimensions().length;
    }
    return raw instanceof Object[] ? 1 : 0;
  }

  /** The type of the elements that a variant holds. */
  public static OpcUaDataType builtinOf(Object raw) {
    Class<?> held =
        (raw instanceof Matrix matrix ? requireNonNull(matrix.getElements()) : raw).getClass();
    Class<?> element = held.isArray() ? held.getComponentType() : held;
    return ExtensionObject.class.isAssignableFrom(element)
        ? OpcUaDataType.ExtensionObject
        : OpcUaDataType.fromBackingClass(element);
  }

  /** How many elements these lengths stand for. */
  public static int size(int[] lengths) {
    long size = 1;
    for (int length : lengths) {
      size *= length;
      if (length < 0 || size > MAX_ROWS || lengths.length > MAX_RANK) {
        throw new DeviceException(
            Quality.INVALID, "The server sent an array with impossible dimensions.");
      }
    }
    return (int) size;
  }

  public static Value nest(List<Value> elements, int[] lengths) {
    if (size(lengths) != elements.size() || lengths.length < 2) {
      return new Value.Array(elements);
    }
    int[] inner = Arrays.copyOfRange(lengths, 1, lengths.length);
    int step = lengths[0] == 0 ? 0 : elements.size() / lengths[0];
    return new Value.Array(
        IntStream.range(0, lengths[0])
            .mapToObj(row -> nest(elements.subList(row * step, (row + 1) * step), inner))
            .toList());
  }

  /**
   * Takes apart a value that has {@code rank} levels of lists.
   *
   * @throws UsageException if its rows differ in length
   */
  public static Flat flatten(Value value, int rank) {
    int[] lengths = new int[rank];
    List<Value> level = List.of(value);
    for (int dimension = 0; dimension < rank; dimension++) {
      int length = level.isEmpty() ? 0 : level.get(0).asList().size();
      if (level.stream().anyMatch(row -> row.asList().size() != length)) {
        throw new UsageException("The rows of a matrix differ in length. Give equal ones.");
      }
      lengths[dimension] = length;
      level = level.stream().flatMap(row -> row.asList().stream()).toList();
    }
    return new Flat(level, lengths);
  }
}
