package dev.ferrule.codegen.internal.c;

import static java.util.Objects.requireNonNull;

import dev.ferrule.codegen.internal.backend.Unsupported;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The message that expressions speak of, and the locals that stand for its variables. */
final class Scope {
  static final String NO_ITEM = "(place){0, false}";

  /** What is being done with the message. */
  enum Mode {
    READING,
    WRITING,
    MEASURING
  }

  final SourceParts parts;
  final CNames names;
  final Constants constants;
  final Body body;
  final Mode mode;
  final String message;

  /** As much as is known of the message's type. */
  final StructType type;

  final Map<Variable, Value> locals = new HashMap<>();
  final Map<Variable, Value> given = new HashMap<>();

  /** The bit position, for marks. */
  String position = "(int64_t)io->at.pos";

  String item = NO_ITEM;

  /** The place of the message that a field is about to read or write. */
  String nestedItem = NO_ITEM;

  Scope(SourceParts parts, Body body, Mode mode, String message, StructType type) {
    this.parts = parts;
    this.names = parts.names;
    this.constants = new Constants(parts);
    this.body = body;
    this.mode = mode;
    this.message = message;
    this.type = type;
  }

  /** Declares the parameters that every function of a type begins with. */
  void receiveMessage() {
    body.parameter(mode == Mode.READING ? names.of(type) + " *" : names.type(type), message);
    if (type.traits().usesItem()) {
      body.parameter("place", "item");
      item = "item";
      nestedItem = item;
    }
  }

  /** The arguments for those parameters. */
  static String pass(String io, String message, StructType type, String item) {
    return io + ", " + message + (type.traits().usesItem() ? ", " + item : "");
  }

  /** The arguments for a root's own parameters, each after a comma. */
  String arguments(StructType root, List<Expr> values) {
    StringBuilder arguments = new StringBuilder();
    for (int i = 0; i < values.size(); i++) {
      Variable parameter = root.parameters().get(i);
      Value value = compute(values.get(i), parameter.type());
      arguments.append(", ").append(Body.argument(value, parameter.type(), parameter.isNullable()));
    }
    return arguments.toString();
  }

  /** Another message, which is finished. */
  Scope of(String other, StructType otherType) {
    return new Scope(parts, body, Mode.MEASURING, other, otherType);
  }

  Value compute(Expr expr) {
    return expr.accept(new Expressions(this));
  }

  /** Computes an expression as a value of a type, which matters for a null. */
  Value compute(Expr expr, Type wanted) {
    return expr.type() == Primitive.NULL ? new Value(names.zero(wanted), "true") : compute(expr);
  }

  String code(Expr expr) {
    return compute(expr).code();
  }

  String member(Variable variable) {
    return names.path(message, variable.owner()) + names.member(variable);
  }

  String flag(Variable variable) {
    return names.path(message, variable.owner()) + names.flag(variable);
  }

  Value variable(Variable variable) {
    Value local = locals.get(variable);
    if (local != null) {
      return local;
    }
    if (mode == Mode.READING) {
      return stored(variable);
    }
    if (variable.isDerived()) {
      return compute(variable.definition(), variable.type());
    }
    Expr.Literal determined = type.determined(variable);
    if (determined != null) {
      return compute(determined, variable.type());
    }
    boolean isAbstract = variable.role() == Variable.Role.ABSTRACT;
    if (type.isLeaf()) {
      return isAbstract ? variable(requireNonNull(type.find(variable.name()))) : stored(variable);
    }
    return isAbstract || type.family().anyMatch(choice -> choice.determined(variable) != null)
        ? byCase(variable)
        : stored(variable);
  }

  /** A local that branches assign to. */
  Value result(String name, Type resultType, boolean nullable) {
    String local = body.local(names.computed(resultType), name, names.zero(resultType));
    if (!nullable) {
      return Value.of(local);
    }
    return resultType instanceof StructType
        ? Value.pointer(local)
        : new Value(local, "!" + body.local("bool", "has_" + local, "false"));
  }

  void assign(Value result, Value value) {
    body.add(result.code() + " = " + value.bare() + ";");
    if (result.isNullable() && !result.present().equals(result.code())) {
      body.add(result.present() + " = " + CText.bare(value.present()) + ";");
    }
  }

  /** Widens what lies in memory to the type in which expressions are computed. */
  String widen(String code, Type stored) {
    return CNames.base(stored).isNumber() ? "(" + names.computed(stored) + ")" + code : code;
  }

  String count(Value array, Type arrayType) {
    String count = "(int64_t)" + array.code() + (arrayType == Primitive.BYTES ? ".size" : ".count");
    return array.isNullable() ? "(" + array.absent() + " ? 0 : " + count + ")" : count;
  }

  Value element(Value array, Type arrayType, String index) {
    String element =
        array.code() + (arrayType == Primitive.BYTES ? ".data[" : ".items[") + index + "]";
    return Value.of(
        arrayType.element() instanceof StructType
            ? "(&" + element + ")"
            : widen(element, arrayType.element()));
  }

  /** Generates a loop over an array; only a {@code counted} one tells its elements their place. */
  void forEach(Value array, Type arrayType, boolean counted, Consumer<Value> each) {
    String index = body.fresh("i");
    String count = count(array, arrayType);
    String outer = nestedItem;
    nestedItem = counted ? "(place){" + index + ", " + index + " + 1 == " + count + "}" : outer;
    body.lines()
        .open("for (int64_t " + index + " = 0; " + index + " < " + count + "; " + index + "++) {");
    each.accept(element(array, arrayType, index));
    body.lines().close("}");
    nestedItem = outer;
  }

  /** Generates a switch with a branch for each leaf of the type. */
  void forEachLeaf(Consumer<StructType> branch) {
    body.lines().open("switch (" + message + "->which) {");
    type.family()
        .filter(StructType::isLeaf)
        .forEach(
            leaf -> {
              body.lines().open("case " + names.of(leaf) + ": {");
              branch.accept(leaf);
              body.add("break;");
              body.lines().close("}");
            });
    body.lines().open("default: {");
    body.refuseIf("true", "'which' names no case of " + type);
    body.lines().close("}");
    body.lines().close("}");
  }

  String bitsOf(String other, StructType otherType, String place) {
    if (otherType.traits().fixedBits() != Layout.VARIES) {
      return String.valueOf(otherType.traits().fixedBits());
    }
    String bits = body.local("int64_t", "length", "0");
    body.check(
        parts.measurer(otherType) + "(" + pass("io", other, otherType, place) + ", &" + bits + ")");
    return bits;
  }

  private Value byCase(Variable variable) {
    Value result = result(variable.name(), variable.type(), variable.isNullable());
    forEachLeaf(leaf -> assign(result, of(message, leaf).variable(variable)));
    return result;
  }

  private Value stored(Variable variable) {
    if (!CNames.isMember(variable)) {
      throw new Unsupported(
          "C has no value for '" + variable.name() + "' here. Keep it in a field.");
    }
    String code = widen(member(variable), variable.type());
    if (CNames.isExpected(variable) && mode != Mode.READING) {
      return Value.of(
          "(" + flag(variable) + " ? " + code + " : " + code(variable.definition()) + ")");
    }
    if (!variable.isNullable()) {
      return Value.of(code);
    }
    return variable.type() instanceof StructType
        ? Value.pointer(code)
        : new Value(code, "!" + flag(variable));
  }
}
