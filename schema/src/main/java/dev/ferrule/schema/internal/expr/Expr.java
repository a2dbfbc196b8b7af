package dev.ferrule.schema.internal.expr;

import dev.ferrule.core.Type;
import dev.ferrule.core.Value;

/** A checked expression. Its type is fixed, and never depends on the data. */
public sealed interface Expr permits NumberExpr, TextExpr, FlagExpr, ListExpr {
  Type type();

  /** The result, which is meaningless if {@code in} then has an absence. */
  Value value(Evaluation in);
}
