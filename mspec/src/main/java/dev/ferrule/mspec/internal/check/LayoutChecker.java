package dev.ferrule.mspec.internal.check;

import static java.util.stream.Collectors.joining;

import dev.ferrule.mspec.internal.check.Scope.Phase;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Framing;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Layout.Bound;
import dev.ferrule.mspec.internal.model.Layout.Order;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Stuffing;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.mspec.internal.syntax.FieldKind;
import dev.ferrule.mspec.internal.syntax.Syntax;
import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Syntax.FieldDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeRef;
import dev.ferrule.mspec.internal.syntax.Term;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out how one field lies on the wire, from its type, its kind and its attributes. */
final class LayoutChecker {

  private static final Layout.Scalar UNRESOLVED =
      new Layout.Scalar(Layout.Form.UINT, 64, Order.BIG);

  private static final Expr REST = new Expr.Apply(Op.REMAINING_BYTES, Primitive.INT);

  private final Block block;
  private final FieldDecl field;
  private final Symbols symbols;
  private final Location at;
  private final Scope reading;
  private final Scope writing;
  private final Attributes attributes;
  private final Encodings encodings;
  private final FramingChecker framings;
  private final @Nullable Expr order;

  LayoutChecker(Block block, int index, FieldDecl field, Symbols symbols) {
    this.block = block;
    this.field = field;
    this.symbols = symbols;
    this.at = field.type().name().at();
    this.attributes = new Attributes(field, block, symbols);
    this.encodings = new Encodings(attributes, at, symbols);
    this.framings = new FramingChecker(attributes, symbols);
    Attribute encoding = attributes.find("encoding", "stringEncoding");
    Map<String, Expr> aboutType =
        Map.of(
            "_type.encoding",
            new Expr.Literal(
                encoding == null
                        || (!encoding.is("encoding") && Encodings.isDefault(encoding.text()))
                    ? "UTF-8"
                    : encoding.text(),
                Primitive.TEXT),
            "_type.name",
            new Expr.Literal(field.name().text(), Primitive.TEXT),
            "_type.length",
            Expr.Literal.of(field.type().size()));
    this.reading = new Scope(block, index, Phase.READ, aboutType);
    this.writing = new Scope(block, index, Phase.WRITE, aboutType);
    Attribute byteOrder = attributes.find("byteOrder");
    this.order = byteOrder == null ? null : order(byteOrder);
  }

  Layout layout(Variable variable) {
    boolean delimitsElements = field.kind() == FieldKind.ARRAY && isDelimitedText();
    Layout layout =
        switch (field.kind()) {
          case ARRAY -> array(variable, delimitsElements ? framed(value()) : value());
          case MANUAL -> manual(variable);
          case MANUAL_ARRAY -> manualArray(variable);
          case ENUM -> byProperty();
          default ->
              Syntax.isWideFill(field)
                  ? new Layout.Bytes(Expr.Literal.of(field.type().size() / 8))
                  : value();
        };
    if (order != null && layout.parts().anyMatch(LayoutChecker::followsAmbientOrder)) {
      attributes.use("byteOrder");
      layout = new Layout.Ordered(layout, order);
    }
    layout = delimitsElements ? layout : framed(layout);
    if (field.kind() == FieldKind.OPTIONAL) {
      variable.makeNullable();
      Expr condition = field.terms().isEmpty() ? null : in(reading).condition(field.terms().get(0));
      return new Layout.Maybe(layout, condition, rollback(), nullBytes());
    }
    if (field.kind() == FieldKind.PEEK) {
      variable.makePeeked();
      if (variable.type() instanceof StructType) {
        variable.makeNullable();
      }
      return new Layout.Peek(
          layout,
          field.terms().isEmpty() ? Expr.Literal.of(0) : in(reading).count(field.terms().get(0)));
    }
    return layout;
  }

  /** Whether the field is stated to be little-endian, whatever encloses it. */
  boolean isLittleEndian() {
    return order instanceof Expr.Literal literal && Boolean.TRUE.equals(literal.value());
  }

  /** Text without a size, and a number in ASCII, take their size from the delimiter. */
  private boolean isDelimitedText() {
    Attribute encoding = attributes.find("encoding", Encodings.attributeFor(field.type()));
    String type = field.type().name().text();
    boolean digits =
        type.matches("u?int")
            && encoding != null
            && Encodings.normal(encoding.text()).endsWith("ASCII");
    return framings.isDelimited()
        && (digits || (type.equals("vstring") && field.type().length() == null));
  }

  /** Gives a layout its stated size, its stuffing and its delimiter. */
  private Layout framed(Layout content) {
    Attribute stated = attributes.use("sizeInBytes");
    Expr size = stated == null ? null : in(reading).count(stated.value());
    TextEncoding text = content instanceof Layout.Text t ? t.encoding() : TextEncoding.UTF_8;
    Framing framing = framings.framing(text, order);
    if (framing == null) {
      return size == null ? content : new Layout.Window(content, size);
    }
    // The size of a nested type is not known yet.
    boolean simple = content.parts().noneMatch(Layout.Nested.class::isInstance);
    int bits = simple ? content.fixedBits() : Layout.VARIES;
    if (bits != Layout.VARIES && bits % 8 != 0) {
      symbols.error(
          at,
          "Only whole bytes can be stuffed or delimited. Put the bits of a byte in a type of their own.");
    }
    if (size == null
        && bits != Layout.VARIES
        && framing.delimiter() == null
        && !(framing.stuffing() instanceof Stuffing.Cobs)) {
      size = Expr.Literal.of(bits / 8);
    }
    return new Layout.Packed(new Layout.Window(content, REST), framing, size);
  }

  Layout.Scalar padding() {
    if (value() instanceof Layout.Scalar scalar
        && (scalar.order() != Order.AMBIENT || order == null)) {
      return scalar;
    }
    symbols.error(at, "Pad with a plain number in a fixed byte order, as in 'uint 8'.");
    return UNRESOLVED;
  }

  private Layout value() {
    TypeRef ref = field.type();
    if (SimpleTypes.isSimple(ref)) {
      return leaf(simple(ref));
    }
    Type type = symbols.named(ref.name());
    if (type instanceof StructType struct) {
      // InheritedEncodings has already passed these to the nested type, so count them as used.
      Encodings.INHERITED.forEach(attributes::use);
      return new Layout.Nested(struct, arguments(struct));
    }
    if (type instanceof EnumType enumeration) {
      if (!ref.arguments().isEmpty()) {
        symbols.error(at, "The enum " + type + " takes no arguments.");
      }
      if (enumeration.isExternal()) {
        symbols.error(
            at,
            type
                + " is external, so its values on the wire are not known. Declare it with its entries.");
      }
      return new Layout.Enumerated(enumeration, leaf(enumeration.base()), null);
    }
    return UNRESOLVED;
  }

  private Layout.Leaf simple(TypeRef ref) {
    Layout.Leaf plain = SimpleTypes.plain(ref, symbols);
    if (ref.length() != null) {
      return new Layout.Text(TextEncoding.UTF_8, in(reading).count(ref.length()));
    }
    if (ref.name().text().equals("vstring")) {
      if (!framings.isDelimited()
          && (attributes.find("sizeInBytes") == null || field.kind() == FieldKind.ARRAY)) {
        symbols.error(
            at,
            "A vstring on the wire needs its length in bits, as in vstring 'n * 8', or a terminator.");
      }
      return new Layout.Text(
          TextEncoding.UTF_8,
          new Expr.Binary(Operator.TIMES, REST, Expr.Literal.of(8), Primitive.LONG));
    }
    if (plain instanceof Layout.Encoded encoded && attributes.use("propertySizeInBits") != null) {
      symbols.error(
          at,
          "For a width other than "
              + encoded.bits()
              + ", write 'uint N' with encoding='\"VARUDINT\"'.");
    }
    return plain;
  }

  private Layout.Leaf leaf(Layout.Leaf plain) {

    Layout.Leaf leaf = encodings.apply(plain, isDelimitedText());
    if (leaf instanceof Layout.Text text && field.type().inCharacters()) {
      return new Layout.Text(
          text.encoding(),
          Expr.Literal.of((long) field.type().size() * text.encoding().unitBits()));
    }
    return leaf instanceof Layout.Scalar scalar
        ? new Layout.Scalar(scalar.form(), scalar.bits(), orderOf(scalar))
        : leaf;
  }

  private Order orderOf(Layout.Scalar scalar) {
    boolean whole = scalar.bits() % 8 == 0;
    boolean hasByteOrder = scalar.bits() >= 16 && (whole || !scalar.form().isDecimal());
    boolean otherOrderStated = hasByteOrder && whole && order != null && !isLittleEndian();
    if (!otherOrderStated && isLowFirst()) {
      if (hasByteOrder && isLittleEndian()) {
        attributes.use("byteOrder");
      }
      return Order.LOW_FIRST;
    }
    if (!hasByteOrder) {
      if (scalar.bits() >= 16 && isLittleEndian()) {
        symbols.warning(
            at,
            "BCD of "
                + scalar.bits()
                + " bits is not whole bytes, so its highest digit comes first in any byte order.");
      }
      return Order.BIG;
    }
    attributes.use("byteOrder");
    if (isLittleEndian() && !whole) {
      symbols.error(
          at,
          "A field of "
              + scalar.bits()
              + " bits cannot be little-endian. Count the bits from the lowest, with bitOrder='LSB_FIRST'.");
    }
    return isLittleEndian()
        ? Order.LITTLE
        : order instanceof Expr.Literal ? Order.BIG : Order.AMBIENT;
  }

  private boolean isLowFirst() {
    Attribute bitOrder = attributes.use("bitOrder");
    if (bitOrder != null && !bitOrder.text().matches("[LM]SB_FIRST")) {
      symbols.error(bitOrder.value().at(), "Expected 'LSB_FIRST' or 'MSB_FIRST'.");
    }
    return bitOrder != null && bitOrder.text().equals("LSB_FIRST");
  }

  private List<Expr> arguments(StructType type) {
    List<Variable> parameters = type.root().parameters();
    List<Term> terms = field.type().arguments();
    if (terms.size() != parameters.size()) {
      String names = parameters.stream().map(Variable::name).collect(joining(", ", " (", ")"));
      symbols.error(
          at,
          type
              + " takes "
              + parameters.size()
              + " argument(s)"
              + (parameters.isEmpty() ? "" : names)
              + ", but has "
              + terms.size()
              + ".");
      return List.of();
    }
    return IntStream.range(0, terms.size())
        .mapToObj(i -> in(reading).asNullable(parameters.get(i).type(), terms.get(i)))
        .toList();
  }

  private Layout byProperty() {
    Type type = symbols.typeOf(field.type());
    if (!(type instanceof EnumType enumeration)) {
      if (type != Primitive.ERROR) {
        symbols.error(at, "Expected an enum, found " + type + ".");
      }
      return UNRESOLVED;
    }
    String name = field.word().text();
    EnumType.Property property = enumeration.property(name).orElse(null);
    if (property == null) {
      List<String> known = enumeration.properties().stream().map(EnumType.Property::name).toList();
      symbols.error(
          field.word().at(),
          type + " has no parameter '" + name + "'." + Suggestions.didYouMean(name, known));
      return UNRESOLVED;
    }
    if (property.layout() == null || property.type().isReal()) {
      symbols.error(
          field.word().at(),
          "Only an integer, a bit or a string can stand for an enum on the wire.");
      return UNRESOLVED;
    }
    return new Layout.Enumerated(enumeration, leaf(property.layout()), property);
  }

  private Layout array(Variable variable, Layout element) {
    Bound bound = Bound.valueOf(field.word().text().toUpperCase(Locale.ROOT));
    Term term = field.terms().get(0);
    if (variable.type() == Primitive.BYTES
        && bound != Bound.TERMINATED
        && element instanceof Layout.Scalar) {
      return new Layout.Bytes(in(reading).count(term));
    }
    Variable soFar = block.hidden("(values)", Role.LOCAL, variable.type());
    Expr limit =
        bound == Bound.TERMINATED
            ? in(reading.with("_values", new Expr.Ref(soFar))).condition(term)
            : in(reading).count(term);
    return new Layout.Repeated(variable.type(), element, bound, limit, soFar);
  }

  private Layout manual(Variable variable) {
    List<Term> terms = field.terms();
    Type type = variable.type();
    Expr read =
        type instanceof Primitive
            ? in(reading).as(type, terms.get(0))
            : in(reading).asNullable(type, terms.get(0));
    Variable value = block.hidden("(value)", Role.LOCAL, type);
    Scope own = writing.withValue(new Expr.Ref(variable));
    Layout manual = new Layout.Manual(type, read, call(own, terms.get(1)), value);
    return new Layout.Measured(manual, length(own, terms.get(2)));
  }

  /**
   * The length of a manual field. Published specs have lengths with unknown names; that is no
   * error, since only serializing needs the length.
   */
  private Expr length(Scope scope, Term term) {
    symbols.forgiven.clear();
    Expr length = in(scope.forManualLength()).count(term);
    if (symbols.forgiven.isEmpty()) {
      return length;
    }
    String reason =
        "the length of '"
            + field.name().text()
            + "' uses the unknown name '"
            + symbols.forgiven.get(0)
            + "'";
    return new Expr.Apply(Op.FAIL, Primitive.LONG, new Expr.Literal(reason, Primitive.TEXT));
  }

  private Layout manualArray(Variable variable) {
    List<Term> terms = field.terms();
    Type type = variable.type().element();
    Variable value = block.hidden("(value)", Role.LOCAL, type);
    Scope perElement = writing.withValue(new Expr.Ref(value));
    Layout manual =
        new Layout.Manual(
            type, in(reading).as(type, terms.get(1)), call(perElement, terms.get(2)), value);
    Expr bits =
        in(writing).integers(Operator.TIMES, length(writing, terms.get(3)), Expr.Literal.of(8), at);
    return new Layout.Measured(array(variable, manual), bits);
  }

  private Expr call(Scope scope, Term term) {
    Expr expr = in(scope).check(term);
    boolean asksForEncoding =
        field.terms().stream().anyMatch(t -> t.spelling().contains("_type.encoding"));
    if (asksForEncoding) {
      attributes.use("encoding");
      attributes.use("stringEncoding");
    }
    return expr.type() == Primitive.DYNAMIC || expr.type() == Primitive.ERROR
        ? expr
        : symbols.error(term.at(), "Only a STATIC_CALL can write a manual field.");
  }

  private Expr order(Attribute attribute) {
    boolean plain =
        attribute.text().equals("BIG_ENDIAN") || attribute.text().equals("LITTLE_ENDIAN");
    Term term = plain ? new Term.Word(attribute.value().at(), attribute.text()) : attribute.value();
    return in(reading).as(Primitive.ORDER, term);
  }

  private Layout.Rollback rollback() {
    Attribute flag = attributes.use("rollback");
    if (flag == null || flag.text().equals("true")) {
      return Layout.Rollback.SHORT_OR_SOFT;
    }
    if (!flag.text().matches("false|always")) {
      symbols.error(flag.value().at(), "Expected 'true', 'false' or 'always'.");
    }
    return flag.text().equals("always") ? Layout.Rollback.ALWAYS : Layout.Rollback.NEVER;
  }

  private byte[] nullBytes() {
    Attribute hex = attributes.use("nullBytesHex");
    if (hex != null) {
      try {
        return Hex.parse(hex.text());
      } catch (IllegalArgumentException e) {
        symbols.error(hex.value().at(), String.valueOf(e.getMessage()));
      }
    }
    return new byte[0];
  }

  private static boolean followsAmbientOrder(Layout layout) {
    return layout instanceof Layout.Nested
        || layout instanceof Layout.Manual
        || (layout instanceof Layout.Scalar scalar && scalar.order() == Order.AMBIENT);
  }

  private ExprChecker in(Scope scope) {
    return new ExprChecker(scope, symbols);
  }
}
