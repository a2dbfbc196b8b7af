package dev.ferrule.mspec.internal.check;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.check.Scope.Phase;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.syntax.FieldKind;
import dev.ferrule.mspec.internal.syntax.Syntax;
import dev.ferrule.mspec.internal.syntax.Syntax.Element;
import dev.ferrule.mspec.internal.syntax.Syntax.FieldDecl;
import dev.ferrule.mspec.internal.syntax.Term;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Resolves the names and paths in expressions. A spec's own names hide the built-in ones. */
final class Names {
  private static final List<String> BUILT_IN =
      List.of(
          "true",
          "false",
          "null",
          "BIG_ENDIAN",
          "LITTLE_ENDIAN",
          "lengthInBytes",
          "lengthInBits",
          "curPos",
          "atEnd",
          "remainingBytes",
          "_lastItem",
          "_curItem",
          "readBuffer",
          "writeBuffer");

  private final Scope scope;
  private final Symbols symbols;
  private final ExprChecker checker;

  Names(Scope scope, Symbols symbols, ExprChecker checker) {
    this.scope = scope;
    this.symbols = symbols;
    this.checker = checker;
  }

  Expr word(Term.Word word, Type hint) {
    String name = word.name();
    Variable variable = scope.find(name);
    if (variable != null) {
      return scope.phase() != Phase.READ || scope.isKnown(variable)
          ? new Expr.Ref(variable)
          : symbols.error(
              word.at(),
              "'"
                  + name
                  + "' is known only once the message is complete, so parsing cannot use it.");
    }
    if (scope.locals().containsKey(name)) {
      return scope.locals().get(name);
    }
    if (hint instanceof EnumType type && type.entries().containsKey(name)) {
      return new Expr.Literal(type.entries().get(name), type);
    }
    if (symbols.constants.containsKey(name)) {
      return symbols.constants.get(name).value();
    }
    Expr builtIn = builtIn(word);
    // Within a type, an unknown name counts as an external enum's entry only if it is in capitals.
    // Otherwise a misspelt field name would pass as one.
    boolean entryLike = scope.block() == null || name.equals(name.toUpperCase(Locale.ROOT));
    if (builtIn == null && entryLike && hint instanceof EnumType type && type.isExternal()) {
      return new Expr.Literal(type.add(name, name, ""), type);
    }
    if (builtIn == null && hint == Primitive.TEXT && scope.block() == null) {
      // Real files leave out the double quotes around an enum's text.
      return new Expr.Literal(name, hint);
    }
    return builtIn != null ? builtIn : unknown(word, hint);
  }

  private @Nullable Expr builtIn(Term.Word word) {
    String name = word.name();
    return switch (name) {
      case "true", "false" -> new Expr.Literal(name.equals("true"), Primitive.BOOL);
      case "null" -> new Expr.Literal(null, Primitive.NULL);
      case "BIG_ENDIAN", "LITTLE_ENDIAN" ->
          new Expr.Literal(name.equals("LITTLE_ENDIAN"), Primitive.ORDER);
      default -> scope.block() == null ? null : ofMessage(word, scope.block());
    };
  }

  private @Nullable Expr ofMessage(Term.Word word, Block block) {
    return switch (word.name()) {
      case "lengthInBits" -> notIn(Phase.READ, word, new Expr.Apply(Op.OWN_BITS, Primitive.INT));
      case "lengthInBytes" ->
          notIn(Phase.READ, word, bytes(new Expr.Apply(Op.OWN_BITS, Primitive.INT)));
      case "curPos" -> bytes(new Expr.Apply(Op.BITS_SINCE, Primitive.LONG, block.mark(0)));
      case "atEnd" -> notIn(Phase.WRITE, word, new Expr.Apply(Op.AT_END, Primitive.BOOL));
      case "remainingBytes" ->
          notIn(Phase.WRITE, word, new Expr.Apply(Op.REMAINING_BYTES, Primitive.INT));
      case "_lastItem", "lastItem" -> new Expr.Apply(Op.LAST_ITEM, Primitive.BOOL);
      case "_curItem" -> new Expr.Apply(Op.CUR_ITEM, Primitive.INT);
      case "readBuffer" -> notIn(Phase.WRITE, word, new Expr.Apply(Op.BUFFER, Primitive.DYNAMIC));
      case "writeBuffer" -> notIn(Phase.READ, word, new Expr.Apply(Op.BUFFER, Primitive.DYNAMIC));
      case "io" -> new Expr.Apply(Op.BUFFER, Primitive.DYNAMIC);
      case "_value" -> ownValue(word, block);
      default -> null;
    };
  }

  private Expr ownValue(Term.Word word, Block block) {
    return block.type.isDataIo() && scope.find("value") != null
        ? word(new Term.Word(word.at(), "value"), Primitive.DYNAMIC)
        : notIn(Phase.READ, word, new Expr.Apply(Op.THIS, block.type));
  }

  private Expr notIn(Phase barred, Term.Word word, Expr expr) {
    if (scope.phase() != barred) {
      return expr;
    }
    return symbols.error(
        word.at(),
        "'"
            + word.name()
            + "' has no value while "
            + (barred == Phase.READ
                ? "parsing. Use curPos or an earlier field."
                : "writing. Use lengthInBytes or a field."));
  }

  static Expr bytes(Expr bits) {
    return new Expr.Apply(Op.TO_BYTES, Primitive.LONG, bits);
  }

  private Expr unknown(Term.Word word, Type hint) {
    String name = word.name();
    if (symbols.unreadable.contains(name) || hint == Primitive.ERROR) {
      return Symbols.BROKEN;
    }
    if (scope.findAnywhere(name) != null) {
      return symbols.error(
          word.at(),
          "'" + name + "' has not been read yet here. Use a parameter or an earlier field.");
    }
    List<String> known = new ArrayList<>(scope.variables().stream().map(Variable::name).toList());
    known.removeIf(hidden -> hidden.startsWith("("));
    if (hint instanceof EnumType type) {
      known.addAll(type.entries().keySet());
    }
    known.addAll(symbols.constants.keySet());
    known.addAll(BUILT_IN);
    known.addAll(symbols.enums.keySet());
    known.remove(name);
    String what = scope.block() == null ? "constant" : "field";
    return report(
        word.at(),
        name,
        "Unknown " + what + " '" + name + "'." + Suggestions.didYouMean(name, known));
  }

  private Expr report(Location at, String unknownName, String message) {
    if (!scope.isManualLength()) {
      return symbols.error(at, message);
    }
    symbols.warning(at, message + " This type can be read, but not measured or written.");
    symbols.forgiven.add(unknownName);
    return Symbols.BROKEN;
  }

  Expr member(Term.Member term) {
    String name = term.name();
    if (term.target() instanceof Term.Word word && scope.find(word.name()) == null) {
      EnumType type = symbols.enums.get(word.name());
      if (type != null) {
        EnumType.Entry entry = type.entries().get(name);
        if (entry == null && type.isExternal()) {
          entry = type.add(name, name, "");
        }
        return entry != null
            ? new Expr.Literal(entry, type)
            : missing(term, type + " has no entry", type.entries().keySet());
      }
      if (scope.locals().containsKey(term.spelling())) {
        return requireNonNull(scope.locals().get(term.spelling()));
      }
    }
    Expr constant = constantOfType(term);
    if (constant != null) {
      return constant;
    }
    Expr target = checker.check(term.target());
    // Older files mean the whole message by _value, and ask a dataIo's value for its string.
    if (scope.isValue(term.target()) && name.equals("string") && target.type() == Primitive.TEXT) {
      return target;
    }
    boolean ofOwnValue =
        target instanceof Expr.Ref own
            && own.variable().role() != Variable.Role.LOCAL
            && scope.isValue(term.target());
    if (target.is(Op.THIS) || (ofOwnValue && scope.find(name) != null)) {
      return word(new Term.Word(term.at(), name), Primitive.DYNAMIC);
    }
    if (target.type() instanceof StructType type) {
      return field(Conversions.present(target), type, term);
    }
    if (target.type() instanceof EnumType type) {
      return property(target, type, term);
    }
    if (name.equals("length") && (target.type() == Primitive.TEXT || target.type().isArray())) {
      return new Expr.Apply(target.type().isArray() ? Op.COUNT : Op.STR_LEN, Primitive.INT, target);
    }
    if (target.type() == Primitive.TEXT && name.matches("lengthIn(Bits|Bytes)")) {
      Expr bits = new Expr.TextBits(encodingOf(target), target);
      return name.equals("lengthInBits") ? bits : bytes(bits);
    }
    if (target.type() == Primitive.ERROR) {
      return target;
    }
    String advice = target.type().isArray() ? " Use COUNT or ARRAY_SIZE_IN_BYTES." : "";
    return symbols.error(
        term.at(),
        "'"
            + term.target().spelling()
            + "' is "
            + target.type()
            + " and has no '"
            + name
            + "'."
            + advice);
  }

  /** {@code Type.name} for a type's const field, and {@code Constants.name} for a constant. */
  private @Nullable Expr constantOfType(Term.Member term) {
    if (!(term.target() instanceof Term.Word word) || scope.find(word.name()) != null) {
      return null;
    }
    Block block = symbols.blocks.get(symbols.structs.get(word.name()));
    if (block == null) {
      Spec.Constant constant =
          word.name().equals("Constants") ? symbols.constants.get(term.name()) : null;
      return constant == null ? null : constant.value();
    }
    for (Element element : block.elements) {
      // A value that is itself such a path could lead in a circle.
      if (element instanceof FieldDecl field
          && field.kind() == FieldKind.CONST
          && field.name().text().equals(term.name())
          && field.terms().get(0) instanceof Term.Literal value) {
        return new ExprChecker(Scope.constant(), symbols).literal(value, field.type());
      }
    }
    return null;
  }

  /** From the declaration, since an implicit length comes before its text. */
  private TextEncoding encodingOf(Expr text) {
    Variable variable =
        text instanceof Expr.Ref ref
            ? ref.variable()
            : text instanceof Expr.Member member ? member.variable() : null;
    if (text.is(Op.INDEX) || text instanceof Expr.Present) {
      return encodingOf(text.operands().get(0));
    }
    Block owner = variable == null ? null : symbols.blocks.get(variable.owner());
    FieldDecl field = variable == null || owner == null ? null : owner.declarationOf(variable);
    return owner == null || field == null
        ? TextEncoding.UTF_8
        : new Encodings(new Attributes(field, owner, symbols), field.name().at(), symbols).ofText();
  }

  private Expr field(Expr target, StructType type, Term.Member term) {
    Variable variable = type.find(term.name());
    if (variable != null) {
      symbols.demanded.putIfAbsent(variable, term.at());
      return new Expr.Member(target, variable);
    }
    if (term.name().equals("lengthInBits") || term.name().equals("lengthInBytes")) {
      Expr bits = new Expr.Apply(Op.BITS, Primitive.INT, target);
      return term.name().equals("lengthInBits") ? bits : bytes(bits);
    }
    Optional<StructType> holder =
        type.family().filter(other -> other.find(term.name()) != null).findFirst();
    if (holder.isPresent()) {
      return symbols.error(
          term.at(),
          "Only a case of "
              + type
              + " has '"
              + term.name()
              + "'. Write CAST("
              + term.target().spelling()
              + ", \""
              + holder.get()
              + "\")."
              + term.name()
              + ".");
    }
    List<String> known = new ArrayList<>(List.of("lengthInBytes", "lengthInBits"));
    type.lineage().forEach(level -> level.variables().forEach(other -> known.add(other.name())));
    return missing(term, type + " has no field", known);
  }

  private Expr property(Expr target, EnumType type, Term.Member term) {
    Optional<EnumType.Property> property = type.property(term.name());
    if (property.isPresent()) {
      return new Expr.Property(Conversions.present(target), property.get());
    }
    if (term.name().equals("value")) {
      return Conversions.valueOf(target);
    }
    List<String> known = new ArrayList<>(List.of("value"));
    type.properties().forEach(other -> known.add(other.name()));
    return missing(term, type + " has no parameter", known);
  }

  private Expr missing(Term.Member term, String lack, Collection<String> known) {
    return symbols.unreadable.contains(term.name())
        ? Symbols.BROKEN
        : report(
            term.at(),
            term.name(),
            lack + " '" + term.name() + "'." + Suggestions.didYouMean(term.name(), known));
  }

  Expr index(Term.Index term) {
    Block block = scope.block();
    if (block != null && block.switchInput(term) instanceof Term.Word input) {
      return word(new Term.Word(term.at(), input.name()), Primitive.DYNAMIC);
    }
    if (term.target() instanceof Term.Member member
        && member.name().equals("discriminatorValues")) {
      return discriminatorValue(checker.check(member.target()), term);
    }
    Expr array = checker.check(term.target());
    Expr index = checker.count(term.index());
    if (array.type().isArray()) {
      return new Expr.Apply(Op.INDEX, array.type().element(), Conversions.present(array), index);
    }
    return array.type() == Primitive.ERROR
        ? array
        : symbols.error(term.at(), "Expected an array, found " + array.type() + ".");
  }

  /**
   * A nested message's {@code discriminatorValues[i]}: input i of that message's {@code
   * typeSwitch}.
   */
  private Expr discriminatorValue(Expr target, Term.Index term) {
    if (target.type() == Primitive.ERROR) {
      return target;
    }
    Block block = target.type() instanceof StructType type ? symbols.blocks.get(type.root()) : null;
    Syntax.SwitchDecl choice = block == null ? null : block.choice();
    long index = checker.literal(term.index(), Primitive.INT, null).asLong();
    if (block == null || choice == null || index < 0 || index >= choice.inputs().size()) {
      return symbols.error(term.at(), target.type() + " has no discriminator value " + index + ".");
    }
    Term input = choice.inputs().get((int) index);
    Location at = term.at();
    return input instanceof Term.Word word
        ? field(
            Conversions.present(target),
            block.type,
            new Term.Member(at, term.target(), word.name()))
        : symbols.error(
            at,
            block.type
                + " switches on an expression. Make that a virtual field, and switch on it.");
  }
}
