package dev.ferrule.codegen.internal.c;

import static java.util.stream.Collectors.joining;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads plain fields that follow each other with one bounds check, at offsets from a pointer. */
final class Runs {
  private final Scope scope;
  private final Body body;

  /** Holds a field against its definition, given where it began. */
  private final BiConsumer<Variable, String> compare;

  private final Set<Variable> deciding = new HashSet<>();
  private final List<Step.Field> run = new ArrayList<>();

  /** Where in a byte the waiting run, or else the next step, begins. */
  private int bit;

  /** The local that points to the input, while all that was read since has a fixed size. */
  private @Nullable String pointer;

  private int offset;

  Runs(Scope scope, BiConsumer<Variable, String> compare) {
    this.scope = scope;
    this.body = scope.body;
    this.compare = compare;
    this.bit = scope.parts.alignment.atStartOf(scope.type);
    scope
        .type
        .family()
        .flatMap(type -> type.inputs().stream())
        .flatMap(input -> input.expr().parts().stream())
        .filter(Expr.Ref.class::isInstance)
        .forEach(ref -> deciding.add(((Expr.Ref) ref).variable()));
  }

  int bit() {
    return bit;
  }

  void add(Step.Field field) {
    run.add(field);
    // A wrong value must be seen even if the input ends right after it.
    if (field.variable().isVerified() && !field.isRawConstant()) {
      flush();
    }
  }

  /** Notes a step that was read in some other way. */
  void passOver(Step step) {
    bit = scope.parts.alignment.after(bit, step);
    if (step instanceof Step.Field || step instanceof Step.Padding) {
      pointer = null;
    }
  }

  /** Reads the fields that wait. */
  void flush() {
    if (run.isEmpty()) {
      return;
    }
    int bits = run.stream().mapToInt(Step::fixedBits).sum();
    if (run.size() == 1) {
      in(run.get(0), () -> body.check("need(io, " + bits + ")"));
    } else {
      body.needRun(bits, table());
    }
    if (bit == Alignment.UNKNOWN) {
      run.forEach(field -> load(field, Loads.next(scope, field.layout().scalar(), bit), 0));
    } else {
      loadFromPointer(bits);
    }
    run.forEach(field -> bit = scope.parts.alignment.after(bit, field));
    run.clear();
  }

  private void loadFromPointer(int bits) {
    if (pointer == null) {
      pointer = body.local("const uint8_t *", "p", "here(io)");
      offset = bit;
    }
    body.add("io->at.pos += " + bits + ";");
    int end = offset + bits;
    for (Step.Field field : run) {
      String raw = Loads.at(scope, field.layout().scalar(), pointer, offset);
      offset += field.fixedBits();
      load(field, raw, end - offset);
    }
  }

  /** What decides a case is also kept in a local, since reading it back from memory would stall. */
  private void load(Step.Field field, String raw, int bitsBehind) {
    Variable variable = field.variable();
    Value value = Value.of(Loads.plain(field.layout().scalar(), raw));
    if (CNames.isMember(variable) && !deciding.contains(variable)) {
      Destination.of(scope, variable).set(body, value);
    } else {
      String type = scope.names.type(variable);
      String local = body.local(type, variable.name(), Destination.narrow(type, value));
      scope.locals.put(variable, Value.of(scope.widen(local, variable.type())));
      if (CNames.isMember(variable)) {
        body.add(scope.member(variable) + " = " + local + ";");
      }
    }
    in(field, () -> compare.accept(variable, "io->at.pos - " + (bitsBehind + field.fixedBits())));
  }

  private void in(Step.Field field, Runnable generation) {
    body.in(field.variable().owner(), field, generation);
  }

  /** The table by which short input fails in the right field. */
  private String table() {
    Variable first = run.get(0).variable();
    String rows = run.stream().map(this::row).collect(joining(",\n    "));
    return scope.parts.constant(
        rows,
        "from_" + first.owner().name() + "_" + first.name(),
        name -> "static const run_field " + name + "[] = {\n    " + rows + "};\n");
  }

  private String row(Step.Field field) {
    Variable variable = field.variable();
    String row = "{.name = " + CText.string(variable.toString()) + ", .bits = " + field.fixedBits();
    if (field.isRawConstant()) {
      row +=
          ", .constant = "
              + Long.toUnsignedString(((Expr.Literal) variable.definition()).asLong())
              + "u, .status = "
              + scope.names.fixed(ReadFunction.status(variable))
              + ", .reason = "
              + CText.string(ReadFunction.expectation(variable));
    }
    return row + "}";
  }

  Fork fork() {
    return new Fork();
  }

  /** The cases of a switch, which all start from the same place. */
  final class Fork {
    private final int bitBefore = bit;
    private final @Nullable String pointerBefore = pointer;
    private final int offsetBefore = offset;
    private final Set<Integer> bitsAfter = new HashSet<>();

    void branch(Runnable reading) {
      bit = bitBefore;
      pointer = pointerBefore;
      offset = offsetBefore;
      reading.run();
      bitsAfter.add(bit);
      bit = bitsAfter.size() == 1 ? bit : Alignment.UNKNOWN;
      pointer = null;
    }
  }
}
