package dev.ferrule.codegen.internal.c;

import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Reach;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.write.Measuring;
import java.util.List;

/** The function that adds the length of a message to {@code *bits}, which starts at 0. */
final class MeasureFunction implements Measuring.Visitor<Runnable> {
  private final Scope scope;
  private final Body body;

  MeasureFunction(SourceParts parts, Body body, StructType type) {
    this.scope = new Scope(parts, body, Scope.Mode.MEASURING, "m", type);
    this.body = body;
  }

  void generate() {
    StructType type = scope.type;
    scope.receiveMessage();
    scope.position = "(*bits)";
    body.parameter("int64_t *", "bits");
    if (!type.isLeaf()) {
      scope.forEachLeaf(
          leaf ->
              body.check(
                  scope.parts.measurer(leaf)
                      + "("
                      + Scope.pass("io", "m", type, scope.item)
                      + ", bits)"));
    } else if (type.isMeasuredByWriting()
        || Reach.layouts(type.steps().stream())
            .anyMatch(
                part ->
                    part instanceof Layout.Packed packed
                        && packed.framing().stuffing().dependsOnBytes())) {
      String trial = body.local(scope.names.fixed("io"), "trial", "scratch(io)");
      body.check(
          "adopt(io, &"
              + trial
              + ", "
              + WriteFunction.call(
                  scope.parts, type, Scope.pass("&" + trial, "m", type, scope.item), List.of())
              + ")");
      body.add("*bits = (int64_t)" + trial + ".at.pos;");
    } else {
      Measuring measuring = Measuring.of(type);
      if (measuring.fixedBits() > 0) {
        add(String.valueOf(measuring.fixedBits()));
      }
      measuring.map(this).forEach(Runnable::run);
    }
  }

  private void add(String bits) {
    body.add("*bits += " + CText.bare(bits) + ";");
  }

  @Override
  public Runnable fixed(int bits) {
    return () -> add(String.valueOf(bits));
  }

  @Override
  public Runnable field(Step.Field field) {
    return () ->
        body.in(
            scope.type,
            field,
            () -> add(LayoutLengths.of(scope, field.layout(), scope.variable(field.variable()))));
  }

  @Override
  public Runnable padding(Step.Padding padding) {
    return () ->
        add(
            padding.item().bits()
                + " * (int64_t)at_most("
                + scope.code(padding.times())
                + ", MAX_BYTES)");
  }

  @Override
  public Runnable mark(Step.Mark mark) {
    return () ->
        scope.locals.put(mark.variable(), Value.of(body.local("int64_t", "mark", scope.position)));
  }
}
