package dev.ferrule.codegen.internal.c;

import dev.ferrule.codegen.internal.backend.Identifiers;
import dev.ferrule.codegen.internal.backend.Lines;
import dev.ferrule.codegen.internal.backend.Unsupported;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.text.Location;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A static function being written. It returns false once {@code io} holds a failure. */
final class Body {
  private final CNames names;
  private final Identifiers locals =
      new Identifiers(
          name ->
              CNames.isReserved(name)
                  || name.matches("io|m|item|bits|data|size|arena|message|result"));
  private final List<String> parameters = new ArrayList<>();
  private final List<String> parameterNames = new ArrayList<>();
  private Lines lines = new Lines();
  private String field;

  /** Where a failure goes instead of returning, while an optional is tried. */
  private @Nullable String handler;

  Body(CNames names, StructType type) {
    this.names = names;
    this.field = type.name();
    parameter(names.fixed("io") + " *restrict", "io");
  }

  void parameter(String type, String name) {
    parameters.add(CText.declare(type, name));
    parameterNames.add(name);
  }

  /** Adds a parameter for a value, and one for its presence if that needs saying. */
  Value parameter(Variable variable, boolean nullable) {
    String name = fresh(variable.name());
    parameter(names.computed(variable.type()), name);
    if (variable.type() instanceof StructType) {
      return nullable ? Value.pointer(name) : Value.of(name);
    }
    if (!nullable) {
      return Value.of(name);
    }
    String flag = fresh("has_" + name);
    parameter("bool", flag);
    return new Value(name, "!" + flag);
  }

  static String argument(Value value, Type type, boolean nullable) {
    return value.bare()
        + (nullable && !(type instanceof StructType) ? ", " + CText.bare(value.present()) : "");
  }

  Lines lines() {
    return lines;
  }

  void add(String statement) {
    lines.add(statement);
  }

  void when(String condition, Runnable then) {
    if (condition.equals("true")) {
      then.run();
    } else if (!condition.equals("false")) {
      lines.open("if (" + CText.bare(condition) + ") {");
      then.run();
      lines.close("}");
    }
  }

  String fresh(String wanted) {
    return locals.fresh(wanted);
  }

  String local(String type, String wanted, String value) {
    String name = fresh(wanted);
    add(CText.declare(type, name) + " = " + CText.bare(value) + ";");
    return name;
  }

  /** Generates what belongs to one field, so that failures at either time can name it. */
  void in(String name, Location location, Runnable generation) {
    String outer = field;
    field = name;
    Unsupported.locate(location, generation);
    field = outer;
  }

  void in(StructType type, Step step, Runnable generation) {
    Optional<Variable> variable = step.declared();
    in(
        variable.map(Variable::toString).orElse(type.name()),
        variable.map(Variable::location).orElse(type.location()),
        generation);
  }

  /** Generates statements that go to {@code label} when they fail. */
  void catching(String label, Runnable generation) {
    String outer = handler;
    handler = label;
    generation.run();
    handler = outer;
  }

  /** Generates statements into {@code aside}, for the caller to place. */
  Value aside(Lines aside, Supplier<Value> generation) {
    Lines outer = lines;
    lines = aside;
    Value value = generation.get();
    lines = outer;
    return value;
  }

  /** Makes a call that reports its own failure. */
  void check(String call) {
    leaveIf(CText.not(call), "failed_in(io, " + CText.string(field) + ")");
  }

  /** One bounds check for many fields, of which {@code table} has the names and widths. */
  void needRun(int bits, String table) {
    leaveIf("!has(io, " + bits + ")", "cut_short(io, " + table + ")");
  }

  void refuseIf(String condition, String reason) {
    leaveIf(condition, "refuse_in(io, " + CText.string(field) + ", " + CText.string(reason) + ")");
  }

  void failIf(String condition, String status, String bit, String reason) {
    leaveIf(
        condition,
        "fail(io, "
            + names.fixed(status)
            + ", "
            + bit
            + ", "
            + CText.string(field)
            + ", "
            + CText.string(reason)
            + ")");
  }

  private void leaveIf(String condition, String report) {
    if (handler != null) {
      when(
          condition,
          () -> {
            add(report + ";");
            add("goto " + handler + ";");
          });
    } else if (!condition.equals("false")) {
      String test = condition.equals("true") ? "" : "if (" + CText.bare(condition) + ")";
      if (test.length() + report.length() < 84) {
        add((test + " return " + report + ";").strip());
      } else {
        when(condition, () -> add("return " + report + ";"));
      }
    }
  }

  String signature(String name) {
    return "static bool " + name + "(" + String.join(", ", parameters) + ")";
  }

  /** What the spec declares but never uses is cast to void, as compilers ask. */
  String definition(String name) {
    Map<String, Integer> uses = new HashMap<>();
    CNames.RUNTIME.words(lines.toString()).forEach(word -> uses.merge(word, 1, Integer::sum));
    Lines text = new Lines();
    text.open(signature(name) + " {");
    parameterNames.stream()
        .filter(parameter -> !uses.containsKey(parameter))
        .forEach(parameter -> text.add("(void)" + parameter + ";"));
    Pattern declaration = Pattern.compile("( *)(?:const )?\\w+ \\*?(\\w+) = .*;");
    for (String line : lines.toString().lines().toList()) {
      text.add(line);
      Matcher local = declaration.matcher(line);
      if (local.matches() && uses.getOrDefault(local.group(2), 0) == 1) {
        text.add(local.group(1) + "(void)" + local.group(2) + ";");
      }
    }
    text.add("return true;");
    text.close("}");
    return text.toString();
  }
}
