package dev.ferrule.codegen.internal.c;

import dev.ferrule.mspec.internal.model.Variable;
import org.jspecify.annotations.Nullable;

/** Where a value that is read goes, and the bool, if any, that says whether it is there. */
record Destination(String place, String type, @Nullable String flag) {
  static Destination of(Scope scope, Variable variable) {
    boolean flagged = CNames.hasFlag(variable) && !CNames.isExpected(variable);
    return new Destination(
        scope.member(variable), scope.names.type(variable), flagged ? scope.flag(variable) : null);
  }

  /** Expressions are computed in 64 bits, and compilers want narrowing spelt out. */
  static String narrow(String type, Value value) {
    boolean fits = value.code().equals("0") || Loads.gives(type, value.code());
    return type.matches("u?int\\d+_t|float") && !fits
        ? "(" + type + ")" + value.code()
        : value.bare();
  }

  void set(Body body, Value value) {
    body.add(place + " = " + narrow(type, value) + ";");
    markPresent(body, value.present());
  }

  void markPresent(Body body, String present) {
    if (flag != null) {
      body.add(flag + " = " + CText.bare(present) + ";");
    }
  }
}
