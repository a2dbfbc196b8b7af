package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.CodeBlock;
import dev.ferrule.codegen.internal.mspec.Code.Level;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Layout.Bound;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.codec.NumberEncoding;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes the Java that reads one layout. */
final class LayoutReads implements Layout.Visitor<LayoutReads.Read> {
  /** Statements that leave the value in a variable. */
  @FunctionalInterface
  interface Read {
    void into(String target);
  }

  /** A read that is one expression, and so needs no variable. */
  private record Value(Body body, Code code) implements Read {
    @Override
    public void into(String target) {
      body.line("$N = $L", target, code.block());
    }
  }

  private final JavaNames names;
  private final Body body;
  private final Expressions expressions;
  private final CodeBlock item;

  LayoutReads(JavaNames names, Body body, Expressions expressions) {
    this(names, body, expressions, expressions.item());
  }

  private LayoutReads(JavaNames names, Body body, Expressions expressions, CodeBlock item) {
    this.names = names;
    this.body = body;
    this.expressions = expressions;
    this.item = item;
  }

  void read(Layout layout, String target) {
    layout.accept(this).into(target);
  }

  /** The value of a plain layout whose bits have been read. */
  Code decode(Layout plain, Code bits) {
    Code value = Scalars.decode(plain.scalar(), bits);
    return plain instanceof Layout.Enumerated e
        ? Code.of("$T.of($L)", names.classOf(e.type()), value)
        : value;
  }

  @Override
  public Read scalar(Layout.Scalar scalar) {
    String method = scalar.order() == Layout.Order.LOW_FIRST ? "takeLowFirst" : "take";
    return new Value(body, Scalars.decode(scalar, Code.of("in.$L($L)", method, scalar.bits())));
  }

  @Override
  public Read encoded(Layout.Encoded e) {
    return new Value(
        body,
        Scalars.narrow(
            e, Code.of("$T.$L.read(in, $L)", NumberEncoding.class, e.encoding(), e.bits())));
  }

  @Override
  public Read text(Layout.Text text) {
    return new Value(
        body,
        Code.of(
            "$T.$L.read(in, $L)",
            TextEncoding.class,
            text.encoding(),
            expressions.code(text.bits())));
  }

  @Override
  public Read enumerated(Layout.Enumerated e) {
    String factory = e.property() == null ? "of" : EnumClass.finder(e.property());
    return new Value(
        body, Code.of("$T.$L($L)", names.classOf(e.type()), factory, value(e.inner())));
  }

  @Override
  public Read bytes(Layout.Bytes bytes) {
    return new Value(body, Code.of("in.readBytes($L)", expressions.code(bytes.count())));
  }

  @Override
  public Read manual(Layout.Manual manual) {
    return new Value(body, expressions.code(manual.read()));
  }

  @Override
  public Read measured(Layout.Measured measured) {
    return measured.inner().accept(this);
  }

  @Override
  public Read nested(Layout.Nested nested) {
    StructType type = nested.type();
    List<CodeBlock> arguments = new ArrayList<>(List.of(CodeBlock.of("in")));
    nested.arguments().forEach(argument -> arguments.add(expressions.block(argument)));
    if (type.traits().usesItem()) {
      arguments.add(item);
    }
    Code parsed = Code.of("$T.parse($L)", names.classOf(type.root()), Code.list(arguments));
    return new Value(body, type.parent() == null ? parsed : expressions.fromDynamic(parsed, type));
  }

  @Override
  public Read ordered(Layout.Ordered ordered) {
    return target -> {
      String outer = body.local("outerOrder");
      body.line("boolean $N = in.swapOrder($L)", outer, expressions.block(ordered.littleEndian()));
      body.ensure(() -> read(ordered.inner(), target), "in.swapOrder($N)", outer);
    };
  }

  @Override
  public Read window(Layout.Window window) {
    return target -> {
      String outer = body.local("outerWindow");
      body.line("int $N = in.openWindow($L)", outer, expressions.block(window.bytes()));
      body.ensure(
          () -> {
            read(window.inner(), target);
            body.line("in.requireEnd()");
          },
          "in.closeWindow($N)",
          outer);
    };
  }

  @Override
  public Read packed(Layout.Packed packed) {
    return target -> {
      Object size =
          packed.size() == null ? "" : CodeBlock.of(", $L", expressions.block(packed.size()));
      body.line("$L.open(in$L)", names.parts().packing(packed.framing()), size);
      body.ensure(() -> read(packed.inner(), target), "in.closeContent()");
    };
  }

  @Override
  public Read maybe(Layout.Maybe maybe) {
    return target -> optional(maybe, target);
  }

  @Override
  public Read peek(Layout.Peek peek) {
    return target -> lookAhead(peek, target);
  }

  @Override
  public Read repeated(Layout.Repeated array) {
    return target -> array(array, target);
  }

  private Code value(Layout layout) {
    Read read = layout.accept(this);
    if (read instanceof Value value) {
      return value.code();
    }
    String local = body.local("element");
    body.line("$T $N", names.typeOf(layout.type()), local);
    read.into(local);
    return Code.of("$N", local);
  }

  private void optional(Layout.Maybe maybe, String target) {
    List<CodeBlock> conditions = new ArrayList<>();
    if (maybe.nullBytes().length > 0) {
      conditions.add(CodeBlock.of("!in.skipIf($L)", Code.bytes(maybe.nullBytes()).block()));
    }
    if (maybe.condition() != null) {
      conditions.add(expressions.code(maybe.condition()).at(Level.AND));
    }
    if (maybe.bitsToTry() > 0) {
      conditions.add(
          maybe.bitsToTry() == 1
              ? CodeBlock.of("!in.atEnd()")
              : CodeBlock.of("in.remainingBits() >= $L", maybe.bitsToTry()));
    }
    body.line("$N = null", target);
    body.open("if ($L)", conditions.isEmpty() ? "true" : CodeBlock.join(conditions, " && "));
    if (maybe.inner().isPlain() || !maybe.rollsBack()) {
      read(maybe.inner(), target);
    } else {
      String start = body.local("start");
      body.line("int $N = in.position()", start);
      body.open("try");
      read(maybe.inner(), target);
      body.next("catch ($T failure)", DecodeException.class);
      body.line(
          "in.$L($N, failure)",
          maybe.rollback() == Layout.Rollback.ALWAYS ? "rollBackAlways" : "rollBack",
          start);
      // A value may have been read before its window was found to have bytes left over.
      if (maybe.rollback() == Layout.Rollback.ALWAYS) {
        body.line("$N = null", target);
      }
      body.close();
    }
    body.close();
  }

  private void lookAhead(Layout.Peek peek, String target) {
    String start = body.local("start");
    body.line("int $N = in.position()", start);
    if (!peek.offset().equals(Expr.Literal.of(0))) {
      body.line("in.seek(in.positionAfter($L))", expressions.block(peek.offset()));
    }
    if (peek.type() instanceof StructType) {
      body.open("try");
      read(peek.inner(), target);
      body.next("catch ($T failure)", DecodeException.class);
      body.line("in.absorbSoft(failure)");
      body.line("$N = null", target);
      body.close();
    } else {
      read(peek.inner(), target);
    }
    body.line("in.returnTo($N)", start);
  }

  private void array(Layout.Repeated array, String target) {
    boolean counted = array.bound() == Bound.COUNT;
    boolean javaArray = names.isJavaArray(array.type());
    int minBits = array.inner().minBits();
    String index = body.local("i");
    String limit = body.local(counted ? "count" : "end");
    expressions.bind(
        array.soFar(),
        javaArray
            ? Code.of("$T.copyOf($N, $N)", Arrays.class, target, index)
            : Code.of("$N", target));
    CodeBlock goesOn =
        switch (array.bound()) {
          case COUNT -> {
            // An int makes a loop that the JIT compiler can count.
            Class<?> java = array.limit().type() == Primitive.INT ? int.class : long.class;
            body.line("$T $N = $L", java, limit, expressions.block(array.limit()));
            yield CodeBlock.of("$N < $N", index, limit);
          }
          case LENGTH -> {
            body.line("long $N = in.positionAfter($L)", limit, expressions.block(array.limit()));
            yield CodeBlock.of("in.position() < $N", limit);
          }
          case TERMINATED -> until(array.limit());
        };
    // The input bounds what is allocated: reading fails before an element beyond it is stored.
    boolean exact = counted && minBits > 0;
    Object capacity =
        exact ? CodeBlock.of("in.capacity($N, $L)", limit, minBits) : javaArray ? "0" : "";
    if (names.typeOf(array.type()) instanceof ArrayTypeName java) {
      body.line("$N = new $T[$L]", target, java.componentType(), capacity);
    } else {
      body.line("$N = new $T<>($L)", target, ArrayList.class, capacity);
    }
    body.line("int $N = 0", index);
    body.open("for (; $L; $N++)", goesOn, index);
    CodeBlock place =
        counted ? CodeBlock.of("$1N, $1N == $2N - 1", index, limit) : expressions.item();
    body.guard(
        CodeBlock.of("in.within($N, e)", index),
        () -> element(array, target, index, place, javaArray && !exact));
    body.close();
    if (javaArray && !exact) {
      body.line("$1N = $2T.copyOf($1N, $3N)", target, Arrays.class, index);
    }
  }

  /** Java rejects a loop whose condition is a constant, so one that may be is put in a call. */
  private CodeBlock until(Expr stop) {
    CodeBlock goesOn = expressions.not(stop).block();
    boolean varies =
        stop.parts().stream().anyMatch(part -> part.needsStream() || part instanceof Expr.Ref);
    return varies ? goesOn : CodeBlock.of("$T.TRUE.equals($L)", Boolean.class, goesOn);
  }

  private void element(
      Layout.Repeated array, String target, String index, CodeBlock place, boolean grows) {
    String start = body.local("start");
    boolean mayBeEmpty = array.inner().minBits() == 0;
    if (mayBeEmpty) {
      body.line("int $N = in.position()", start);
    }
    if (grows) {
      body.open("if ($N == $N.length)", index, target);
      body.line("$1N = $2T.copyOf($1N, 2 * $3N + 8)", target, Arrays.class, index);
      body.close();
    }
    Code value = new LayoutReads(names, body, expressions, place).value(array.inner());
    if (names.isJavaArray(array.type())) {
      body.line(
          "$N[$N] = $L",
          target,
          index,
          (array.type() == Primitive.BYTES ? value.cast("byte") : value).block());
    } else {
      body.line("$N.add($L)", target, value.block());
    }
    if (mayBeEmpty) {
      body.line(
          "in.$L($N)", array.bound() == Bound.COUNT ? "limitEmpty" : "requireProgress", start);
    }
  }
}
