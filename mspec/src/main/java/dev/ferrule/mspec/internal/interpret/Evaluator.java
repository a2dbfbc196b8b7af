package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** An expression, or the reading of a layout, ready to run. */
@FunctionalInterface
interface Evaluator {
  @Nullable Object evaluate(Frame frame);

  default Object value(Frame frame) {
    return requireNonNull(evaluate(frame));
  }

  default long integer(Frame frame) {
    return (Long) value(frame);
  }

  default double real(Frame frame) {
    return (Double) value(frame);
  }

  default boolean test(Frame frame) {
    return (Boolean) value(frame);
  }
}
