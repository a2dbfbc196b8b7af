package dev.ferrule.codegen.internal.c;

import static java.util.stream.Collectors.joining;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.codec.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The function that parses a type, with all its cases. */
final class ReadFunction implements Step.Visitor<Runnable> {
  private final Scope scope;
  private final Body body;
  private final CNames names;

  private final Runs runs;

  ReadFunction(SourceParts parts, Body body, StructType root) {
    this.scope = new Scope(parts, body, Scope.Mode.READING, "m", root);
    this.body = body;
    this.names = parts.names;
    this.runs = new Runs(scope, this::compare);
  }

  void generate() {
    scope.receiveMessage();
    for (Variable parameter : scope.type.parameters()) {
      Value value = body.parameter(parameter, parameter.isNullable());
      scope.locals.put(parameter, value);
      if (CNames.isMember(parameter)) {
        Destination.of(scope, parameter).set(body, value);
      }
    }
    read(scope.type);
  }

  private void read(StructType type) {
    read(type, type.before());
    if (!type.isLeaf()) {
      body.in(type.name(), type.location(), () -> choose(type));
    } else if (type.parent() != null) {
      body.add("m->which = " + names.of(type) + ";");
    }
    read(type, type.after());
  }

  private void read(StructType type, List<Step> steps) {
    for (Step step : steps) {
      if (step instanceof Step.Field field && field.layout().isPlain()) {
        runs.add(field);
      } else {
        runs.flush();
        body.in(type, step, step.accept(this));
        runs.passOver(step);
      }
    }
    runs.flush();
  }

  private void choose(StructType type) {
    List<Value> inputs = type.inputs().stream().map(input -> scope.compute(input.expr())).toList();
    Consumer<String> branch = body.lines()::open;
    String lead = "";
    Runs.Fork fork = runs.fork();
    for (StructType choice : type.cases()) {
      String test =
          choice.matches().stream()
              .filter(match -> !isImplied(match, choice, type))
              .map(
                  match ->
                      test(
                          match,
                          inputs.get(match.index()),
                          type.inputs().get(match.index()).expr().type()))
              .collect(joining(" && "));
      branch.accept(lead + (test.isEmpty() ? "{" : "if (" + CText.bare(test) + ") {"));
      fork.branch(() -> read(choice));
      if (test.isEmpty()) {
        body.lines().close("}");
        return;
      }
      branch = body.lines()::next;
      lead = "} else ";
    }
    body.lines().next("} else {");
    StructType.Blame blame = type.blame();
    body.in(
        blame.field().isEmpty() ? type.name() : type + "." + blame.field(),
        type.location(),
        () ->
            body.failIf(
                "true",
                "MALFORMED",
                "io->at.pos - " + blame.bitsBack(),
                "expected a case of " + type));
    body.lines().close("}");
  }

  /** Whether an earlier case has taken everything with the other value of a bit. */
  private static boolean isImplied(StructType.Match match, StructType choice, StructType type) {
    Expr input = type.inputs().get(match.index()).expr();
    return input.type() == Primitive.BOOL
        && !input.isNullable()
        && type.cases().stream()
            .takeWhile(earlier -> earlier != choice)
            .anyMatch(
                earlier ->
                    earlier.matches().size() == 1 && earlier.matches().get(0).excludes(match));
  }

  private String test(StructType.Match match, Value input, Type type) {
    List<String> tests = new ArrayList<>();
    for (StructType.Range range : match.ranges()) {
      Value from = scope.compute(range.from(), type);
      String between =
          "(uint64_t)"
              + input.code()
              + " - (uint64_t)"
              + from.code()
              + " <= "
              + Long.toUnsignedString(range.to().asLong() - range.from().asLong())
              + "u";
      tests.add(
          range.isSingle()
              ? Operators.equal(input, from, type)
              : "(" + (input.isNullable() ? input.present() + " && " : "") + between + ")");
    }
    return tests.size() == 1 ? tests.get(0) : "(" + String.join(" || ", tests) + ")";
  }

  @Override
  public Runnable field(Step.Field field) {
    return () -> {
      Variable variable = field.variable();
      String start =
          variable.isVerified() && field.fixedBits() == Layout.VARIES
              ? body.local("size_t", "start", "io->at.pos")
              : "io->at.pos - " + field.fixedBits();
      field.layout().accept(new LayoutReads(scope, declare(variable), runs.bit())).run();
      compare(variable, start);
    };
  }

  private Destination declare(Variable variable) {
    if (CNames.isMember(variable)) {
      return Destination.of(scope, variable);
    }
    String local = body.local(names.type(variable), variable.name(), names.zero(variable.type()));
    scope.locals.put(variable, Value.of(scope.widen(local, variable.type())));
    return new Destination(local, names.type(variable), null);
  }

  /** Holds a field that began at {@code start} against the value that the spec gives it. */
  private void compare(Variable variable, String start) {
    if (!variable.isVerified() && !CNames.isExpected(variable)) {
      return;
    }
    String differs =
        CText.not(
            Operators.equal(
                scope.variable(variable), scope.compute(variable.definition()), variable.type()));
    if (variable.isVerified()) {
      body.failIf(differs, status(variable), start, expectation(variable));
    } else {
      body.add(scope.flag(variable) + " = " + CText.bare(differs) + ";");
    }
  }

  static String status(Variable verified) {
    return verified.role() == Variable.Role.ASSERT ? "REJECTED" : "MALFORMED";
  }

  static String expectation(Variable variable) {
    if (variable.role() == Variable.Role.CHECKSUM) {
      return "the checksum is wrong";
    }
    return "expected "
        + (variable.definition() instanceof Expr.Literal literal
            ? Values.show(literal.value())
            : "another value");
  }

  @Override
  public Runnable virtual(Step.Virtual virtual) {
    Variable variable = virtual.variable();
    return () -> {
      if (virtual.onRead()) {
        Destination.of(scope, variable)
            .set(body, scope.compute(variable.definition(), variable.type()));
      }
    };
  }

  @Override
  public Runnable validation(Step.Validation rule) {
    return () ->
        body.failIf(
            CText.not(scope.code(rule.condition())),
            rule.soft() ? "REJECTED" : "MALFORMED",
            "io->at.pos",
            rule.message());
  }

  @Override
  public Runnable padding(Step.Padding padding) {
    int bits = padding.item().bits();
    return () ->
        body.add(
            "io->at.pos += "
                + bits
                + " * at_most("
                + scope.code(padding.times())
                + ", remaining(io) / "
                + bits
                + ");");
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
}
