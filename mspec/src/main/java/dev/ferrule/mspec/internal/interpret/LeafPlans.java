package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import java.util.List;

/** What all messages of one leaf type share. */
record LeafPlans(
    Interpreter interpreter,
    StructType type,
    Lazy<WritePlan> writePlan,
    Lazy<MeasurePlan> measurePlan,
    Lazy<BuildPlan> buildPlan,
    List<Step> steps) {
  LeafPlans(Interpreter interpreter, StructType type) {
    this(
        interpreter,
        type,
        new Lazy<>(() -> new WritePlan(interpreter, type)),
        new Lazy<>(() -> new MeasurePlan(interpreter, type)),
        new Lazy<>(() -> new BuildPlan(interpreter, type)),
        type.steps());
  }
}
