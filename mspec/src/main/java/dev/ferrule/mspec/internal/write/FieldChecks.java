package dev.ferrule.mspec.internal.write;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Framing;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Logic;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.codec.Ops;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds a field to a leaf's steps, with what must hold for parsing to give its value back. Each
 * method returns its layout as it is to be written.
 */
final class FieldChecks implements Layout.Visitor<Layout> {
  private static final Expr AT_END = new Expr.Apply(Op.AT_END, Primitive.BOOL);
  private static final Expr REST = new Expr.Apply(Op.REMAINING_BYTES, Primitive.INT);
  private static final Expr REST_IN_BITS =
      new Expr.Binary(Operator.TIMES, REST, Expr.Literal.of(8), Primitive.LONG);
  private static final Expr UNKNOWN_SIZE = new Expr.Literal(null, Primitive.LONG);

  private final StructType leaf;
  private final Step.Field field;
  private final Writing writing;
  private final Checks checks;
  private final String name;
  private final Expr.Ref stored;

  /** The field's value, to be used only where {@link #applies} holds. */
  private final Expr value;

  private Expr applies = Logic.TRUE;

  /**
   * Whether the walk is inside a field of stated size. There "the end" is that field's end, which a
   * check placed before the field cannot see.
   */
  private boolean enclosed;

  /** Inside an array, or where the value is computed, so that no expression can name it. */
  private boolean nameless;

  private boolean takesRest;

  FieldChecks(StructType leaf, Step.Field field, Writing writing, Checks checks) {
    this.leaf = leaf;
    this.field = field;
    this.writing = writing;
    this.checks = checks;
    this.name = field.variable().name();
    this.stored = new Expr.Ref(field.variable());
    this.value = stored.isNullable() ? new Expr.Present(stored, name) : stored;
    this.nameless = field.variable().isDerived();
  }

  void add() {
    if (field.variable().isPeeked()) {
      checks.doubt(name, Logic.TRUE);
      return;
    }
    checks.add(new Step.Field(field.variable(), field.layout().accept(this)));
    if (takesRest && !writing.facts.isAlwaysLast(leaf, field)) {
      // A field that takes the remaining whole bytes may be followed by the few bits that fill the
      // last byte. One that reads until atEnd may not.
      boolean toLastBit =
          field.layout().parts().anyMatch(part -> part.expressions().contains(AT_END));
      require(
          toLastBit ? AT_END : Logic.compare(REST, Operator.EQUAL, Expr.Literal.of(0)),
          "it takes all that is left of the input, so nothing may follow it");
    }
  }

  @Override
  public Layout scalar(Layout.Scalar scalar) {
    return scalar;
  }

  @Override
  public Layout encoded(Layout.Encoded encoded) {
    return encoded;
  }

  @Override
  public Layout text(Layout.Text text) {
    if (text.fitsContent()) {
      if (text.bits().equals(REST_IN_BITS)) {
        takeRest();
      } else {
        requireSize(text.bits(), new Expr.TextBits(text.encoding(), value), "bits");
      }
    }
    return text;
  }

  /**
   * Where several enum entries have the same value on the wire, parsing gives the first, so writing
   * any other is refused.
   */
  @Override
  public Layout enumerated(Layout.Enumerated layout) {
    EnumType.Property property = layout.property();
    if (property != null && !nameless) {
      for (EnumType.Entry entry : layout.type().entries().values()) {
        Object onWire = entry.get(property);
        EnumType.Entry first = onWire == null ? entry : layout.type().of(property, onWire);
        if (!first.equals(entry)
            && layout.type().of(entry.rawValue()).name().equals(entry.name())) {
          require(
              Logic.compare(value, Operator.UNEQUAL, new Expr.Literal(entry, layout.type())),
              entry + " has the " + property.name() + " of " + first + ", and would parse as that");
        }
      }
    }
    return layout;
  }

  @Override
  public Layout nested(Layout.Nested nested) {
    List<Expr> given = new ArrayList<>();
    for (Variable parameter : writing.given(nested.type())) {
      Expr argument = nested.arguments().get(nested.type().root().parameters().indexOf(parameter));
      given.add(ReadPrediction.orNull(checks.foresee(argument), parameter.type()));
    }
    return new Layout.Nested(nested.type(), nested.arguments(), given);
  }

  @Override
  public Layout bytes(Layout.Bytes bytes) {
    if (bytes.count().equals(REST)) {
      takeRest();
    } else {
      requireCount(bytes.count());
    }
    return bytes;
  }

  @Override
  public Layout repeated(Layout.Repeated array) {
    Layout element = array.inner();
    boolean fillsRest =
        array.limit().equals(array.bound() == Layout.Bound.TERMINATED ? AT_END : REST)
            && (array.bound() != Layout.Bound.COUNT || element.fixedBits() == 8);
    if (fillsRest && element.minBits() > 0 && writing.facts.isWholeBytes(element)) {
      takeRest();
    } else if (array.bound() == Layout.Bound.COUNT) {
      requireCount(array.limit());
    } else if (array.bound() == Layout.Bound.LENGTH) {
      requireLength(array);
    } else {
      doubt();
    }
    nameless = true;
    return new Layout.Repeated(
        array.type(), element.accept(this), array.bound(), array.limit(), array.soFar());
  }

  @Override
  public Layout maybe(Layout.Maybe maybe) {
    Expr absent = Logic.isNull(stored);
    Expr present = Logic.not(absent);
    Expr condition = maybe.condition() == null ? Logic.TRUE : checks.foresee(maybe.condition());
    if (condition != null && !LinearSum.alwaysEqual(condition, present)) {
      require(Logic.or(absent, condition), "its condition is false, so it must be null");
      if (maybe.nullBytes().length == 0) {
        requireIfExpected(maybe, Logic.and(absent, condition));
      }
    }
    applies = present;
    if (maybe.nullBytes().length > 0) {
      doubt();
    }
    return new Layout.Maybe(
        maybe.inner().accept(this), maybe.condition(), maybe.rollback(), maybe.nullBytes());
  }

  /** Parsing will try to read a value that is {@code missing}, and must fail to. */
  private void requireIfExpected(Layout.Maybe maybe, Expr missing) {
    Layout inner = maybe.inner();
    boolean onlyRunsShort =
        maybe.rollback() == Layout.Rollback.SHORT_OR_SOFT
            && !(inner instanceof Layout.Window)
            && !writing.facts.failsSoftly(inner);
    if (!maybe.rollsBack()) {
      require(Logic.not(missing), "its condition holds, so it must not be null");
    } else if (inner.minBits() >= 8 && writing.facts.isAlwaysLast(leaf, field)) {
      return;
    } else if (onlyRunsShort && inner.fixedBits() != Layout.VARIES) {
      Expr left = new Expr.Apply(Op.REMAINING_BITS, Primitive.INT);
      require(
          Logic.implies(
              missing, Logic.compare(left, Operator.LESS, Expr.Literal.of(inner.fixedBits()))),
          "it must not be null here, since what follows would be read in its place");
    } else {
      checks.doubt(name, inner.minBits() > 0 ? Logic.and(missing, Logic.not(AT_END)) : missing);
    }
  }

  @Override
  public Layout peek(Layout.Peek peek) {
    return peek;
  }

  @Override
  public Layout manual(Layout.Manual manual) {
    doubt();
    return manual;
  }

  /** A function may write messages that it reads from other bytes, where the end is another. */
  @Override
  public Layout measured(Layout.Measured measured) {
    for (Expr part : measured.bits().parts()) {
      if (part.is(Op.FAIL)) {
        require(Logic.FALSE, requireNonNull(((Expr.Literal) part.operands().get(0)).value()));
      }
    }
    return new Layout.Window(
        new Layout.Measured(measured.inner().accept(this), measured.bits()),
        UNKNOWN_SIZE,
        UNKNOWN_SIZE);
  }

  @Override
  public Layout ordered(Layout.Ordered ordered) {
    return new Layout.Ordered(ordered.inner().accept(this), ordered.littleEndian());
  }

  @Override
  public Layout window(Layout.Window window) {
    if (window.bytes().equals(REST)) {
      takeRest();
      return enclose(window, null);
    }
    return enclose(window, window.bytes());
  }

  @Override
  public Layout packed(Layout.Packed packed) {
    Framing.Delimiter delimiter = packed.framing().delimiter();
    if (delimiter != null && !delimiter.owned()) {
      doubt();
    } else if (delimiter == null && packed.size() == null) {
      takeRest();
    }
    return new Layout.Packed(
        enclose(packed.inner(), packed.size()), packed.framing(), packed.size());
  }

  /** The writer needs the window if the content may miss the stated size, or asks for its end. */
  private Layout.Window enclose(Layout.Window window, @Nullable Expr stated) {
    Expr actual = nameless ? null : bytesOf(window.inner());
    Expr size = stated == null ? actual : checks.foresee(stated);
    boolean fits =
        stated == null || (size != null && actual != null && LinearSum.alwaysEqual(size, actual));
    enclosed = true;
    Layout inner = window.inner().accept(this);
    if (fits && !writing.needsEnd(inner)) {
      return new Layout.Window(inner, window.bytes());
    }
    Expr asLong =
        size == null || size.type() != Primitive.INT
            ? size
            : new Expr.Apply(Op.CONVERT, Primitive.LONG, size);
    return new Layout.Window(inner, window.bytes(), ReadPrediction.orNull(asLong, Primitive.LONG));
  }

  /** The size of the value, if an expression can tell it. */
  private @Nullable Expr bytesOf(Layout layout) {
    Expr bits = bitsOf(layout);
    if (layout instanceof Layout.Bytes) {
      return count();
    }
    return bits == null || !writing.facts.isWholeBytes(layout) ? null : inBytes(bits);
  }

  private static Expr inBytes(Expr bits) {
    return bits instanceof Expr.Literal fixed
        ? Expr.Literal.of(Ops.bytes(fixed.asLong()))
        : new Expr.Apply(Op.TO_BYTES, Primitive.LONG, bits);
  }

  private @Nullable Expr bitsOf(Layout layout) {
    if (layout instanceof Layout.Ordered ordered) {
      return bitsOf(ordered.inner());
    }
    if (layout instanceof Layout.Nested nested && !nested.type().traits().usesItem()) {
      return new Expr.Apply(Op.BITS, Primitive.INT, value);
    }
    if (layout instanceof Layout.Text text && text.fitsContent()) {
      return new Expr.TextBits(text.encoding(), value);
    }
    if (layout instanceof Layout.Repeated array) {
      if (array.inner() instanceof Layout.Nested nested && !nested.type().traits().usesItem()) {
        return new Expr.Apply(Op.ARRAY_BITS, Primitive.INT, value);
      }
      int each = array.inner().fixedBits();
      return each == Layout.VARIES
          ? null
          : new Expr.Binary(Operator.TIMES, count(), Expr.Literal.of(each), Primitive.LONG);
    }
    return layout.fixedBits() == Layout.VARIES ? null : Expr.Literal.of(layout.fixedBits());
  }

  private Expr count() {
    return new Expr.Apply(Op.COUNT, Primitive.INT, value);
  }

  /** Back ends check a constant count themselves, even when they check nothing else. */
  private void requireCount(Expr stated) {
    if (!(stated instanceof Expr.Literal constant && constant.asLong() >= 0)) {
      requireSize(stated, count(), "elements");
    }
  }

  private void requireSize(Expr stated, Expr actual, String unit) {
    Expr expected = foreseeHere(stated);
    if (expected != null && !LinearSum.alwaysEqual(expected, actual)) {
      Expr size = new Expr.Apply(Op.AT_LEAST_ZERO, Primitive.LONG, expected);
      require(
          Logic.compare(actual, Operator.EQUAL, size),
          "expected ",
          size,
          " " + unit + ", found ",
          actual);
    }
  }

  /** Elements are read until the length is used up, and the last may go beyond it. */
  private void requireLength(Layout.Repeated array) {
    Expr expected = foreseeHere(array.limit());
    Expr bits = bitsOf(array);
    if (bits == null || array.inner().minBits() == 0) {
      doubt();
    }
    if (expected == null || bits == null) {
      return;
    }
    Expr wanted = new Expr.Binary(Operator.TIMES, expected, Expr.Literal.of(8), Primitive.LONG);
    if (LinearSum.alwaysEqual(wanted, bits)
        || (writing.facts.isWholeBytes(array) && LinearSum.alwaysEqual(expected, inBytes(bits)))) {
      return;
    }
    Expr lastIndex = new Expr.Binary(Operator.MINUS, count(), Expr.Literal.of(1), Primitive.LONG);
    Expr last =
        array.inner().fixedBits() != Layout.VARIES
            ? Expr.Literal.of(array.inner().fixedBits())
            : new Expr.Apply(
                Op.BITS,
                Primitive.INT,
                new Expr.Apply(Op.INDEX, array.type().element(), value, lastIndex));
    Expr lastStartsInside =
        Logic.or(
            Logic.compare(count(), Operator.EQUAL, Expr.Literal.of(0)),
            Logic.compare(
                new Expr.Binary(Operator.MINUS, bits, last, Primitive.LONG),
                Operator.LESS,
                wanted));
    require(
        Logic.and(Logic.compare(bits, Operator.AT_LEAST, wanted), lastStartsInside),
        "expected ",
        expected,
        " bytes, found ",
        inBytes(bits));
  }

  /** For an expression of the layout at hand, in a check that stands before the field. */
  private @Nullable Expr foreseeHere(Expr expr) {
    if (nameless || (enclosed && expr.parts().stream().anyMatch(Expr::needsEnd))) {
      doubt();
      return null;
    }
    return checks.foresee(expr);
  }

  private void takeRest() {
    if (nameless && !enclosed && field.variable().type().isArray()) {
      doubt();
    }
    takesRest |= !enclosed;
  }

  private void require(Expr condition, Object... reason) {
    checks.require(name, Logic.implies(applies, condition), reason);
  }

  private void doubt() {
    checks.doubt(name, applies);
  }
}
