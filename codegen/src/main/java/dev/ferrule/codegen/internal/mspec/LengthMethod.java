package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.CodeBlock;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.write.Measuring;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.codec.Ops;

/** Writes the body of a leaf's {@code lengthInBits}, with all fixed sizes added up beforehand. */
final class LengthMethod implements Measuring.Visitor<Runnable> {
  private static final String BITS = "bits";

  private final JavaNames names;
  private final Body body;
  private final Expressions expressions;

  private LengthMethod(StructType leaf, JavaNames names) {
    this.names = names;
    this.body = new Body(names);
    this.expressions = new Expressions(names, "out", body.local(BITS), leaf.traits().usesItem());
  }

  static CodeBlock of(StructType leaf, JavaNames names) {
    LengthMethod method = new LengthMethod(leaf, names);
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
    body.line("long bits = $L", fixed + (fixed > Integer.MAX_VALUE ? "L" : ""));
    measuring.map(this).forEach(Runnable::run);
    body.line("return $T.length(bits)", Ops.class);
  }

  @Override
  public Runnable fixed(int bits) {
    return () -> body.line("bits += $L", Integer.toString(bits));
  }

  @Override
  public Runnable field(Step.Field field) {
    LayoutWrites value =
        new LayoutWrites(
            names, body, expressions, expressions.variable(field.variable()), expressions.item());
    return () -> new LayoutLengths(value, BITS).add(field.layout());
  }

  @Override
  public Runnable padding(Step.Padding p) {
    return () ->
        body.line(
            "bits += $1T.times($2L, $3L) * $3LL",
            Ops.class,
            expressions.block(p.times()),
            p.item().bits());
  }

  @Override
  public Runnable mark(Step.Mark mark) {
    return () -> {
      String local = body.local("mark");
      body.line("long $N = bits", local);
      expressions.bind(mark.variable(), Code.of("$N", local));
    };
  }
}
