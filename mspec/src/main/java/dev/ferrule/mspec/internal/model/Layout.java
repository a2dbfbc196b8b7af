package dev.ferrule.mspec.internal.model;

import dev.ferrule.wire.codec.NumberEncoding;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a value lies on the wire. Layouts wrap each other, and a back end walks them inward. */
public sealed interface Layout {
  /** The {@link #fixedBits} of what has no fixed size. */
  int VARIES = -1;

  /** Sizes beyond this count as varying, so that sums cannot overflow. */
  int MAX_FIXED_BITS = 1 << 30;

  Type type();

  /** The fewest bits that reading consumes. */
  default int minBits() {
    return 0;
  }

  /** How many bits writing always produces, or {@link #VARIES}. */
  default int fixedBits() {
    return VARIES;
  }

  /** Whether this is a fixed number of bits, of which every pattern is a value. */
  default boolean isPlain() {
    return this instanceof Enumerated e
        ? e.property() == null && e.inner().isPlain()
        : this instanceof Scalar s && (s.order() != Order.AMBIENT || s.bits() % 8 == 0);
  }

  /** The scalar of a {@linkplain #isPlain plain} layout. */
  default Scalar scalar() {
    return (Scalar) (this instanceof Enumerated e ? e.inner() : this);
  }

  /** This layout's own expressions. */
  default List<Expr> expressions() {
    return List.of();
  }

  /** This layout and those inside it. */
  default Stream<Layout> parts() {
    return this instanceof Wrapper wrapper
        ? Stream.concat(Stream.of(this), wrapper.inner().parts())
        : Stream.of(this);
  }

  static int repeat(int bits, Expr times) {
    if (bits != VARIES && times instanceof Expr.Literal count && count.asLong() <= MAX_FIXED_BITS) {
      long total = bits * Math.max(0, count.asLong());
      return total <= MAX_FIXED_BITS ? (int) total : VARIES;
    }
    return VARIES;
  }

  /** A simple type. */
  sealed interface Leaf extends Layout {}

  /** A layout around another. */
  sealed interface Wrapper extends Layout {
    Layout inner();

    @Override
    default Type type() {
      return inner().type();
    }
  }

  /** A wrapper that leaves the size as it is. */
  sealed interface Transparent extends Wrapper {
    @Override
    default int minBits() {
      return inner().minBits();
    }

    @Override
    default int fixedBits() {
      return inner().fixedBits();
    }
  }

  /** How a scalar's bits are understood. */
  enum Form {
    BIT,
    BYTE,
    UINT,
    INT,
    FLOAT,
    KNX_FLOAT
  }

  /** {@code AMBIENT} is the order of whatever encloses the field. */
  enum Order {
    BIG,
    LITTLE,
    AMBIENT
  }

  /** What ends an array. */
  enum Bound {
    COUNT,
    LENGTH,
    TERMINATED
  }

  record Scalar(Form form, int bits, Order order) implements Leaf {
    @Override
    public Type type() {
      return switch (form) {
        case BIT -> Primitive.BOOL;
        case BYTE, UINT -> bits < 32 ? Primitive.INT : bits < 64 ? Primitive.LONG : Primitive.ULONG;
        case INT -> bits <= 32 ? Primitive.INT : Primitive.LONG;
        case FLOAT, KNX_FLOAT -> bits <= 32 ? Primitive.FLOAT : Primitive.DOUBLE;
      };
    }

    @Override
    public int minBits() {
      return bits;
    }

    @Override
    public int fixedBits() {
      return bits;
    }
  }

  /** An integer in digits or in groups of seven bits. */
  record Encoded(NumberEncoding encoding, int bits, Type type) implements Leaf {
    public boolean varies() {
      return encoding == NumberEncoding.VARUDINT || encoding == NumberEncoding.VARDINT;
    }

    @Override
    public int minBits() {
      return varies() ? 8 : bits;
    }

    @Override
    public int fixedBits() {
      return varies() ? VARIES : bits;
    }
  }

  record Text(TextEncoding encoding, Expr bits) implements Leaf {
    @Override
    public Type type() {
      return Primitive.TEXT;
    }

    /** Whether writing goes by the text, since the size needs the input or the message's length. */
    public boolean fitsContent() {
      return bits.reaches(e -> e.is(Op.OWN_BITS) || e.needsStream() || e.isMark());
    }

    @Override
    public int minBits() {
      return Math.max(0, fixedBits());
    }

    @Override
    public int fixedBits() {
      return repeat(1, bits);
    }

    @Override
    public List<Expr> expressions() {
      return List.of(bits);
    }
  }

  /** An enum, by its value or by one of its properties. */
  record Enumerated(@Override EnumType type, Layout inner, EnumType.@Nullable Property property)
      implements Transparent {}

  /** A case is parsed as its root, whose parameters the arguments fill. */
  record Nested(StructType type, List<Expr> arguments) implements Layout {
    @Override
    public int minBits() {
      return type.traits().minBits();
    }

    @Override
    public int fixedBits() {
      return type.traits().fixedBits();
    }

    @Override
    public List<Expr> expressions() {
      return arguments;
    }
  }

  record Bytes(Expr count) implements Layout {
    @Override
    public Type type() {
      return Primitive.BYTES;
    }

    @Override
    public int minBits() {
      return Math.max(0, fixedBits());
    }

    @Override
    public int fixedBits() {
      return repeat(8, count);
    }

    @Override
    public List<Expr> expressions() {
      return List.of(count);
    }
  }

  /** An array. {@code soFar} is the {@code _values} of its limit. */
  record Repeated(@Override Type type, Layout inner, Bound bound, Expr limit, Variable soFar)
      implements Wrapper {
    public boolean hasFixedCount() {
      return bound == Bound.COUNT && limit instanceof Expr.Literal;
    }

    @Override
    public int minBits() {
      return hasFixedCount() ? Math.max(0, repeat(inner.minBits(), limit)) : 0;
    }

    @Override
    public int fixedBits() {
      return hasFixedCount() ? repeat(inner.fixedBits(), limit) : VARIES;
    }

    @Override
    public List<Expr> expressions() {
      return List.of(limit);
    }
  }

  /** An {@code optional}. Null is written as {@code nullBytes}, which are mostly none. */
  record Maybe(Layout inner, @Nullable Expr condition, boolean rollsBack, byte[] nullBytes)
      implements Wrapper {
    /** With fewer bits left than this the value is absent, and no attempt needs to fail. */
    public int bitsToTry() {
      return !rollsBack ? 0 : inner.isPlain() ? inner.minBits() : Math.min(1, inner.minBits());
    }

    @Override
    public List<Expr> expressions() {
      return condition == null ? List.of() : List.of(condition);
    }
  }

  /** {@code offset} is in bytes. */
  record Peek(Layout inner, Expr offset) implements Wrapper {
    @Override
    public int fixedBits() {
      return 0;
    }

    @Override
    public List<Expr> expressions() {
      return List.of(offset);
    }
  }

  /** Read and written by expressions; {@code value} is what is being written. */
  record Manual(Type type, Expr read, Expr write, Variable value) implements Layout {
    @Override
    public List<Expr> expressions() {
      return List.of(read, write);
    }
  }

  /** Says how long the manual fields inside it are. */
  record Measured(Layout inner, Expr bits) implements Wrapper {
    @Override
    public List<Expr> expressions() {
      return List.of(bits);
    }
  }

  /** Sets the ambient byte order. */
  record Ordered(Layout inner, Expr littleEndian) implements Transparent {
    @Override
    public List<Expr> expressions() {
      return List.of(littleEndian);
    }
  }

  /** {@code sizeInBytes}: the input seems to end after so many bytes, all of which must be read. */
  record Window(Layout inner, Expr bytes) implements Transparent {
    @Override
    public List<Expr> expressions() {
      return List.of(bytes);
    }
  }
}
