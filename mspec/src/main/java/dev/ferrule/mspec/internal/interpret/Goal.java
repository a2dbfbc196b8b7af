package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Reach;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.codec.Ops;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Something that a set of test frames should show: a case, or one state of a field. */
record Goal(StructType type, Step.@Nullable Field field, Kind kind) {
  enum Kind {
    CASE,
    PRESENT,
    ABSENT,
    EMPTY,
    LEAST,
    GREATEST
  }

  /** The goals of all that a message of this type can hold, cases first. */
  static List<Goal> within(StructType outermost) {
    List<Goal> goals = new ArrayList<>();
    for (StructType type : Reach.roots(outermost).stream().flatMap(StructType::family).toList()) {
      if (type.root() == outermost.root() && !type.isA(outermost) && !outermost.isA(type)) {
        continue;
      }
      if (type.isLeaf()) {
        goals.add(new Goal(type, null, Kind.CASE));
      }
      type.ownSteps().forEach(step -> goals.addAll(of(step)));
    }
    goals.sort(Comparator.comparing(Goal::kind));
    return goals;
  }

  /** Gives each goal that a decoded value meets to {@code met}. */
  static void metBy(@Nullable Object value, Consumer<Goal> met) {
    if (value instanceof List<?> elements) {
      elements.forEach(element -> metBy(element, met));
    } else if (value instanceof Instance message) {
      met.accept(new Goal(message.type(), null, Kind.CASE));
      for (Step step : message.type().steps()) {
        if (step instanceof Step.Field field) {
          Object held = message.stored(field.variable());
          of(step).stream().filter(goal -> goal.isMetBy(held)).forEach(met);
          metBy(held, met);
        }
      }
    }
  }

  private static List<Goal> of(Step step) {
    if (!(step instanceof Step.Field field)
        || field.variable().role() != Variable.Role.DATA
        || field.variable().isPeeked()) {
      return List.of();
    }
    List<Kind> kinds = new ArrayList<>();
    if (field.layout().parts().anyMatch(Layout.Maybe.class::isInstance)) {
      kinds.addAll(List.of(Kind.PRESENT, Kind.ABSENT));
    }
    if (field.variable().type().isArray() && field.layout().minBits() == 0) {
      kinds.add(Kind.EMPTY);
    }
    if (range(field) != null) {
      kinds.addAll(List.of(Kind.LEAST, Kind.GREATEST));
    }
    return kinds.stream().map(kind -> new Goal(field.variable().owner(), field, kind)).toList();
  }

  private static RandomValues.@Nullable Range range(Step.Field field) {
    List<Layout> parts = field.layout().parts().toList();
    return field.variable().type().isInteger()
        ? RandomValues.Range.of(parts.get(parts.size() - 1))
        : null;
  }

  FieldSolver wish(FieldSolver solver) {
    if (field != null && (kind == Kind.LEAST || kind == Kind.GREATEST)) {
      solver.wish(new Expr.Ref(field.variable()), boundary());
    }
    Stream.ofNullable(field)
        .flatMap(wanted -> wanted.layout().parts())
        .forEach(
            part -> {
              if (part instanceof Layout.Maybe maybe && maybe.condition() != null) {
                solver.wish(maybe.condition(), kind != Kind.ABSENT);
              }
            });
    return solver.choose(type);
  }

  private long boundary() {
    RandomValues.Range range = requireNonNull(range(requireNonNull(field)));
    return kind == Kind.LEAST ? range.min() : range.max();
  }

  private boolean isMetBy(@Nullable Object value) {
    return switch (kind) {
      case CASE, PRESENT -> value != null;
      case ABSENT -> value == null;
      case EMPTY -> value != null && Ops.count(value) == 0;
      case LEAST, GREATEST -> Ops.same(value, boundary());
    };
  }

  @Override
  public String toString() {
    if (field == null) {
      return type.name();
    }
    return field.variable()
        + switch (kind) {
          case CASE, PRESENT -> " present";
          case ABSENT -> " absent";
          case EMPTY -> " empty";
          case LEAST, GREATEST -> " = " + Evaluators.show(boundary(), field.variable().type());
        };
  }
}
