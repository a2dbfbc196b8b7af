package dev.ferrule.codegen.internal.c;

import dev.ferrule.mspec.internal.model.Layout;

/** The loop that reads an array into the arena. */
final class ArrayReads {
  private final Scope scope;
  private final Body body;
  private final Layout.Repeated array;
  private final int bit;
  private final String element;
  private final String items;
  private final String count;

  ArrayReads(Scope scope, Layout.Repeated array, int bit) {
    this.bit = bit;
    this.scope = scope;
    this.body = scope.body;
    this.array = array;
    this.element = scope.names.element(array.type());
    this.items = body.local(element + " *", "items", "NULL");
    this.count = body.local("size_t", "count", "0");
  }

  /** Gives the array that was read. */
  String generate() {
    String soFar = "((" + scope.names.type(array.type()) + "){" + items + ", " + count + "})";
    String outerItem = scope.nestedItem;
    int minBits = array.inner().minBits();
    boolean sized = array.bound() == Layout.Bound.COUNT && minBits > 0;
    switch (array.bound()) {
      case COUNT -> {
        String wanted = body.local("int64_t", "wanted", scope.code(array.limit()));
        body.when(
            sized ? wanted + " > 0" : "false",
            () -> {
              body.add("/* The input cannot hold more, whatever it claims. */");
              body.add(
                  items
                      + " = allocate(io, at_most("
                      + wanted
                      + ", remaining(io) / "
                      + minBits
                      + " + 1), sizeof *"
                      + items
                      + ");");
              body.check(items);
            });
        scope.nestedItem =
            "(place){(int64_t)" + count + ", (int64_t)" + count + " + 1 == " + wanted + "}";
        body.lines().open("for (; (int64_t)" + count + " < " + wanted + "; " + count + "++) {");
      }
      case LENGTH -> {
        String end =
            body.local("size_t", "end", "position_after(io, " + scope.code(array.limit()) + ")");
        body.lines().open("for (; io->at.pos < " + end + "; " + count + "++) {");
      }
      case TERMINATED -> {
        scope.locals.put(array.soFar(), Value.of(soFar));
        body.lines().open("for (;; " + count + "++) {");
        body.add("if (" + scope.compute(array.limit()).bare() + ") break;");
      }
    }
    if (!sized) {
      body.add(items + " = grow(io, " + items + ", " + count + ", sizeof *" + items + ");");
      body.check(items);
    }
    readElement(minBits);
    body.lines().close("}");
    scope.nestedItem = outerItem;
    return soFar;
  }

  private void readElement(int minBits) {
    String start = minBits > 0 ? "" : body.local("size_t", "start", "io->at.pos");
    array
        .inner()
        .accept(
            new LayoutReads(scope, new Destination(items + "[" + count + "]", element, null), bit))
        .run();
    if (minBits == 0 && array.bound() == Layout.Bound.COUNT) {
      body.check("(io->at.pos > " + start + " || idle(io))");
    } else if (minBits == 0) {
      body.refuseIf(
          "(io->at.pos <= " + start + ")",
          "the element consumed nothing, so the array would never end");
    }
  }
}
