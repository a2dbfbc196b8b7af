package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Logic;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.WriteStep;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.Ops;
import java.util.ArrayList;
import java.util.List;

/** Writes the body of a leaf's {@code serialize}. */
final class SerializeMethod implements WriteStep.Visitor<Runnable> {
  /** What the method is called where it takes the arguments that its checks need. */
  static final String WITH_ARGUMENTS = "serializeWith";

  private record Pending(int bits, Code raw) {}

  private final JavaNames names;
  private final Body body;
  private final Expressions expressions;
  private final List<Pending> run = new ArrayList<>();

  SerializeMethod(StructType leaf, JavaNames names) {
    this.names = names;
    this.body = new Body(names);
    this.expressions =
        new Expressions(names, "out", "(long) out.position()", leaf.traits().usesItem())
            .inside(leaf);
  }

  /** Declares a parameter for each argument. */
  List<ParameterSpec> parameters(List<Variable> given) {
    List<ParameterSpec> parameters = new ArrayList<>();
    for (Variable parameter : given) {
      String local = body.local(names.accessor(parameter));
      expressions.hold(new Expr.Given(parameter), local);
      parameters.add(
          ParameterSpec.builder(names.typeOf(parameter.type(), true), local)
              .addAnnotation(dev.ferrule.wire.Nullable.class)
              .build());
    }
    return parameters;
  }

  /** Calls {@code method} with the writer before all else. */
  void startWith(MethodSpec method) {
    body.line("$N(out)", method);
  }

  /** Calls {@code method} with the writer in place of the variable's accessor. */
  void take(Variable variable, MethodSpec method) {
    expressions.bind(variable, Code.of("$N(out)", method));
  }

  CodeBlock body(List<WriteStep> steps) {
    for (WriteStep step : steps) {
      if (!(step instanceof Step.Field)) {
        flush();
      }
      step.accept(this).run();
    }
    flush();
    return body.build();
  }

  @Override
  public Runnable field(Step.Field field) {
    return () -> field(field.variable(), field.layout());
  }

  @Override
  public Runnable mark(Step.Mark mark) {
    return () -> {
      String local = body.local("mark");
      body.line("int $N = out.position()", local);
      expressions.bind(mark.variable(), Code.of("$N", local));
    };
  }

  @Override
  public Runnable aligned(Step.Aligned aligned) {
    return () -> body.line("out.requireAligned()");
  }

  @Override
  public Runnable padding(Step.Padding padding) {
    return () ->
        body.guard(
            located(padding.name()),
            () -> {
              String left = body.local("left");
              body.open(
                  "for (int $1N = $2T.times($3L, $4L); $1N > 0; $1N--)",
                  left,
                  Ops.class,
                  expressions.block(padding.times()),
                  padding.item().bits());
              writes(expressions.code(padding.value())).write(padding.item());
              body.close();
            });
  }

  @Override
  public Runnable require(WriteStep.Require require) {
    boolean guarded = require.checks().anyMatch(Expressions::canFail);
    CodeBlock refusal =
        CodeBlock.of("new $T($L)", EncodeException.class, expressions.block(require.reason()));
    CodeBlock thrown =
        guarded || require.field().isEmpty()
            ? refusal
            : CodeBlock.of("$T.within($S,$W$L)", EncodeException.class, require.field(), refusal);
    return check(
        require.field(),
        guarded,
        expressions.not(require.condition()),
        CodeBlock.of("throw $L", thrown));
  }

  @Override
  public Runnable doubt(WriteStep.Doubt doubt) {
    if (doubt.condition().equals(Logic.TRUE)) {
      return () -> body.line("out.doubt()");
    }
    return check(
        doubt.field(),
        Expressions.canFail(doubt.condition()),
        expressions.code(doubt.condition()),
        CodeBlock.of("out.doubt()"));
  }

  private Runnable check(String field, boolean guarded, Code condition, CodeBlock statement) {
    Runnable check =
        () -> {
          body.open("if ($L)", condition.block());
          body.line("$L", statement);
          body.close();
        };
    return guarded ? () -> body.guard(located(field), check) : check;
  }

  private LayoutWrites writes(Code value) {
    return new LayoutWrites(names, body, expressions, value, expressions.item());
  }

  private void field(Variable variable, Layout layout) {
    Expr source = variable.isDerived() ? variable.definition() : new Expr.Ref(variable);
    boolean computed = variable.isDerived() && !(source instanceof Expr.Literal);
    boolean joinsRun = layout.isPlain() && !(layout.type().isReal() && layout.fixedBits() == 16);
    if (computed || !joinsRun || runBits() + layout.fixedBits() > Long.SIZE) {
      flush();
    }
    Code value = computed ? compute(variable) : expressions.code(source);
    if (!joinsRun) {
      body.guard(located(variable.name()), () -> writes(value).write(layout));
      return;
    }
    Layout.Scalar scalar = layout.scalar();
    Code raw =
        source instanceof Expr.Literal literal
                && literal.value() instanceof Long number
                && number >= 0
            ? Scalars.ordered(scalar, Code.hex(number, true), "out")
            : Scalars.encode(
                scalar,
                layout instanceof Layout.Enumerated e ? writes(value).raw(e).value() : value,
                variable.name());
    run.add(new Pending(scalar.bits(), raw));
  }

  private Code compute(Variable variable) {
    String local = body.local(names.accessor(variable));
    body.line("$T $N", names.typeOf(variable), local);
    Code value = expressions.variable(variable);
    body.guard(located(variable.name()), () -> body.line("$N = $L", local, value.block()));
    expressions.hold(new Expr.Written(variable), local);
    return Code.of("$N", local);
  }

  private int runBits() {
    return run.stream().mapToInt(Pending::bits).sum();
  }

  /** Writes the waiting fields with one store. */
  private void flush() {
    int total = runBits();
    int shift = total;
    List<CodeBlock> parts = new ArrayList<>();
    for (Pending field : run) {
      shift -= field.bits();
      parts.add(
          shift == 0
              ? field.raw().primary()
              : CodeBlock.of("$L << $L", field.raw().primary(), shift));
    }
    if (!parts.isEmpty()) {
      body.line(
          parts.size() == 1 ? "out.put($L, $L)" : "out.put($L,\n$L)",
          total,
          CodeBlock.join(parts, "\n| "));
    }
    run.clear();
  }

  private static CodeBlock located(String field) {
    return CodeBlock.of("$T.within($S, e)", EncodeException.class, field);
  }
}
