package dev.ferrule.mspec.internal.write;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Logic;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns an expression that parsing evaluates into one with which a writer foresees its value. */
final class ReadPrediction implements Expr.Visitor<Expr> {
  /** Virtual fields are put in place of their names, which could double the size at each level. */
  private static final int MAX_PARTS = 1000;

  private static final Expr KNOWS_END = new Expr.Apply(Op.KNOWS_END, Primitive.BOOL);

  private final StructType leaf;
  private boolean impossible;
  private int parts;

  private ReadPrediction(StructType leaf) {
    this.leaf = leaf;
  }

  /** Null if only parsing can tell. Evaluate the result only where {@link #isKnown} holds. */
  static @Nullable Expr of(Expr expr, StructType leaf) {
    ReadPrediction prediction = new ReadPrediction(leaf);
    Expr foreseen = prediction.foresee(expr);
    return prediction.impossible ? null : foreseen;
  }

  /** Whether the writer has been told the arguments and the end that an expression needs. */
  static Expr isKnown(Expr foreseen) {
    Set<Expr> conditions = new LinkedHashSet<>();
    for (Expr part : foreseen.parts()) {
      if (part instanceof Expr.Given) {
        conditions.add(Logic.not(Logic.isNull(part)));
      } else if (part.needsEnd()) {
        conditions.add(KNOWS_END);
      }
    }
    return conditions.stream().reduce(Logic.TRUE, Logic::and);
  }

  /** The value where it is known, and otherwise null. */
  static Expr orNull(@Nullable Expr foreseen, Type type) {
    Expr none = new Expr.Literal(null, type);
    if (foreseen == null) {
      return none;
    }
    if (foreseen instanceof Expr.Present present && present.operand() instanceof Expr.Given given) {
      return given;
    }
    Expr known = isKnown(foreseen);
    return known.equals(Logic.TRUE) ? foreseen : new Expr.Conditional(known, foreseen, none, type);
  }

  static Expr argument(Variable parameter) {
    return new Expr.Present(new Expr.Given(parameter), parameter.name());
  }

  private Expr foresee(Expr expr) {
    return ++parts > MAX_PARTS ? giveUp(expr) : expr.accept(this);
  }

  private Expr giveUp(Expr expr) {
    impossible = true;
    return expr;
  }

  @Override
  public Expr literal(Expr.Literal literal) {
    return literal;
  }

  @Override
  public Expr ref(Expr.Ref ref) {
    Variable variable = ref.variable();
    Expr determined = leaf.determined(variable);
    return switch (variable.role()) {
      case DATA, RESERVED, MARK -> ref;
      case DISCRIMINATOR -> determined != null ? determined : ref;
      case PARAMETER ->
          determined != null ? determined : leaf.stores(variable) ? ref : argument(variable);
      case CONST, ASSERT, CHECKSUM, IMPLICIT ->
          variable.definition() instanceof Expr.Literal constant
              ? constant
              : new Expr.Written(variable);
      // A virtual field that uses the position cannot be inlined: the position differs where it is
      // used.
      case VIRTUAL ->
          variable.definition().parts().stream()
                  .anyMatch(part -> part.needsStream() || part.isMark())
              ? giveUp(ref)
              : foresee(variable.definition());
      case ABSTRACT, LOCAL -> giveUp(ref);
    };
  }

  @Override
  public Expr member(Expr.Member member) {
    // The member may be computed by a user's function, in this type or in a case, and the
    // serializer may have no functions.
    Variable variable = member.variable();
    boolean calls =
        variable
            .owner()
            .family()
            .flatMap(type -> Stream.ofNullable(type.find(variable.name())))
            .anyMatch(own -> new Expr.Ref(own).reaches(Expr.Call.class::isInstance));
    return calls ? giveUp(member) : new Expr.Member(foresee(member.target()), variable);
  }

  @Override
  public Expr property(Expr.Property property) {
    return new Expr.Property(foresee(property.target()), property.property());
  }

  @Override
  public Expr present(Expr.Present present) {
    Expr operand = foresee(present.operand());
    return operand.isNullable() ? new Expr.Present(operand, present.spelling()) : operand;
  }

  @Override
  public Expr binary(Expr.Binary binary) {
    Operator operator = binary.operator();
    Expr left = foresee(binary.left());
    Expr right = foresee(binary.right());
    if (operator == Operator.AND || operator == Operator.OR) {
      return operator == Operator.AND ? Logic.and(left, right) : Logic.or(left, right);
    }
    if (operator.isEquality() || operator.isOrdering()) {
      return Logic.compare(left, operator, right);
    }
    if (binary.type().isInteger() && right instanceof Expr.Literal b) {
      if (operator.isDivision() && b.asLong() == 0) {
        return giveUp(binary);
      }
      if (left instanceof Expr.Literal a) {
        return new Expr.Literal(
            operator.apply(a.asLong(), b.asLong(), binary.isUnsigned()), binary.type());
      }
    }
    return new Expr.Binary(operator, left, right, binary.type());
  }

  @Override
  public Expr conditional(Expr.Conditional choice) {
    Expr condition = foresee(choice.condition());
    if (condition instanceof Expr.Literal) {
      return foresee(condition.equals(Logic.TRUE) ? choice.then() : choice.otherwise());
    }
    return new Expr.Conditional(
        condition, foresee(choice.then()), foresee(choice.otherwise()), choice.type());
  }

  @Override
  public Expr apply(Expr.Apply apply) {
    if (apply.is(Op.BUFFER)) {
      return giveUp(apply);
    }
    List<Expr> operands = apply.operands().stream().map(this::foresee).toList();
    if (apply.is(Op.NOT) || apply.is(Op.IS_NULL)) {
      return apply.is(Op.NOT) ? Logic.not(operands.get(0)) : Logic.isNull(operands.get(0));
    }
    if (apply.is(Op.CONVERT)
        && apply.type() == Primitive.LONG
        && operands.get(0) instanceof Expr.Literal number
        && number.type().isInteger()) {
      return new Expr.Literal(number.value(), Primitive.LONG);
    }
    return new Expr.Apply(apply.op(), apply.type(), operands);
  }

  @Override
  public Expr call(Expr.Call call) {
    return giveUp(call);
  }

  @Override
  public Expr digest(Expr.Digest digest) {
    return digest;
  }

  @Override
  public Expr span(Expr.Span span) {
    return span;
  }

  @Override
  public Expr textBits(Expr.TextBits bits) {
    return new Expr.TextBits(bits.encoding(), foresee(bits.text()));
  }

  @Override
  public Expr given(Expr.Given given) {
    return given;
  }

  @Override
  public Expr written(Expr.Written written) {
    return written;
  }
}
