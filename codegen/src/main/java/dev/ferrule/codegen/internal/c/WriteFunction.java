package dev.ferrule.codegen.internal.c;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.WriteStep;
import java.util.List;

/** The function that writes a leaf, or that finds the one for a message's case. */
final class WriteFunction implements WriteStep.Visitor<Runnable> {
  private final Scope scope;
  private final Body body;

  WriteFunction(SourceParts parts, Body body, StructType type) {
    this.scope = new Scope(parts, body, Scope.Mode.WRITING, "m", type);
    this.body = body;
  }

  /**
   * A call of the function; {@code given} may be shorter than the type's, and the rest is unknown.
   */
  static String call(SourceParts parts, StructType type, String start, List<Value> given) {
    StringBuilder call = new StringBuilder(parts.writer(type)).append('(').append(start);
    List<Variable> parameters = parts.writing.given(type);
    for (int i = 0; i < parameters.size(); i++) {
      Type wanted = parameters.get(i).type();
      call.append(", ")
          .append(
              Body.argument(
                  i < given.size() ? given.get(i) : new Value(parts.names.zero(wanted), "true"),
                  wanted,
                  true));
    }
    return call.append(')').toString();
  }

  void generate() {
    StructType type = scope.type;
    scope.receiveMessage();
    List<Variable> parameters = scope.parts.writing.given(type);
    parameters.forEach(parameter -> scope.given.put(parameter, body.parameter(parameter, true)));
    if (!type.isLeaf()) {
      List<Value> given =
          parameters.stream().map(parameter -> requireNonNull(scope.given.get(parameter))).toList();
      scope.forEachLeaf(
          leaf ->
              body.check(call(scope.parts, leaf, Scope.pass("io", "m", type, scope.item), given)));
      return;
    }
    for (WriteStep step : scope.parts.writing.steps(type)) {
      if (step instanceof Step ofType) {
        body.in(type, ofType, step.accept(this));
      } else {
        step.accept(this).run();
      }
    }
  }

  @Override
  public Runnable field(Step.Field field) {
    return () -> {
      Variable variable = field.variable();
      Value value = scope.variable(variable);
      if (variable.isDerived()
          && !(variable.definition() instanceof Expr.Literal)
          && !value.isNullable()) {
        value =
            Value.of(
                body.local(scope.names.computed(variable.type()), variable.name(), value.code()));
        scope.locals.put(variable, value);
      }
      field.layout().accept(new LayoutWrites(scope, value)).run();
    };
  }

  @Override
  public Runnable padding(Step.Padding padding) {
    return () -> {
      String left = body.local("int64_t", "left", scope.code(padding.times()));
      body.lines().open("for (; " + left + " > 0; " + left + "--) {");
      padding.item().accept(new LayoutWrites(scope, scope.compute(padding.value()))).run();
      body.lines().close("}");
    };
  }

  @Override
  public Runnable mark(Step.Mark mark) {
    return () ->
        scope.locals.put(mark.variable(), Value.of(body.local("int64_t", "mark", scope.position)));
  }

  @Override
  public Runnable aligned(Step.Aligned aligned) {
    return () -> body.check("aligned(io)");
  }

  @Override
  public Runnable require(WriteStep.Require require) {
    Variable field = scope.type.find(require.field());
    return () ->
        body.in(
            field == null ? scope.type.name() : field.toString(),
            field == null ? scope.type.location() : field.location(),
            () ->
                body.refuseIf(
                    CText.not(scope.code(require.condition())),
                    Expressions.reason(require.reason())));
  }

  @Override
  public Runnable doubt(WriteStep.Doubt doubt) {
    return () -> body.when(scope.code(doubt.condition()), () -> body.add("io->doubted = true;"));
  }
}
