package dev.ferrule.s7.internal.tags;

import dev.ferrule.s7.internal.DataType;
import dev.ferrule.s7.internal.Shape;
import dev.ferrule.s7.internal.tags.Declared.Member;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.internal.Texts;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Works out where the members of a data block lie, if it is not optimized. Bits are packed. All but
 * bits, bytes and characters start on an even byte. A structure or an array is also padded to an
 * even length.
 */
final class BlockLayout {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_MEMBERS = 200_000;
  private static final int WORD = Short.SIZE;

  /** The bytes of the types that take room but hold no value to read. */
  private static final Map<String, Integer> OPAQUE =
      Map.of(
          "ANY",
          10,
          "POINTER",
          6,
          "TIMER",
          2,
          "COUNTER",
          2,
          "BLOCK_DB",
          2,
          "BLOCK_FB",
          2,
          "BLOCK_FC",
          2,
          "BLOCK_SDB",
          2);

  /**
   * A value, or an array's row of them.
   *
   * @param bit where it starts, counted from the block's first bit
   * @param first the index of an array's first element
   */
  record Placed(Member member, String name, int block, long bit, Shape shape, int first) {
    /** As a tag list would give it, without its type. */
    String address() {
      return shape.type() == DataType.BOOL
          ? "DB" + block + ".DBX" + bit / Byte.SIZE + "." + bit % Byte.SIZE
          : "DB" + block + ".DBB" + bit / Byte.SIZE;
    }

    String type() {
      return shape.type()
          + (shape.type().isString() ? "[" + shape.capacity() + "]" : "")
          + (shape.isArray() ? "[" + shape.count() + "]" : "");
    }

    /** One element of an array, if it has that index. */
    Optional<Placed> element(int index) {
      return shape.isArray() && index >= first && index < first + shape.count()
          ? Optional.of(
              new Placed(
                  member, name, block, bit + (index - first) * bitsOf(shape), shape.element(), 0))
          : Optional.empty();
    }
  }

  /** A member's size cannot be worked out, so the offsets of all later members are unknown. */
  static final class UnknownSize extends RuntimeException {
    final transient Member member;

    UnknownSize(Member member, String reason) {
      super(reason, null, false, false);
      this.member = member;
    }
  }

  private final int block;
  private final Function<String, Optional<Member>> types;
  private final Consumer<Placed> found;
  private long bit;
  private int members;

  BlockLayout(int block, Function<String, Optional<Member>> types, Consumer<Placed> found) {
    this.block = block;
    this.types = types;
    this.found = found;
  }

  /**
   * Places a member and all within it, under the name {@code path}.
   *
   * @throws UnknownSize after it has placed all that lies before such a member
   */
  void place(Member member, String path) {
    place(member, member.type(), path, 0);
  }

  private void place(Member member, Declared type, String path, int depth) {
    if (depth > MAX_DEPTH || ++members > MAX_MEMBERS) {
      throw new InvalidFileException(
          member.location(),
          "The block nests over 32 levels deep, or has over 200,000 members. Check that no type holds itself.");
    }
    if (type instanceof Declared.Named named) {
      place(member, resolve(member, named), path, depth + 1);
    } else if (type instanceof Declared.Struct struct) {
      align(WORD);
      struct
          .members()
          .forEach(
              inner ->
                  place(
                      inner,
                      inner.type(),
                      path.isEmpty() ? inner.name() : path + "." + inner.name(),
                      depth + 1));
      align(WORD);
    } else if (type instanceof Declared.Array array) {
      align(WORD);
      rows(member, array, 0, path + "[", depth + 1);
      align(WORD);
    } else if (type instanceof Declared.Elementary elementary) {
      Integer opaque = OPAQUE.get(elementary.name().toUpperCase(Locale.ROOT));
      if (opaque == null) {
        value(member, path, shape(member, elementary), 0);
      } else {
        align(WORD);
        bit += (long) opaque * Byte.SIZE;
      }
    }
  }

  /** {@code opened} is the name so far, such as {@code Grid[} or {@code Grid[1,}. */
  private void rows(Member member, Declared.Array array, int dimension, String opened, int depth) {
    Declared.Bounds bounds = array.dimensions().get(dimension);
    boolean last = dimension == array.dimensions().size() - 1;
    if (last
        && array.element() instanceof Declared.Elementary elementary
        && !OPAQUE.containsKey(elementary.name().toUpperCase(Locale.ROOT))) {
      Shape row = shape(member, elementary).times(bounds.count());
      if (dimension > 0 && bitsOf(row) * row.count() % WORD != 0) {
        throw new UnknownSize(
            member,
            "its rows of bits or bytes do not fill whole words, and tools pad those differently");
      }
      String name = opened.substring(0, opened.length() - 1) + (dimension > 0 ? "]" : "");
      value(member, name, row, bounds.first());
      return;
    }
    for (int index = bounds.first(); index <= bounds.last(); index++) {
      if (last) {
        place(member, array.element(), opened + index + "]", depth);
      } else {
        rows(member, array, dimension + 1, opened + index + ",", depth);
      }
    }
  }

  private void value(Member member, String name, Shape shape, int first) {
    long size =
        shape.type().isString() && !shape.isArray()
            ? (long) shape.width() * Byte.SIZE
            : bitsOf(shape) * shape.elements();
    align((int) Math.min(WORD, bitsOf(shape)));
    found.accept(new Placed(member, name, block, bit, shape, first));
    bit += size;
  }

  /** From one element of an array to the next. */
  private static long bitsOf(Shape shape) {
    return shape.type() == DataType.BOOL ? 1 : (long) shape.stride() * Byte.SIZE;
  }

  private static Shape shape(Member member, Declared.Elementary type) {
    return Shape.parse(type.name())
        .filter(shape -> !shape.isArray())
        .orElseThrow(
            () ->
                new UnknownSize(
                    member, "the size of its type " + Texts.quote(type.name()) + " is not known"));
  }

  private Declared resolve(Member member, Declared.Named named) {
    return types
        .apply(named.name())
        .map(Member::type)
        .orElseThrow(
            () ->
                new InvalidFileException(
                    member.location(),
                    "The type "
                        + Texts.quote(named.name())
                        + " is not in this file, nor in a .udt file beside it. Generate the source with its dependent blocks."
                        + " A function block's instance has no such source; list its members by address."));
  }

  private void align(int bits) {
    bit = (bit + bits - 1) / bits * bits;
  }
}
