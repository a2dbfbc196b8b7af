package dev.ferrule.mspec.internal.model;

import dev.ferrule.wire.codec.Ops;

/** The meaning of {@link Op#CONVERT}, on numbers boxed as in {@link Expr.Literal}. */
public final class Numbers {
  private Numbers() {}

  public static Number convert(Number value, Type from, Type to) {
    if (to.isInteger()) {
      long whole = from.isReal() ? Ops.truncate(value.doubleValue()) : value.longValue();
      return to == Primitive.INT ? (long) Ops.toInt(whole) : whole;
    }
    double real =
        from == Primitive.ULONG ? Ops.unsignedToDouble(value.longValue()) : value.doubleValue();
    if (to == Primitive.FLOAT) {
      return Ops.toFloat(real);
    }
    return real;
  }
}
