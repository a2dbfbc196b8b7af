package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.CodeBlock;
import dev.ferrule.codegen.internal.mspec.Code.Level;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.NumberEncoding;
import dev.ferrule.wire.codec.Ops;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.ArrayList;
import java.util.List;

/** Writes the body of a leaf's {@code serialize}. */
final class SerializeMethod {
  private record Pending(int bits, Code raw) {}

  private final JavaNames names;
  private final Body body;
  private final Expressions expressions;
  private final List<Pending> run = new ArrayList<>();

  private SerializeMethod(StructType leaf, JavaNames names) {
    this.names = names;
    this.body = new Body(names);
    this.expressions =
        new Expressions(names, "out", "(long) out.position()", leaf.traits().usesItem());
  }

  static CodeBlock of(StructType leaf, JavaNames names) {
    SerializeMethod method = new SerializeMethod(leaf, names);
    leaf.steps().forEach(method::step);
    method.flush();
    return method.body.build();
  }

  private void step(Step step) {
    if (step instanceof Step.Field field && !(field.layout() instanceof Layout.Peek)) {
      field(field.variable(), field.layout());
    } else if (step instanceof Step.Mark mark) {
      flush();
      String local = body.local("mark");
      body.line("int $N = out.position()", local);
      expressions.bind(mark.variable(), Code.of("$N", local));
    } else if (step instanceof Step.Padding padding) {
      flush();
      body.guard(
          located(padding.name()),
          () -> {
            String left = body.local("left");
            body.open(
                "for (int $1N = $2T.times($3L, $4L); $1N > 0; $1N--)",
                left,
                Ops.class,
                expressions.block(padding.times()),
                padding.item().bits());
            write(padding.item(), expressions.code(padding.value()), expressions.item());
            body.close();
          });
    }
  }

  private void field(Variable variable, Layout layout) {
    Expr source = variable.isDerived() ? variable.definition() : new Expr.Ref(variable);
    boolean computed = variable.isDerived() && !(source instanceof Expr.Literal);
    boolean joinsRun = layout.isPlain() && !(layout.type().isReal() && layout.fixedBits() == 16);
    if (computed || !joinsRun || runBits() + layout.fixedBits() > Long.SIZE) {
      flush();
    }
    Code value = computed ? compute(variable) : expressions.code(source);
    if (!joinsRun) {
      body.guard(located(variable.name()), () -> write(layout, value, expressions.item()));
      return;
    }
    Layout.Scalar scalar = layout.scalar();
    Code raw =
        source instanceof Expr.Literal literal
                && literal.value() instanceof Long number
                && number >= 0
            ? Scalars.ordered(scalar, Code.hex(number, true), "out")
            : Scalars.encode(
                scalar,
                layout instanceof Layout.Enumerated e ? rawOf(e, value, names, expressions) : value,
                variable.name());
    run.add(new Pending(scalar.bits(), raw));
  }

  private Code compute(Variable variable) {
    String local = body.local(names.accessor(variable));
    body.line("$T $N", names.typeOf(variable), local);
    Code value = expressions.variable(variable);
    body.guard(located(variable.name()), () -> body.line("$N = $L", local, value.block()));
    return Code.of("$N", local);
  }

  private int runBits() {
    return run.stream().mapToInt(Pending::bits).sum();
  }

  /** Writes the waiting fields with one store. */
  private void flush() {
    int total = runBits();
    int shift = total;
    List<CodeBlock> parts = new ArrayList<>();
    for (Pending field : run) {
      shift -= field.bits();
      parts.add(
          shift == 0
              ? field.raw().primary()
              : CodeBlock.of("$L << $L", field.raw().primary(), shift));
    }
    if (!parts.isEmpty()) {
      body.line(
          parts.size() == 1 ? "out.put($L, $L)" : "out.put($L,\n$L)",
          total,
          CodeBlock.join(parts, "\n| "));
    }
    run.clear();
  }

  private void write(Layout layout, Code value, CodeBlock item) {
    if (layout instanceof Layout.Scalar scalar) {
      body.line("out.put($L, $L)", scalar.bits(), Scalars.encode(scalar, value, "").block());
    } else if (layout instanceof Layout.Encoded e) {
      body.line(
          "$T.$L.write(out, $L, $L)", NumberEncoding.class, e.encoding(), e.bits(), value.block());
    } else if (layout instanceof Layout.Text text) {
      body.line(
          "$T.$L.write(out, $L, $L)",
          TextEncoding.class,
          text.encoding(),
          bitsOf(text, value, expressions).block(),
          value.block());
    } else if (layout instanceof Layout.Enumerated e) {
      write(e.inner(), rawOf(e, value, names, expressions), item);
    } else if (layout instanceof Layout.Nested nested) {
      body.line(
          "$L.serialize(out$L)",
          value.primary(),
          nested.type().traits().usesItem() ? CodeBlock.of(", $L", item) : "");
    } else if (layout instanceof Layout.Bytes bytes) {
      requireCount(bytes.count(), value, layout.type());
      body.line("out.writeBytes($L)", value.block());
    } else if (layout instanceof Layout.Manual manual) {
      expressions.bind(manual.value(), value);
      body.line("$L", expressions.block(manual.write()));
    } else {
      wrapped((Layout.Wrapper) layout, value, item);
    }
  }

  private void wrapped(Layout.Wrapper layout, Code value, CodeBlock item) {
    if (layout instanceof Layout.Repeated array) {
      if (array.hasFixedCount()) {
        requireCount(array.limit(), value, array.type());
      }
      String index = body.local("i");
      CodeBlock size = expressions.size(value, array.type()).block();
      body.open("for (int $1N = 0; $1N < $2L; $1N++)", index, size);
      Code element = expressions.element(value, array.type(), CodeBlock.of("$N", index));
      body.guard(
          CodeBlock.of("$T.within($N, e)", EncodeException.class, index),
          () -> write(array.inner(), element, itemOf(array, index, size, item)));
      body.close();
    } else if (layout instanceof Layout.Maybe maybe) {
      body.open("if ($L != null)", value.block());
      write(maybe.inner(), value, item);
      if (maybe.nullBytes().length > 0) {
        body.next("else");
        body.line("out.writeBytes($L)", LayoutReads.bytes(maybe.nullBytes()));
      }
      body.close();
    } else if (layout instanceof Layout.Ordered ordered) {
      String outer = body.local("outerOrder");
      body.line("boolean $N = out.swapOrder($L)", outer, expressions.block(ordered.littleEndian()));
      write(ordered.inner(), value, item);
      body.line("out.swapOrder($N)", outer);
    } else {
      write(layout.inner(), value, item);
    }
  }

  private void requireCount(Expr count, Code array, Type type) {
    if (count instanceof Expr.Literal literal && literal.asLong() >= 0) {
      body.line(
          "$T.requireCount($L, $L)",
          Ops.class,
          expressions.size(array, type).block(),
          expressions.block(count));
    }
  }

  static CodeBlock itemOf(Layout.Repeated array, String index, CodeBlock size, CodeBlock outer) {
    return array.bound() == Layout.Bound.COUNT
        ? CodeBlock.of("$1N, $1N == $2L - 1", index, size)
        : outer;
  }

  static Code bitsOf(Layout.Text text, Code value, Expressions expressions) {
    return text.fitsContent()
        ? Code.of("$T.$L.lengthInBits($L)", TextEncoding.class, text.encoding(), value)
        : expressions.code(text.bits());
  }

  /** What stands for an enum's value on the wire. */
  static Code rawOf(
      Layout.Enumerated layout, Code entry, JavaNames names, Expressions expressions) {
    Code own = Code.of("$L.value()", entry.primary());
    EnumType.Property property = layout.property();
    if (property == null) {
      return own;
    }
    Code listed = Code.of("$L.$N()", entry.primary(), names.member(layout.type(), property.name()));
    if (layout.type().isNullable(property)) {
      listed = expressions.present(listed, property.type(), property.name());
    }
    return layout.type().keepsUnknown(property)
        ? Code.of(Level.LOOSE, "$L.isKnown() ? $L : $L", entry.primary(), listed, own)
        : listed;
  }

  private static CodeBlock located(String field) {
    return CodeBlock.of("$T.within($S, e)", EncodeException.class, field);
  }
}
