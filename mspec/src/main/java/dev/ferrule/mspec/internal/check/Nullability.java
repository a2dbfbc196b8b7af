package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.ArrayList;
import java.util.List;

/** Finds the variables that null can reach, so that all others stay unboxed and unchecked. */
final class Nullability {
  private record Flow(Expr from, Variable to) {}

  private Nullability() {}

  static void infer(List<StructType> types) {
    List<Flow> flows = new ArrayList<>();
    for (StructType type : types) {
      type.ownSteps().forEach(step -> collect(step, flows));
      type.variables().forEach(variable -> linkToAbstract(variable, flows));
    }
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Flow flow : flows) {
        if (!flow.to().isNullable() && flow.from().isNullable()) {
          flow.to().makeNullable();
          changed = true;
        }
      }
    }
  }

  private static void collect(Step step, List<Flow> flows) {
    if (step instanceof Step.Virtual virtual) {
      flows.add(new Flow(virtual.variable().definition(), virtual.variable()));
    } else if (step instanceof Step.Field field) {
      for (Layout part : field.layout().parts().toList()) {
        if (part instanceof Layout.Manual manual) {
          flows.add(new Flow(manual.read(), field.variable()));
        } else if (part instanceof Layout.Nested nested) {
          for (int i = 0; i < nested.arguments().size(); i++) {
            flows.add(
                new Flow(nested.arguments().get(i), nested.type().root().parameters().get(i)));
          }
        }
      }
    }
  }

  /**
   * A field and the abstract field that it implements are nullable together, since their accessors
   * must have one type.
   */
  private static void linkToAbstract(Variable variable, List<Flow> flows) {
    StructType parent = variable.owner().parent();
    Variable promised = parent == null ? null : parent.find(variable.name());
    if (promised != null && promised.role() == Variable.Role.ABSTRACT) {
      flows.add(new Flow(new Expr.Ref(variable), promised));
      flows.add(new Flow(new Expr.Ref(promised), variable));
    }
  }
}
