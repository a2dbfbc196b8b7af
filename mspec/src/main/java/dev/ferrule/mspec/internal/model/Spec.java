package dev.ferrule.mspec.internal.model;

import dev.ferrule.text.Problem;
import java.util.List;
import java.util.Map;

/** One protocol. {@code types} holds the cases too. */
public record Spec(
    Map<String, StructType> types,
    Map<String, EnumType> enums,
    List<Constant> constants,
    boolean callsFunctions,
    List<Problem> warnings) {

  /** A named value that is not on the wire. */
  public record Constant(String name, Expr.Literal value, String doc) {}
}
