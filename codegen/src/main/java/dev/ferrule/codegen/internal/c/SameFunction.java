package dev.ferrule.codegen.internal.c;

import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;

/** The function that tells whether two messages store the same values. It reports no failure. */
final class SameFunction {
  private final Scope scope;
  private final Body body;

  SameFunction(SourceParts parts, Body body, StructType root) {
    this.scope = new Scope(parts, body, Scope.Mode.MEASURING, "m", root);
    this.body = body;
  }

  void generate() {
    StructType root = scope.type;
    String other = body.fresh("other");
    body.parameter(scope.names.type(root), "m");
    body.parameter(scope.names.type(root), other);
    body.add("if (!m || !" + other + ") return m == " + other + ";");
    if (root.isLeaf()) {
      compare(root, other);
    } else {
      require("(m->which == " + other + "->which)");
      scope.forEachLeaf(leaf -> compare(leaf, other));
    }
  }

  private void compare(StructType leaf, String other) {
    for (Variable variable : leaf.components()) {
      Value ours = scope.of("m", leaf).variable(variable);
      Value theirs = scope.of(other, leaf).variable(variable);
      if (ours.isNullable() && !(variable.type() instanceof StructType)) {
        require("(" + ours.present() + " == " + theirs.present() + ")");
        body.when(
            ours.present(),
            () -> compare(Value.of(ours.code()), Value.of(theirs.code()), variable.type()));
      } else {
        compare(ours, theirs, variable.type());
      }
    }
  }

  private void compare(Value ours, Value theirs, Type type) {
    String both = ours.bare() + ", " + theirs.bare();
    if (type instanceof StructType struct) {
      require(scope.parts.comparer(struct.root()) + "(io, " + both + ")");
    } else if (type instanceof Type.ArrayOf) {
      String index = body.fresh("i");
      String count = scope.count(ours, type);
      require("(" + count + " == " + scope.count(theirs, type) + ")");
      body.lines()
          .open(
              "for (int64_t " + index + " = 0; " + index + " < " + count + "; " + index + "++) {");
      compare(scope.element(ours, type, index), scope.element(theirs, type, index), type.element());
      body.lines().close("}");
    } else if (CNames.base(type).isReal()) {
      require("same_real(" + both + ")");
    } else {
      require(Constants.equal(ours.code(), theirs.code(), type));
    }
  }

  private void require(String condition) {
    body.add("if (" + CText.bare(CText.not(condition)) + ") return false;");
  }
}
