package dev.ferrule.mspec.internal.check;

import static java.util.stream.Collectors.joining;

import dev.ferrule.mspec.internal.check.Scope.Phase;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Layout.Bound;
import dev.ferrule.mspec.internal.model.Layout.Order;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.mspec.internal.syntax.FieldKind;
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
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out how one field lies on the wire, from its type, its kind and its attributes. */
final class LayoutChecker {
  private static final List<String> ATTRIBUTES =
      List.of(
          "byteOrder",
          "encoding",
          "nullBytesHex",
          "sizeInBytes",
          "rollback",
          "propertySizeInBits",
          "unsignedIntegerEncoding",
          "signedIntegerEncoding",
          "floatEncoding",
          "stringEncoding");
  private static final Layout.Scalar UNRESOLVED =
      new Layout.Scalar(Layout.Form.UINT, 64, Order.BIG);

  private final Block block;
  private final FieldDecl field;
  private final Symbols symbols;
  private final Location at;
  private final Scope reading;
  private final Scope writing;
  private final List<Attribute> attributes;
  private final @Nullable Expr order;

  LayoutChecker(Block block, int index, FieldDecl field, Symbols symbols) {
    this.block = block;
    this.field = field;
    this.symbols = symbols;
    this.at = field.type().name().at();
    this.attributes =
        Stream.concat(field.attributes().stream(), block.attributes.stream()).toList();
    Map<String, Expr> aboutType =
        Map.of(
            "_type.encoding",
                new Expr.Literal(
                    attribute("encoding").map(Attribute::text).orElse("UTF-8"), Primitive.TEXT),
            "_type.name", new Expr.Literal(field.name().text(), Primitive.TEXT),
            "_type.length", Expr.Literal.of(field.type().size()));
    this.reading = new Scope(block, index, Phase.READ, aboutType);
    this.writing = new Scope(block, index, Phase.WRITE, aboutType);
    this.order = attribute("byteOrder").map(this::order).orElse(null);
    attributes.forEach(this::checkName);
  }

  Layout layout(Variable variable) {
    Layout layout =
        switch (field.kind()) {
          case ARRAY -> array(variable, value());
          case MANUAL -> manual(variable);
          case MANUAL_ARRAY -> manualArray(variable);
          case ENUM -> byProperty();
          default -> value();
        };
    if (order != null && layout.parts().anyMatch(LayoutChecker::followsAmbientOrder)) {
      layout = new Layout.Ordered(layout, order);
    }
    Optional<Attribute> size = attribute("sizeInBytes");
    if (size.isPresent()) {
      layout = new Layout.Window(layout, in(reading).count(size.get().value()));
    }
    if (field.kind() == FieldKind.OPTIONAL) {
      variable.makeNullable();
      Expr condition =
          field.terms().isEmpty() ? null : in(reading).as(Primitive.BOOL, field.terms().get(0));
      return new Layout.Maybe(layout, condition, rollsBack(), nullBytes());
    }
    if (field.kind() == FieldKind.PEEK) {
      if (variable.type() instanceof StructType) {
        variable.makeNullable();
      }
      return new Layout.Peek(
          layout,
          field.terms().isEmpty() ? Expr.Literal.of(0) : in(reading).count(field.terms().get(0)));
    }
    return layout;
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
      return new Layout.Nested(struct, arguments(struct));
    }
    if (type instanceof EnumType enumeration) {
      if (!ref.arguments().isEmpty()) {
        symbols.error(at, "The enum " + type + " takes no arguments.");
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
      symbols.error(at, "A vstring on the wire needs its length in bits, as in vstring 'n * 8'.");
    }
    if (plain instanceof Layout.Encoded encoded && attribute("propertySizeInBits").isPresent()) {
      symbols.error(
          at,
          "For a width other than "
              + encoded.bits()
              + ", write 'uint N' with encoding='\"VARUDINT\"'.");
    }
    return plain;
  }

  private Layout.Leaf leaf(Layout.Leaf plain) {
    String specific = SimpleTypes.encodingAttribute(plain);
    String encoding =
        attributes.stream()
            .filter(a -> a.name().text().equals("encoding") || a.name().text().equals(specific))
            .map(Attribute::text)
            .findFirst()
            .orElse("");
    Layout.Leaf leaf = SimpleTypes.onWire(plain, encoding, at, symbols);
    if (leaf instanceof Layout.Text text && field.type().inCharacters()) {
      return new Layout.Text(
          text.encoding(),
          Expr.Literal.of((long) field.type().size() * text.encoding().unitBits()));
    }
    if (!(leaf instanceof Layout.Scalar scalar) || scalar.bits() < 16) {
      return leaf;
    }
    Order fixed =
        order instanceof Expr.Literal literal
            ? Boolean.TRUE.equals(literal.value()) ? Order.LITTLE : Order.BIG
            : Order.AMBIENT;
    if (fixed == Order.LITTLE && scalar.bits() % 8 != 0) {
      symbols.error(
          at,
          "A field of "
              + scalar.bits()
              + " bits cannot be little-endian. Read whole bytes and split them with virtual fields.");
    }
    return new Layout.Scalar(scalar.form(), scalar.bits(), fixed);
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
            ? in(reading.with("_values", new Expr.Ref(soFar))).as(Primitive.BOOL, term)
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
    Layout manual = new Layout.Manual(type, read, call(writing, terms.get(1)), value);
    return new Layout.Measured(manual, in(writing).count(terms.get(2)));
  }

  private Layout manualArray(Variable variable) {
    List<Term> terms = field.terms();
    Type type = variable.type().element();
    Variable value = block.hidden("(value)", Role.LOCAL, type);
    Scope perElement =
        writing.with("_value", new Expr.Ref(value)).with("element", new Expr.Ref(value));
    Layout manual =
        new Layout.Manual(
            type, in(reading).as(type, terms.get(1)), call(perElement, terms.get(2)), value);
    Expr bits =
        in(writing)
            .integers(Operator.TIMES, in(writing).count(terms.get(3)), Expr.Literal.of(8), at);
    return new Layout.Measured(array(variable, manual), bits);
  }

  private Expr call(Scope scope, Term term) {
    Expr expr = in(scope).check(term);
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

  private boolean rollsBack() {
    Optional<Attribute> flag = attribute("rollback");
    if (flag.isPresent() && !flag.get().text().matches("true|false")) {
      symbols.error(flag.get().value().at(), "Expected 'true' or 'false'.");
    }
    return flag.isEmpty() || flag.get().text().equals("true");
  }

  private byte[] nullBytes() {
    Optional<Attribute> hex = attribute("nullBytesHex");
    try {
      return Hex.parse(hex.map(Attribute::text).orElse(""));
    } catch (IllegalArgumentException e) {
      symbols.error(hex.orElseThrow().value().at(), String.valueOf(e.getMessage()));
      return new byte[0];
    }
  }

  private void checkName(Attribute attribute) {
    String name = attribute.name().text();
    String advice = ATTRIBUTES.contains(name) ? "" : Suggestions.didYouMean(name, ATTRIBUTES);
    if (!advice.isEmpty()) {
      // Ignoring a misspelt byteOrder would give wrong values that look right.
      symbols.error(attribute.name().at(), "Unknown attribute '" + name + "'." + advice);
    } else if (!ATTRIBUTES.contains(name)) {
      symbols.warning(attribute.name().at(), "The unknown attribute '" + name + "' is ignored.");
    } else if (name.endsWith("ncoding")) {
      SimpleTypes.checkEncodingName(attribute, symbols);
    } else if (name.equals("sizeInBytes") && block.attributes.contains(attribute)) {
      symbols.error(attribute.name().at(), "Put sizeInBytes on the field that holds this type.");
    }
  }

  private static boolean followsAmbientOrder(Layout layout) {
    return layout instanceof Layout.Nested
        || layout instanceof Layout.Manual
        || (layout instanceof Layout.Scalar scalar && scalar.order() == Order.AMBIENT);
  }

  private Optional<Attribute> attribute(String name) {
    return attributes.stream().filter(a -> a.name().text().equals(name)).findFirst();
  }

  private ExprChecker in(Scope scope) {
    return new ExprChecker(scope, symbols);
  }
}
