package dev.ferrule.wire;

import dev.ferrule.wire.codec.ExpressionException;

/** Words a failure as it travels outward from the field that raised it. */
final class FieldPaths {
  private FieldPaths() {}

  static String join(String outer, String inner) {
    boolean needsDot = !outer.isEmpty() && !inner.isEmpty() && !inner.startsWith("[");
    return needsDot ? outer + "." + inner : outer + inner;
  }

  static String reasonOf(RuntimeException failure) {
    return failure instanceof ExpressionException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }
}
