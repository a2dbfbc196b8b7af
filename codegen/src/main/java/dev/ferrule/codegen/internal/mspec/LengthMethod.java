package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.CodeBlock;
import dev.ferrule.codegen.internal.mspec.Code.Level;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.wire.codec.NumberEncoding;
import dev.ferrule.wire.codec.Ops;
import java.util.List;

/** Writes the body of a leaf's {@code lengthInBits}, with all fixed sizes added up beforehand. */
final class LengthMethod {
  private static final String BITS = "bits";

  private final JavaNames names;
  private final Body body;
  private final Expressions expressions;

  private LengthMethod(StructType leaf, JavaNames names) {
    this.names = names;
    this.body = new Body(names);
    this.expressions = new Expressions(names, "", body.local(BITS), leaf.traits().usesItem());
  }

  static CodeBlock of(StructType leaf, JavaNames names) {
    LengthMethod method = new LengthMethod(leaf, names);
    method.measure(leaf.steps());
    return method.body.build();
  }

  private void measure(List<Step> steps) {
    List<Step> varying = steps.stream().filter(step -> step.fixedBits() == Layout.VARIES).toList();
    long fixed = steps.stream().mapToLong(step -> Math.max(0, step.fixedBits())).sum();
    if (varying.isEmpty() && fixed <= Layout.MAX_FIXED_BITS) {
      body.line("return $L", Long.toString(fixed));
      return;
    }
    // A size that depends on the position needs the sum in wire order.
    boolean inOrder =
        varying.stream().flatMap(Step::expressions).anyMatch(expr -> expr.reaches(Expr::isMark));
    body.line("long bits = $L", inOrder ? "0" : fixed + (fixed > Integer.MAX_VALUE ? "L" : ""));
    (inOrder ? steps : varying).forEach(this::step);
    body.line("return $T.length(bits)", Ops.class);
  }

  private void step(Step step) {
    if (step instanceof Step.Mark mark) {
      String local = body.local("mark");
      body.line("long $N = bits", local);
      expressions.bind(mark.variable(), Code.of("$N", local));
    } else if (step instanceof Step.Padding p) {
      body.line(
          "bits += $1T.times($2L, $3L) * $3LL",
          Ops.class,
          expressions.block(p.times()),
          p.item().bits());
    } else if (step instanceof Step.Field field) {
      add(field.layout(), expressions.variable(field.variable()), expressions.item());
    }
  }

  private void add(Layout layout, Code value, CodeBlock item) {
    if (layout.fixedBits() != Layout.VARIES) {
      body.line("bits += $L", Integer.toString(layout.fixedBits()));
    } else if (layout instanceof Layout.Encoded e) {
      body.line(
          "bits += $T.$L.lengthInBits($L)", NumberEncoding.class, e.encoding(), value.block());
    } else if (layout instanceof Layout.Text text) {
      body.line(
          "bits += $T.length($L)",
          Ops.class,
          SerializeMethod.bitsOf(text, value, expressions).block());
    } else if (layout instanceof Layout.Enumerated e) {
      add(e.inner(), SerializeMethod.rawOf(e, value, names, expressions), item);
    } else if (layout instanceof Layout.Nested nested) {
      body.line(
          "bits += $L.lengthInBits($L)",
          value.primary(),
          nested.type().traits().usesItem() ? item : "");
    } else if (layout instanceof Layout.Bytes) {
      body.line("bits += $L.length * 8L", value.primary());
    } else if (layout instanceof Layout.Measured measured) {
      body.line("bits += $T.length($L)", Ops.class, expressions.block(measured.bits()));
    } else if (layout instanceof Layout.Repeated array) {
      array(array, value, item);
    } else if (layout instanceof Layout.Maybe maybe) {
      body.open("if ($L != null)", value.block());
      add(maybe.inner(), value, item);
      if (maybe.nullBytes().length > 0) {
        body.next("else");
        body.line("bits += $L", maybe.nullBytes().length * 8);
      }
      body.close();
    } else {
      add(((Layout.Wrapper) layout).inner(), value, item);
    }
  }

  private void array(Layout.Repeated array, Code value, CodeBlock item) {
    CodeBlock size = expressions.size(value, array.type()).at(Level.PRODUCT);
    if (array.inner().fixedBits() != Layout.VARIES) {
      body.line("bits += $L * $LL", size, Integer.toString(array.inner().fixedBits()));
      return;
    }
    String index = body.local("i");
    body.open("for (int $1N = 0; $1N < $2L; $1N++)", index, size);
    add(
        array.inner(),
        expressions.element(value, array.type(), CodeBlock.of("$N", index)),
        SerializeMethod.itemOf(array, index, size, item));
    body.close();
  }
}
