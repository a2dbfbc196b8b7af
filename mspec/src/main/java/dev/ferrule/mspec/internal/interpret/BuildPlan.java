package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the {@link Builder} needs to know of one leaf type, worked out once. */
final class BuildPlan {
  /** A field that holds messages. Each argument gives null where a built parent cannot tell it. */
  record Holder(Variable variable, List<Evaluator> arguments) {}

  final List<Variable> members;
  final Set<String> keys = new LinkedHashSet<>();
  final List<Holder> holders = new ArrayList<>();

  /** What an {@code enum} field has on the wire, and so what an unknown value of it is. */
  final Map<Variable, EnumType.Property> onWire = new HashMap<>();

  BuildPlan(Interpreter interpreter, StructType leaf) {
    members = leaf.members();
    members.forEach(member -> keys.add(member.key()));
    for (Step step : leaf.steps()) {
      if (step instanceof Step.Field field) {
        note(interpreter, field);
      }
    }
  }

  private void note(Interpreter interpreter, Step.Field field) {
    Variable variable = field.variable();
    List<Evaluator> arguments = new ArrayList<>();
    for (Layout part : field.layout().parts().toList()) {
      if (part instanceof Layout.Enumerated byCode && byCode.property() != null) {
        onWire.putIfAbsent(variable, byCode.property());
      } else if (part instanceof Layout.Nested nested) {
        nested.arguments().forEach(argument -> arguments.add(attempt(interpreter, argument)));
      }
    }
    boolean holdsMessages =
        variable.type() instanceof StructType || variable.type().element() instanceof StructType;
    if (holdsMessages && !variable.isDerived()) {
      holders.add(new Holder(variable, arguments));
    }
  }

  /**
   * Evaluates an argument of a nested message while building. It gives null if that needs the input
   * or a length that is not known yet; most nested messages do not need the argument then.
   */
  private static Evaluator attempt(Interpreter interpreter, Expr argument) {
    if (argument.reaches(
        part -> part.needsStream() || part.isMark() || part instanceof Expr.Call)) {
      return frame -> null;
    }
    Lazy<Evaluator> compiled =
        new Lazy<>(() -> new Evaluators(interpreter, false).compile(argument));
    return frame -> {
      try {
        return compiled.get().evaluate(frame);
      } catch (RuntimeException e) {
        return null;
      }
    };
  }
}
