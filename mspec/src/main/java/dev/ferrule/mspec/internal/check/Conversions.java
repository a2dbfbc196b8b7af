package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Numbers;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.text.Location;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.codec.ExpressionException;

/** Makes a value fit the type that is asked of it, or says that it cannot. */
final class Conversions {
  private final Symbols symbols;

  Conversions(Symbols symbols) {
    this.symbols = symbols;
  }

  /** The result is never null. */
  Expr to(Type target, Expr expr, Location at) {
    if (expr.type() == Primitive.NULL && target != Primitive.ERROR) {
      return symbols.error(at, "Expected " + target + ", found null.");
    }
    return present(toNullable(target, expr, at));
  }

  Expr toNullable(Type target, Expr expr, Location at) {
    Type source = expr.type();
    if (source == Primitive.ERROR || target == Primitive.ERROR) {
      return Symbols.BROKEN;
    }
    if (source.equals(target)
        || (source instanceof StructType s && target instanceof StructType t && s.isA(t))) {
      return expr;
    }
    if (source == Primitive.NULL && expr instanceof Expr.Literal) {
      return new Expr.Literal(null, target);
    }
    if (expr instanceof Expr.Conditional c) {
      return new Expr.Conditional(
          c.condition(),
          toNullable(target, c.then(), at),
          toNullable(target, c.otherwise(), at),
          target);
    }
    if (expr instanceof Expr.Literal literal && literal.value() == null) {
      return new Expr.Literal(null, target);
    }
    if (expr instanceof Expr.Call && !target.isArray() && target != Primitive.ORDER) {
      return target == Primitive.INT || target == Primitive.FLOAT
          ? number(
              target,
              new Expr.Apply(
                  Op.FROM_DYNAMIC, target.isReal() ? Primitive.DOUBLE : Primitive.LONG, expr),
              at)
          : new Expr.Apply(Op.FROM_DYNAMIC, target, expr);
    }
    if (source.isNumber() && target.isNumber()) {
      return number(target, present(expr), at);
    }
    if (source instanceof StructType s && target instanceof StructType t && t.isA(s)) {
      return new Expr.Apply(Op.CAST, target, expr);
    }
    if (source instanceof EnumType e && isLike(e.base().type(), target)) {
      return toNullable(target, valueOf(expr), at);
    }
    if (target instanceof EnumType e && isLike(e.base().type(), source)) {
      Expr raw = to(e.base().type(), expr, at);
      return raw instanceof Expr.Literal literal && literal.value() != null
          ? new Expr.Literal(e.of(literal.value()), e)
          : new Expr.Apply(Op.ENUM_OF, e, raw);
    }
    if (target == Primitive.BOOL
        && expr instanceof Expr.Literal bit
        && source.isInteger()
        && bit.asLong() >>> 1 == 0) {
      return new Expr.Literal(bit.asLong() == 1, target);
    }
    return symbols.error(at, "Expected " + target + ", found " + source + ".");
  }

  /** An integer of whichever width it has. */
  Expr toInteger(Expr expr, Location at) {
    Expr plain = expr.type() instanceof EnumType ? valueOf(expr) : expr;
    return to(plain.type().isInteger() ? plain.type() : Primitive.LONG, plain, at);
  }

  /** An integer that is negative only if it really is. */
  Expr toCount(Expr expr, Location at) {
    Expr count = toInteger(expr, at);
    return count.type() == Primitive.ULONG
        ? new Expr.Apply(Op.SATURATE, Primitive.LONG, count)
        : count;
  }

  static Expr valueOf(Expr entry) {
    Type base = ((EnumType) entry.type()).base().type();
    return entry instanceof Expr.Literal literal && literal.value() instanceof EnumValue known
        ? new Expr.Literal(known.rawValue(), base)
        : new Expr.Apply(Op.ENUM_VALUE, base, present(entry));
  }

  /** Back ends drop the check where the operand turns out never to be null. */
  static Expr present(Expr expr) {
    if (expr instanceof Expr.Conditional c) {
      return new Expr.Conditional(
          c.condition(), present(c.then()), present(c.otherwise()), c.type());
    }
    boolean undecided =
        expr instanceof Expr.Ref
            || expr instanceof Expr.Member
            || expr instanceof Expr.Property
            || expr.is(Op.CAST);
    return undecided || expr.isNullable() ? new Expr.Present(expr, spell(expr)) : expr;
  }

  private static String spell(Expr expr) {
    if (expr instanceof Expr.Ref ref) {
      return ref.variable().name();
    }
    if (expr instanceof Expr.Member member) {
      return spell(member.target()) + "." + member.variable().name();
    }
    if (expr instanceof Expr.Property property) {
      return spell(property.target()) + "." + property.property().name();
    }
    if (expr instanceof Expr.Call call) {
      return call.function() + "()";
    }
    return expr.operands().isEmpty() ? "the value" : spell(expr.operands().get(0));
  }

  private static boolean isLike(Type base, Type other) {
    return base.equals(other) || (base.isInteger() && other.isNumber());
  }

  private Expr number(Type target, Expr expr, Location at) {
    if (expr instanceof Expr.Literal literal && literal.value() instanceof Number value) {
      try {
        return new Expr.Literal(Numbers.convert(value, expr.type(), target), target);
      } catch (ExpressionException e) {
        return symbols.error(at, e.getMessage() + ".");
      }
    }
    return new Expr.Apply(Op.CONVERT, target, expr);
  }
}
