package dev.ferrule.mspec.internal.check;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Framing;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.mspec.internal.syntax.FieldKind;
import dev.ferrule.mspec.internal.syntax.Name;
import dev.ferrule.mspec.internal.syntax.Syntax;
import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Syntax.CaseDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.Element;
import dev.ferrule.mspec.internal.syntax.Syntax.FieldDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.Parameter;
import dev.ferrule.mspec.internal.syntax.Syntax.SwitchDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeRef;
import dev.ferrule.mspec.internal.syntax.Syntax.Unreadable;
import dev.ferrule.mspec.internal.syntax.Term;
import dev.ferrule.text.InvalidFileException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The body of a type or a case while it is being checked: what it declares, and where. */
final class Block {
  private static final int MAX_ELEMENTS = 1000;

  final StructType type;
  final @Nullable Block parent;
  final List<Element> elements;
  final List<Attribute> attributes;
  final List<Block> cases = new ArrayList<>();

  /** The index of the {@code typeSwitch}; without one, past the last element. */
  final int switchIndex;

  /** Virtual fields that only a finished message can compute. */
  final Set<Variable> late = new HashSet<>();

  private final Symbols symbols;
  private final List<Parameter> parameters;
  private final Map<Integer, Variable> fields = new TreeMap<>();
  private final Map<Variable, Integer> indexes = new HashMap<>();
  private final Map<Variable, TypeRef> declaredTypes = new HashMap<>();
  private final Map<Integer, Variable> marks = new HashMap<>();
  private final Map<Integer, Step> steps = new HashMap<>();

  private Block(
      StructType type,
      @Nullable Block parent,
      List<Parameter> parameters,
      List<Attribute> attributes,
      List<Element> elements,
      Symbols symbols) {
    this.type = type;
    this.parent = parent;
    this.parameters = parameters;
    this.attributes = attributes;
    this.elements = elements;
    this.symbols = symbols;
    this.switchIndex = (int) elements.stream().takeWhile(e -> !(e instanceof SwitchDecl)).count();
    symbols.blocks.put(type, this);
    if (elements.size() > MAX_ELEMENTS) {
      throw new InvalidFileException(
          type.location(), type + " has over " + MAX_ELEMENTS + " fields. Split it.");
    }
  }

  static Block root(TypeDecl syntax, Symbols symbols) {
    Name name = syntax.name();
    StructType type =
        new StructType(
            name.text(), name.at(), syntax.doc(), null, syntax.keyword().equals("dataIo"));
    symbols.structs.put(type.name(), type);
    Block block =
        new Block(type, null, syntax.parameters(), syntax.attributes(), syntax.elements(), symbols);
    if (block.choice() == null && !syntax.keyword().equals("type")) {
      symbols.warning(name.at(), type + " is a " + syntax.keyword() + " without a typeSwitch.");
    }
    return block;
  }

  @Nullable SwitchDecl choice() {
    return switchIndex < elements.size() ? (SwitchDecl) elements.get(switchIndex) : null;
  }

  void declareCases() {
    SwitchDecl choice = choice();
    for (CaseDecl syntax : choice == null ? List.<CaseDecl>of() : choice.cases()) {
      StructType child =
          new StructType(caseName(syntax), syntax.name().at(), syntax.doc(), type, type.isDataIo());
      symbols.structs.put(child.name(), child);
      type.cases().add(child);
      Block block = new Block(child, this, List.of(), attributes, syntax.elements(), symbols);
      cases.add(block);
      block.declareCases();
    }
  }

  /** The cases of a dataIo name kinds of value, which repeat; so do a few cases of real files. */
  private String caseName(CaseDecl syntax) {
    String wanted =
        (syntax.prefixed() || type.isDataIo() ? type.name() : "") + syntax.name().text();
    String name = wanted;
    for (int i = 2; symbols.declared(name) != null; i++) {
      name = wanted + "_" + i;
    }
    if (!name.equals(wanted) && !type.isDataIo()) {
      StructType first = symbols.structs.get(wanted);
      String kind = first != null && first.parent() != null ? "case" : "type";
      symbols.warning(
          syntax.name().at(),
          "There is already a " + kind + " '" + wanted + "'; this one is called '" + name + "'.");
    }
    return name;
  }

  void declareVariables() {
    for (Parameter parameter : parameters) {
      type.parameters()
          .add(
              declare(
                  parameter.name(),
                  Role.PARAMETER,
                  parameter.type(),
                  symbols.typeOf(parameter.type()),
                  ""));
    }
    for (int i = 0; i < elements.size(); i++) {
      if (elements.get(i) instanceof FieldDecl field && field.kind() != FieldKind.PADDING) {
        Variable variable =
            declare(nameOf(field), roleOf(field), field.type(), typeOf(field), field.doc());
        fields.put(i, variable);
        indexes.put(variable, i);
      } else if (elements.get(i) instanceof Unreadable unreadable) {
        symbols.unreadable.addAll(unreadable.words());
      }
    }
    cases.forEach(Block::declareVariables);
  }

  private Variable declare(Name name, Role role, TypeRef ref, Type held, String doc) {
    Variable variable = new Variable(name.text(), role, held, type, name.at(), doc);
    Variable earlier = type.find(name.text());
    if (earlier != null && !mayHide(variable, earlier)) {
      symbols.error(
          name.at(),
          "'"
              + name.text()
              + "' is already defined on line "
              + earlier.location().line()
              + ". Rename one of them.");
    } else if (earlier != null
        && earlier.role() != Role.ABSTRACT
        && earlier.key().equals(name.text())) {
      symbols.warning(
          name.at(),
          "'"
              + name.text()
              + "' hides the one on line "
              + earlier.location().line()
              + "; they stay two values.");
      makeRoom(earlier);
    }
    type.variables().add(variable);
    declaredTypes.put(variable, ref);
    return variable;
  }

  private static boolean mayHide(Variable variable, Variable earlier) {
    return earlier.owner() == variable.owner()
        ? earlier.role() == Role.PARAMETER && variable.role() != Role.PARAMETER
        : earlier.role() != Role.DATA && earlier.role() != Role.RESERVED;
  }

  private void makeRoom(Variable hidden) {
    do {
      hidden.yieldKey();
    } while (type.lineage().stream()
        .flatMap(level -> level.variables().stream())
        .anyMatch(other -> other != hidden && other.key().equals(hidden.key())));
  }

  private Name nameOf(FieldDecl field) {
    if (!field.name().text().isEmpty()) {
      return field.name();
    }
    String name = field.kind().keyword();
    for (int i = 2; type.find(name) != null || isWrittenOut(name, elements); i++) {
      name = field.kind().keyword() + i;
    }
    return new Name(name, field.name().at());
  }

  private static boolean isWrittenOut(String name, List<Element> elements) {
    return elements.stream()
        .anyMatch(
            e ->
                e instanceof SwitchDecl choice
                    ? choice.cases().stream().anyMatch(c -> isWrittenOut(name, c.elements()))
                    : e instanceof FieldDecl field && field.name().text().equals(name));
  }

  private Type typeOf(FieldDecl field) {
    if (Syntax.isWideFill(field)) {
      return Primitive.BYTES;
    }
    Type named = symbols.typeOf(field.type());
    if (field.kind() != FieldKind.ARRAY && field.kind() != FieldKind.MANUAL_ARRAY) {
      return named;
    }
    return field.type().name().text().equals("byte") ? Primitive.BYTES : new Type.ArrayOf(named);
  }

  private Role roleOf(FieldDecl field) {
    return switch (field.kind()) {
      case CONST -> Role.CONST;
      case RESERVED, UNKNOWN -> Role.RESERVED;
      case IMPLICIT -> isOwnSwitchInput(field) ? Role.DISCRIMINATOR : Role.IMPLICIT;
      case DISCRIMINATOR -> Role.DISCRIMINATOR;
      case CHECKSUM -> Role.CHECKSUM;
      case ASSERT -> Role.ASSERT;
      case VIRTUAL -> Role.VIRTUAL;
      case ABSTRACT -> Role.ABSTRACT;
      default -> Role.DATA;
    };
  }

  /**
   * Whether the field is a discriminator in the older style: its value is {@code
   * DISCRIMINATOR_VALUES[i]}, and switch input i is the field itself.
   */
  private boolean isOwnSwitchInput(FieldDecl field) {
    return switchInput(field.terms().get(0)) instanceof Term.Word input
        && input.name().equals(field.name().text());
  }

  /**
   * The input of the nearest {@code typeSwitch} that {@code DISCRIMINATOR_VALUES[i]} stands for.
   */
  @Nullable Term switchInput(Term term) {
    SwitchDecl choice = choice();
    if (choice == null) {
      return parent == null ? null : parent.switchInput(term);
    }
    return term instanceof Term.Index index
            && index.target().spelling().matches("DISCRIMINATOR_VALUES|discriminatorValues")
            && index.index() instanceof Term.Literal literal
            && literal.value() instanceof Long i
            && i >= 0
            && i < choice.inputs().size()
        ? choice.inputs().get(i.intValue())
        : null;
  }

  /** Null for a parameter. */
  @Nullable FieldDecl declarationOf(Variable variable) {
    int index = indexOf(variable);
    return index < 0 ? null : (FieldDecl) elements.get(index);
  }

  /** How an earlier field is stuffed or delimited, if it is. */
  @Nullable Framing framingOf(Variable variable) {
    if (steps.get(indexOf(variable)) instanceof Step.Field field) {
      for (Layout part :
          field.layout().parts().takeWhile(p -> !(p instanceof Layout.Repeated)).toList()) {
        if (part instanceof Layout.Packed packed) {
          return packed.framing();
        }
      }
    }
    return null;
  }

  Variable field(int index) {
    return requireNonNull(fields.get(index));
  }

  /** -1 for a parameter. */
  int indexOf(Variable variable) {
    return indexes.getOrDefault(variable, -1);
  }

  @Nullable TypeRef declaredType(Variable variable) {
    return declaredTypes.get(variable);
  }

  /**
   * The position just before the element at {@code index}. Codecs record only the positions that
   * some expression asks for.
   */
  Expr mark(int index) {
    return new Expr.Ref(
        marks.computeIfAbsent(
            index, i -> hidden(i == 0 ? "(start)" : "(mark)", Role.MARK, Primitive.INT)));
  }

  /** A variable that no spec can name. */
  Variable hidden(String name, Role role, Type held) {
    Variable variable = new Variable(name, role, held, type, type.location(), "");
    type.variables().add(variable);
    return variable;
  }

  void put(int index, Step step) {
    steps.put(index, step);
  }

  /** Puts the steps and the marks into the model, once no more marks can be asked for. */
  void assemble() {
    for (int i = 0; i <= elements.size(); i++) {
      List<Step> part = i <= switchIndex ? type.before() : type.after();
      if (marks.containsKey(i)) {
        part.add(new Step.Mark(marks.get(i)));
      }
      if (steps.containsKey(i)) {
        part.add(steps.get(i));
      }
    }
    cases.forEach(Block::assemble);
  }
}
