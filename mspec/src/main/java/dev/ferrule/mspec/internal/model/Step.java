package dev.ferrule.mspec.internal.model;

import java.util.Optional;
import java.util.stream.Stream;

/** One thing that a type has, in wire order. Writing goes by {@link WriteStep}s made of these. */
public sealed interface Step {
  /** Has a method for each kind, so that a back end that misses one does not compile. */
  interface Visitor<R> {
    R field(Field field);

    R virtual(Virtual virtual);

    R validation(Validation validation);

    R padding(Padding padding);

    R mark(Mark mark);

    R aligned(Aligned aligned);
  }

  <R> R accept(Visitor<R> visitor);

  record Field(Variable variable, Layout layout) implements Step, WriteStep {
    /** Whether this must hold a constant that can be compared with its bits as they stand. */
    public boolean isRawConstant() {
      return variable.isVerified()
          && variable.definition() instanceof Expr.Literal literal
          && literal.value() instanceof Long
          && layout instanceof Layout.Scalar scalar
          && (scalar.form() == Layout.Form.UINT || scalar.form() == Layout.Form.BYTE)
          && scalar.order() == Layout.Order.BIG;
    }

    @Override
    public <R> R accept(Step.Visitor<R> visitor) {
      return visitor.field(this);
    }

    @Override
    public <R> R accept(WriteStep.Visitor<R> visitor) {
      return visitor.field(this);
    }
  }

  /** Not {@code onRead} if it needs the finished message. */
  record Virtual(Variable variable, boolean onRead) implements Step {
    @Override
    public <R> R accept(Step.Visitor<R> visitor) {
      return visitor.virtual(this);
    }
  }

  record Validation(Expr condition, String message, boolean soft) implements Step {
    @Override
    public <R> R accept(Step.Visitor<R> visitor) {
      return visitor.validation(this);
    }
  }

  record Padding(String name, Layout.Scalar item, Expr value, Expr times)
      implements Step, WriteStep {
    @Override
    public <R> R accept(Step.Visitor<R> visitor) {
      return visitor.padding(this);
    }

    @Override
    public <R> R accept(WriteStep.Visitor<R> visitor) {
      return visitor.padding(this);
    }
  }

  /** Notes the position. */
  record Mark(Variable variable) implements Step, WriteStep {
    @Override
    public <R> R accept(Step.Visitor<R> visitor) {
      return visitor.mark(this);
    }

    @Override
    public <R> R accept(WriteStep.Visitor<R> visitor) {
      return visitor.mark(this);
    }
  }

  /** A byte must start here, since the order of bits changes. */
  record Aligned() implements Step, WriteStep {
    @Override
    public <R> R accept(Step.Visitor<R> visitor) {
      return visitor.aligned(this);
    }

    @Override
    public <R> R accept(WriteStep.Visitor<R> visitor) {
      return visitor.aligned(this);
    }
  }

  default int minBits() {
    return this instanceof Field field ? field.layout().minBits() : 0;
  }

  default int fixedBits() {
    if (this instanceof Padding padding) {
      return Layout.repeat(padding.item().bits(), padding.times());
    }
    return this instanceof Field field ? field.layout().fixedBits() : 0;
  }

  /** The variable to which this step gives a value. */
  default Optional<Variable> declared() {
    if (this instanceof Field field) {
      return Optional.of(field.variable());
    }
    if (this instanceof Virtual virtual) {
      return Optional.of(virtual.variable());
    }
    return this instanceof Mark mark ? Optional.of(mark.variable()) : Optional.empty();
  }

  /** The expressions that parsing may evaluate. */
  default Stream<Expr> expressionsOnRead() {
    if (this instanceof Field field) {
      Stream<Expr> inLayout =
          field
              .layout()
              .parts()
              .filter(part -> !(part instanceof Layout.Measured))
              .flatMap(
                  part ->
                      part instanceof Layout.Manual manual
                          ? Stream.of(manual.read())
                          : part.expressions().stream());
      Variable variable = field.variable();
      return variable.isVerified()
          ? Stream.concat(inLayout, Stream.of(variable.definition()))
          : inLayout;
    }
    return this instanceof Virtual virtual && !virtual.onRead() ? Stream.empty() : expressions();
  }

  /** Every expression that this step may evaluate, in either direction. */
  default Stream<Expr> expressions() {
    if (this instanceof Field field) {
      Stream<Expr> inLayout = field.layout().parts().flatMap(part -> part.expressions().stream());
      Variable variable = field.variable();
      return variable.hasDefinition()
          ? Stream.concat(inLayout, Stream.of(variable.definition()))
          : inLayout;
    }
    if (this instanceof Virtual virtual) {
      return Stream.of(virtual.variable().definition());
    }
    if (this instanceof Padding padding) {
      return Stream.of(padding.value(), padding.times());
    }
    return this instanceof Validation validation
        ? Stream.of(validation.condition())
        : Stream.empty();
  }
}
