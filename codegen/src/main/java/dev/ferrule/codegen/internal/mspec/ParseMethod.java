package dev.ferrule.codegen.internal.mspec;

import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import dev.ferrule.codegen.internal.mspec.Code.Level;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.Warnings;
import dev.ferrule.wire.codec.Ops;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.lang.model.element.Modifier;

/**
 * Writes the method that parses one type or case. A parent reads what precedes its switch and hands
 * it to the case; the leaf reads the rest, the parents' trailing fields included.
 */
final class ParseMethod implements Step.Visitor<Runnable> {
  /** Keeps a run's layout far below the longest text that a class file can hold. */
  private static final int MAX_RUN_FIELDS = 64;

  private final StructType type;
  private final JavaNames names;
  private final Body body;
  private final Expressions expressions;
  private final LayoutReads reads;
  private final Set<Variable> needed;
  private final List<Step.Field> run = new ArrayList<>();

  ParseMethod(StructType type, JavaNames names) {
    this.type = type;
    this.names = names;
    this.body = new Body(names);
    this.expressions =
        new Expressions(names, "in", "(long) in.position()", type.traits().usesItem());
    this.reads = new LayoutReads(names, body, expressions);
    this.needed = Liveness.neededBy(type);
  }

  MethodSpec build() {
    boolean root = type.parent() == null;
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(root ? "parse" : "parseCase")
            .addModifiers(Modifier.STATIC)
            .returns(names.classOf(type))
            .addParameter(BitReader.class, "in");
    if (root || !type.isLeaf()) {
      method.addModifiers(Modifier.PUBLIC);
    }
    method.addJavadoc(
        root
            ? "Parses from the reader's position and leaves the reader after the message.\n"
            : "Called by the parent once it has chosen this case.\n");
    List<Variable> given = root ? type.parameters() : Liveness.handedTo(type);
    MessageClass.requireFewEnough(type, given);
    given.forEach(variable -> method.addParameter(names.parameter(variable, declare(variable))));
    if (type.traits().usesItem()) {
      method.addParameters(MessageClass.ITEM_PARAMETERS);
    }
    if (root && type.traits().recursive()) {
      body.line("in.enter()");
      body.ensure(this::statements, "in.leave()");
    } else {
      statements();
    }
    return method.addCode(body.build()).build();
  }

  private void statements() {
    type.before().forEach(this::step);
    if (type.isLeaf()) {
      for (StructType level = type; level != null; level = level.parent()) {
        level.after().forEach(this::step);
      }
      flush();
      body.line("return new $T($L)", names.classOf(type), Code.list(locals(type.components())));
    } else {
      flush();
      choose();
    }
  }

  private void step(Step step) {
    if (step instanceof Step.Field field && field.layout().isPlain()) {
      if (run.size() == MAX_RUN_FIELDS) {
        flush();
      }
      run.add(field);
      // A wrong value must be seen even if the input ends right after it.
      if (field.variable().isVerified() && constantOf(field).isEmpty()) {
        flush();
      }
      return;
    }
    if (step instanceof Step.Virtual v
        && !(v.onRead()
            && (needed.contains(v.variable()) || Expressions.canFail(v.variable().definition())))) {
      return;
    }
    flush();
    step.accept(this).run();
  }

  @Override
  public Runnable field(Step.Field field) {
    return () -> readAlone(field);
  }

  @Override
  public Runnable virtual(Step.Virtual virtual) {
    Variable variable = virtual.variable();
    return () ->
        assign(names.typeOf(variable), declare(variable), variable.definition(), variable.name());
  }

  @Override
  public Runnable mark(Step.Mark mark) {
    return () -> body.line("int $N = in.position()", declare(mark.variable()));
  }

  @Override
  public Runnable aligned(Step.Aligned aligned) {
    return () -> body.line("in.requireAligned()");
  }

  @Override
  public Runnable padding(Step.Padding p) {
    return guarded(
        p.times(),
        p.name(),
        () -> body.line("in.skipPadding($L, $L)", expressions.block(p.times()), p.item().bits()));
  }

  @Override
  public Runnable validation(Step.Validation rule) {
    return guarded(
        rule.condition(),
        "",
        () -> {
          body.open("if ($L)", expressions.not(rule.condition()).block());
          body.line("throw in.$L($S)", rule.soft() ? "softFailure" : "malformed", rule.message());
          body.close();
        });
  }

  /** How a run's layout states the field's constant; empty if it has none that can be stated. */
  private static String constantOf(Step.Field field) {
    return field.variable().role() == Role.CONST && field.isRawConstant()
        ? "=" + Long.toHexString(((Expr.Literal) field.variable().definition()).asLong())
        : "";
  }

  private static int bitsOf(List<Step.Field> fields) {
    return fields.stream().mapToInt(Step::fixedBits).sum();
  }

  /** Reads the waiting fields with one check of the length. */
  private void flush() {
    if (run.isEmpty()) {
      return;
    }
    int total = bitsOf(run);
    String layout =
        run.stream()
            .map(f -> f.variable().name() + ":" + f.fixedBits() + constantOf(f))
            .collect(joining(" "));
    if (firstLoad(run).size() == run.size()) {
      unpack(run, Code.of("in.take($L, $S)", total, layout));
    } else {
      body.line("in.claim($L, $S)", total, layout);
      for (List<Step.Field> rest = run; !rest.isEmpty(); ) {
        List<Step.Field> load = firstLoad(rest);
        unpack(load, Code.of("in.behind($L, $L)", bitsOf(rest), bitsOf(load)));
        rest = rest.subList(load.size(), rest.size());
      }
    }
    int back = total;
    for (Step.Field field : run) {
      compare(field.variable(), CodeBlock.of("in.position() - $L", back));
      back -= field.fixedBits();
    }
    run.clear();
  }

  /** As many fields as fit a word. A leading byte goes alone, which is the cheapest load. */
  private static List<Step.Field> firstLoad(List<Step.Field> fields) {
    int count = 1;
    while (fields.get(0).fixedBits() != Byte.SIZE
        && count < fields.size()
        && bitsOf(fields.subList(0, count + 1)) <= Long.SIZE) {
      count++;
    }
    return fields.subList(0, count);
  }

  /** Declares the fields whose bits one load gives. */
  private void unpack(List<Step.Field> fields, Code load) {
    Code word = load;
    if (fields.size() > 1) {
      String local = body.local("word");
      body.line("long $N = $L", local, load.block());
      word = Code.of("$N", local);
    }
    int total = bitsOf(fields);
    int shift = total;
    for (Step.Field field : fields) {
      int bits = field.fixedBits();
      shift -= bits;
      Code raw = shift == 0 ? word : Code.of(Level.LOOSE, "$L >>> $L", word, shift);
      if (shift + bits < total) {
        raw = Code.of(Level.LOOSE, "$L & $L", raw.primary(), Code.hex((1L << bits) - 1, bits > 31));
      }
      body.line(
          "$T $N = $L",
          names.typeOf(field.variable()),
          declare(field.variable()),
          reads.decode(field.layout(), raw).block());
    }
  }

  private void readAlone(Step.Field field) {
    Variable variable = field.variable();
    String start = variable.isVerified() ? body.local("start") : "";
    if (variable.isVerified()) {
      body.line("int $N = in.position()", start);
    }
    String local = declare(variable);
    body.line("$T $N", names.typeOf(variable), local);
    body.guard(located(variable.name()), () -> reads.read(field.layout(), local));
    compare(variable, CodeBlock.of("$L", start));
  }

  private void compare(Variable variable, CodeBlock start) {
    if (!variable.hasDefinition() || variable.role() == Role.IMPLICIT) {
      return;
    }
    Expr definition = variable.definition();
    Code expected = hold(definition, "expected", variable.name());
    Code found = expressions.variable(variable);
    body.open(
        "if ($L)",
        new Operators(expressions)
            .equality(new Expr.Ref(variable), found, definition, expected, false)
            .block());
    if (variable.isVerified()) {
      body.line(
          "throw in.mismatch($S, $L, $L, $L, $L)",
          variable.name(),
          start,
          expected.block(),
          found.block(),
          variable.role() == Role.ASSERT);
    } else {
      body.line(
          "$T.reserved($S, $L, $L)",
          Warnings.class,
          variable.toString(),
          expected.block(),
          found.block());
    }
    body.close();
  }

  private void choose() {
    List<Code> inputs =
        type.inputs().stream().map(input -> hold(input.expr(), "input", "")).toList();
    for (StructType choice : type.cases()) {
      List<CodeBlock> tests = new ArrayList<>();
      for (StructType.Match match : choice.matches()) {
        tests.add(test(match, inputs.get(match.index())).at(Level.AND));
      }
      List<CodeBlock> arguments = new ArrayList<>(List.of(CodeBlock.of("in")));
      arguments.addAll(locals(Liveness.handedTo(choice)));
      if (type.traits().usesItem()) {
        arguments.add(Expressions.OWN_ITEM);
      }
      CodeBlock call =
          CodeBlock.of("$T.parseCase($L)", names.classOf(choice), Code.list(arguments));
      if (tests.isEmpty()) {
        body.line("return $L", call);
        return;
      }
      body.open("if ($L)", CodeBlock.join(tests, " && "));
      body.line("return $L", call);
      body.close();
    }
    List<CodeBlock> found =
        IntStream.range(0, inputs.size())
            .mapToObj(
                i -> CodeBlock.of("$S, $L", type.inputs().get(i).spelling(), inputs.get(i).block()))
            .toList();
    StructType.Blame blame = type.blame();
    body.line(
        "throw in.malformed($S, in.position()$L,$W$T.noCase($S, $L))",
        blame.field(),
        blame.bitsBack() == 0 ? "" : " - " + blame.bitsBack(),
        Ops.class,
        type.name(),
        Code.list(found));
  }

  private Code test(StructType.Match match, Code held) {
    Expr input = type.inputs().get(match.index()).expr();
    Expr.Literal only = match.only();
    if (only != null) {
      return new Operators(expressions)
          .equality(input, held, only, expressions.literal(only, true), true);
    }
    Variable local = new Variable("input", Role.LOCAL, input.type(), type, type.location(), "");
    if (input.isNullable()) {
      local.makeNullable();
    }
    expressions.bind(local, held);
    return expressions.code(match.test(new Expr.Ref(local)));
  }

  /** Evaluates an expression once, for use in several places. */
  private Code hold(Expr expr, String wantedName, String field) {
    if (expr instanceof Expr.Literal literal) {
      return expressions.literal(literal, true);
    }
    if (expr instanceof Expr.Ref) {
      return expressions.code(expr);
    }
    String local = body.local(wantedName);
    assign(names.typeOf(expr.type(), expr.isNullable()), local, expr, field);
    return Code.of("$N", local);
  }

  private void assign(TypeName java, String local, Expr expr, String field) {
    if (Expressions.canFail(expr)) {
      body.line("$T $N", java, local);
      body.guard(located(field), () -> body.line("$N = $L", local, expressions.block(expr)));
    } else {
      body.line("$T $N = $L", java, local, expressions.block(expr));
    }
  }

  private Runnable guarded(Expr expr, String field, Runnable statements) {
    return Expressions.canFail(expr) ? () -> body.guard(located(field), statements) : statements;
  }

  private static CodeBlock located(String field) {
    return CodeBlock.of("in.within($S, e)", field);
  }

  private String declare(Variable variable) {
    String local = body.local(variable.role() == Role.MARK ? "mark" : names.accessor(variable));
    expressions.bind(variable, Code.of("$N", local));
    return local;
  }

  private List<CodeBlock> locals(List<Variable> variables) {
    return variables.stream().map(variable -> expressions.variable(variable).block()).toList();
  }
}
