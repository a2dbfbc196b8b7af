package dev.ferrule.mspec.internal.model;

/** What kind of value a field or an expression has, whatever its form on the wire. */
public sealed interface Type permits Primitive, Type.ArrayOf, EnumType, StructType {
  /** Any array but one of {@code byte}, which is {@link Primitive#BYTES}. */
  record ArrayOf(Type element) implements Type {
    @Override
    public String toString() {
      return "an array";
    }
  }

  default boolean isInteger() {
    return this == Primitive.INT || this == Primitive.LONG || this == Primitive.ULONG;
  }

  default boolean isReal() {
    return this == Primitive.FLOAT || this == Primitive.DOUBLE;
  }

  default boolean isNumber() {
    return isInteger() || isReal();
  }

  default boolean isArray() {
    return this == Primitive.BYTES || this instanceof ArrayOf;
  }

  /** The type of an array's elements. */
  default Type element() {
    return Primitive.INT;
  }
}
