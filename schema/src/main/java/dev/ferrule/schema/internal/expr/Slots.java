package dev.ferrule.schema.internal.expr;

import dev.ferrule.schema.internal.AddressRange;
import java.util.ArrayList;
import java.util.List;

/** Numbers what an expression reads as the parser meets it, and keeps the expression in bounds. */
final class Slots {
  private static final int MAX_TERMS = 1000;
  private static final int MAX_NESTING = 64;

  private final Cursor cursor;
  private final Scope scope;
  private final List<Input> inputs = new ArrayList<>();
  private final List<AddressRange> ranges = new ArrayList<>();
  private final List<Formula.Use> references = new ArrayList<>();
  private int terms;
  private int nesting;

  Slots(Cursor cursor, Scope scope) {
    this.cursor = cursor;
    this.scope = scope;
  }

  int add(AddressRange range) {
    ranges.add(range);
    inputs.add(scope.input(range));
    return inputs.size() - 1;
  }

  /** Returns the first of the referenced formula's slots. */
  int add(Formula referenced) {
    count(referenced.terms());
    int first = inputs.size();
    references.add(new Formula.Use(first, referenced));
    inputs.addAll(referenced.inputs());
    return first;
  }

  void count(int moreTerms) {
    terms += moreTerms;
    if (terms > MAX_TERMS) {
      throw cursor.error(
          "With its references written out, this has over " + MAX_TERMS + " terms. Simplify it.");
    }
  }

  void open() {
    cursor.expect("(");
    if (++nesting > MAX_NESTING) {
      throw cursor.error("Brackets nest over " + MAX_NESTING + " deep here. Simplify it.");
    }
  }

  void close() {
    cursor.expect(")");
    nesting--;
  }

  Formula formula(Expr expr) {
    return new Formula(
        expr, List.copyOf(inputs), List.copyOf(ranges), List.copyOf(references), terms);
  }
}
