package dev.ferrule.codegen.internal.c;

import dev.ferrule.codegen.internal.backend.Lines;
import dev.ferrule.codegen.internal.backend.Unsupported;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;

/** The statements that read a layout into its destination. */
final class LayoutReads implements Layout.Visitor<Runnable> {
  private final Scope scope;
  private final Body body;
  private final CNames names;
  private final Destination to;

  /** Where in a byte the layout begins, as {@link Alignment} tells it. */
  private final int bit;

  LayoutReads(Scope scope, Destination to, int bit) {
    this.bit = bit;
    this.scope = scope;
    this.body = scope.body;
    this.names = scope.names;
    this.to = to;
  }

  private void read(Layout layout) {
    layout.accept(this).run();
  }

  private void set(String code) {
    to.set(body, Value.of(code));
  }

  /** Calls a helper whose last parameter takes the value. */
  private void setBy(String call, Type type) {
    String value = scope.result("value", type, false).code();
    body.check(call + ", &" + value + ")");
    set(value);
  }

  @Override
  public Runnable scalar(Layout.Scalar scalar) {
    return () -> {
      int bits = scalar.bits();
      body.check("need(io, " + bits + ")");
      String raw = Loads.next(scope, scalar, bit);
      if (scalar.form() == Layout.Form.DIGITS) {
        setBy("to_digits(io, " + raw + ", " + bits, Primitive.TEXT);
      } else if (scalar.form().isDecimal()) {
        setBy("to_bcd(io, " + raw + ", " + bits + ", " + Scalars.sign(scalar), Primitive.LONG);
      } else {
        set(Loads.plain(scalar, raw));
      }
    };
  }

  @Override
  public Runnable encoded(Layout.Encoded encoded) {
    String size = encoded.bits() + ", " + encoded.encoding().isSigned();
    String call =
        switch (encoded.encoding()) {
          case ASCII -> "read_decimal(io, " + encoded.bits() / 8 + ", 63, false";
          case DECIMAL, SIGNED_DECIMAL -> "read_decimal(io, remaining(io) / 8, " + size;
          case VARUDINT, VARDINT -> "read_high_first(io, " + size;
          case LEB128, SIGNED_LEB128 -> "read_low_first(io, " + size;
          case BCD -> throw new IllegalStateException("BCD is a scalar");
        };
    return () -> setBy(call, Primitive.LONG);
  }

  @Override
  public Runnable text(Layout.Text text) {
    return () ->
        fill("read_text(io, " + scope.compute(text.bits()).bare() + ", " + text.encoding());
  }

  @Override
  public Runnable bytes(Layout.Bytes bytes) {
    return () -> fill("read_bytes(io, " + scope.compute(bytes.count()).bare());
  }

  private void fill(String call) {
    body.check(call + ", &" + to.place() + ")");
    to.markPresent(body, "true");
  }

  @Override
  public Runnable enumerated(Layout.Enumerated layout) {
    EnumType type = layout.type();
    EnumType.Property property = layout.property();
    if (property == null) {
      return layout.inner().accept(this);
    }
    return () -> {
      String code = scope.result("code", property.type(), false).code();
      layout
          .inner()
          .accept(
              new LayoutReads(
                  scope, new Destination(code, names.computed(property.type()), null), bit))
          .run();
      String listed = scope.constants.hasCode(type, property) + "(" + code + ")";
      String entry = scope.constants.byCode(type, property) + "(" + code + ")";
      if (type.keepsUnknown(property)) {
        Scalars.requireRoomForUnlisted(type);
        set("(" + listed + " ? " + entry + " : " + code + " | UNLISTED)");
      } else {
        body.refuseIf("!" + listed, "expected the " + property.name() + " of an entry of " + type);
        set(entry);
      }
    };
  }

  @Override
  public Runnable nested(Layout.Nested nested) {
    return () -> {
      StructType root = nested.type().root();
      String arguments = scope.arguments(root, nested.arguments());
      boolean inPlace = !to.type().endsWith("*");
      String message =
          inPlace
              ? "(&" + to.place() + ")"
              : body.local(
                  names.of(root) + " *",
                  "inner",
                  "allocate(io, 1, sizeof(" + names.of(root) + "))");
      String call =
          scope.parts.reader(root)
              + "("
              + Scope.pass("io", CText.bare(message), root, scope.nestedItem)
              + arguments
              + ")";
      if (!inPlace) {
        body.check(message);
      }
      if (root.traits().recursive()) {
        body.check("(descend(io) && " + call + ")");
        body.add("io->at.depth--;");
      } else {
        body.check(call);
      }
      body.refuseIf(
          root == nested.type() ? "false" : "!" + names.isA(message, nested.type()),
          "expected a value of type " + nested.type());
      if (!inPlace) {
        set(message);
      }
    };
  }

  @Override
  public Runnable repeated(Layout.Repeated array) {
    return () ->
        set(new ArrayReads(scope, array, scope.parts.alignment.inside(bit, array)).generate());
  }

  @Override
  public Runnable maybe(Layout.Maybe maybe) {
    return () -> {
      clear(maybe);
      body.when(
          maybe.nullBytes().length == 0
              ? "true"
              : "!skip_if(io, " + Constants.sized(maybe.nullBytes()) + ")",
          () ->
              body.when(
                  maybe.condition() == null ? "true" : scope.code(maybe.condition()),
                  () ->
                      body.when(
                          maybe.bitsToTry() == 0 ? "true" : "remaining(io) >= " + maybe.bitsToTry(),
                          () -> {
                            switch (maybe.rollback()) {
                              case NEVER -> read(maybe.inner());
                              case SHORT_OR_SOFT -> attempt(maybe, "NEEDS_MORE", "REJECTED");
                              case ALWAYS -> attempt(maybe, "NEEDS_MORE", "MALFORMED");
                            }
                          })));
    };
  }

  private void clear(Layout layout) {
    to.set(body, new Value(names.zero(layout.type()), "true"));
  }

  /** Reads what is wrapped, and takes a failure from {@code mildest} to {@code worst} as null. */
  private void attempt(Layout.Wrapper layout, String mildest, String worst) {
    String start = body.local("cursor", "start", "io->at");
    String label = body.fresh("absent");
    Lines attempt = new Lines();
    body.catching(
        label,
        () ->
            body.aside(
                attempt,
                () -> {
                  read(layout.inner());
                  return Value.of("");
                }));
    body.lines().addAll(attempt);
    if (attempt.toString().contains("goto " + label + ";")) {
      String done = body.fresh("done");
      body.add("goto " + done + ";");
      body.add(label + ":");
      body.check(
          "roll_back(io, &"
              + start
              + ", "
              + names.fixed(mildest)
              + ", "
              + names.fixed(worst)
              + ")");
      clear(layout);
      body.add(done + ":;");
    }
  }

  @Override
  public Runnable peek(Layout.Peek peek) {
    return () -> {
      String start = body.local("size_t", "start", "io->at.pos");
      body.check("skip_bytes(io, " + scope.code(peek.offset()) + ")");
      if (peek.type() instanceof StructType) {
        attempt(peek, "REJECTED", "REJECTED");
      } else {
        read(peek.inner());
      }
      body.add("io->at.pos = " + start + ";");
      body.check("idle(io)");
    };
  }

  @Override
  public Runnable manual(Layout.Manual manual) {
    return () -> {
      Value value = scope.compute(manual.read(), manual.type());
      if (manual.type() instanceof StructType && !to.type().endsWith("*")) {
        body.refuseIf(value.absent(), "an element is missing");
        set("*" + value.code());
      } else {
        to.set(body, value);
      }
    };
  }

  @Override
  public Runnable measured(Layout.Measured measured) {
    return measured.inner().accept(this);
  }

  @Override
  public Runnable ordered(Layout.Ordered ordered) {
    return () -> Scalars.inOrder(scope, ordered, () -> read(ordered.inner()));
  }

  @Override
  public Runnable window(Layout.Window window) {
    return () -> {
      String size = scope.compute(window.bytes()).bare();
      String outer = body.local("window", "outer", "{0, false}");
      body.check("open_window(io, " + size + ", &" + outer + ")");
      read(window.inner());
      body.check("close_window(io, " + outer + ")");
    };
  }

  @Override
  public Runnable packed(Layout.Packed packed) {
    return () -> {
      if (packed
          .inner()
          .parts()
          .flatMap(part -> part.expressions().stream())
          .anyMatch(expr -> expr.parts().stream().anyMatch(Expr::isMark))) {
        throw new Unsupported(
            "C cannot use curPos inside a stuffed or delimited field. Put it in a virtual field first.");
      }
      String size = packed.size() == null ? "-1" : scope.code(packed.size());
      body.refuseIf(
          packed.size() == null ? "false" : "(" + size + " < 0)", "expected a size of 0 or more");
      String field = body.local("stuffed", "field", "{0}");
      body.check(
          "open_content(io, "
              + scope.constants.framing(packed.framing())
              + ", "
              + size
              + ", &"
              + field
              + ")");
      read(packed.inner());
      body.add("close_content(io, &" + field + ");");
    };
  }
}
