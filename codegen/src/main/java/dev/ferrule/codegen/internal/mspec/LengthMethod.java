package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.CodeBlock;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.write.Measuring;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.codec.Ops;
import java.util.List;

/** Writes the body of a leaf's {@code lengthInBits}, with all fixed sizes added up beforehand. */
final class LengthMethod implements Measuring.Visitor<Runnable> {
  private final JavaNames names;
  private final Body body;
  private final String bits;
  private final Expressions expressions;

  private LengthMethod(StructType leaf, JavaNames names, Body body) {
    this.names = names;
    this.body = body;
    this.bits = body.local("bits");
    this.expressions = new Expressions(names, "out", bits, leaf.traits().usesItem()).inside(leaf);
  }

  /** Adds to {@code body} the sum of all but one part, and gives the local that holds it. */
  static String without(Step.Field part, StructType leaf, JavaNames names, Body body) {
    Measuring whole = Measuring.of(leaf);
    List<Step> others = whole.steps().stream().filter(step -> !step.equals(part)).toList();
    LengthMethod method = new LengthMethod(leaf, names, body);
    method.sum(new Measuring(whole.fixedBits(), others, false));
    return method.bits;
  }

  static CodeBlock of(StructType leaf, JavaNames names) {
    LengthMethod method = new LengthMethod(leaf, names, new Body(names));
    if (leaf.isMeasuredByWriting()) {
      method.body.line("$1T out = new $1T().unchecked()", BitWriter.class);
      method.body.line(
          "serialize(out$L)",
          leaf.traits().usesItem() ? CodeBlock.of(", $L", Expressions.OWN_ITEM) : "");
      method.body.line("return out.position()");
    } else {
      method.measure(Measuring.of(leaf));
    }
    return method.body.build();
  }

  private void measure(Measuring measuring) {
    long fixed = measuring.fixedBits();
    if (measuring.steps().isEmpty() && fixed <= Layout.MAX_FIXED_BITS) {
      body.line("return $L", Long.toString(fixed));
      return;
    }
    sum(measuring);
    body.line("return $T.length($N)", Ops.class, bits);
  }

  private void sum(Measuring measuring) {
    long fixed = measuring.fixedBits();
    body.line("long $N = $L", bits, fixed + (fixed > Integer.MAX_VALUE ? "L" : ""));
    measuring.map(this).forEach(Runnable::run);
  }

  @Override
  public Runnable fixed(int count) {
    return () -> body.line("$N += $L", bits, Integer.toString(count));
  }

  @Override
  public Runnable field(Step.Field field) {
    LayoutWrites value =
        new LayoutWrites(
            names, body, expressions, expressions.variable(field.variable()), expressions.item());
    return () -> new LayoutLengths(value, bits).add(field.layout());
  }

  @Override
  public Runnable padding(Step.Padding p) {
    return () ->
        body.line(
            "$1N += $2T.times($3L, $4L) * $4LL",
            bits,
            Ops.class,
            expressions.block(p.times()),
            p.item().bits());
  }

  @Override
  public Runnable mark(Step.Mark mark) {
    return () -> {
      String local = body.local("mark");
      body.line("long $N = $N", local, bits);
      expressions.bind(mark.variable(), Code.of("$N", local));
    };
  }
}
