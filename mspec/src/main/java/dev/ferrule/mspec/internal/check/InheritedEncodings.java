package dev.ferrule.mspec.internal.check;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.syntax.FieldKind;
import dev.ferrule.mspec.internal.syntax.Name;
import dev.ferrule.mspec.internal.syntax.Syntax;
import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Syntax.CaseDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.Element;
import dev.ferrule.mspec.internal.syntax.Syntax.EnumDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.FieldDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.SwitchDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeRef;
import dev.ferrule.text.InvalidFileException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Hands {@code stringEncoding} and its like down to nested types, before anything is checked. A
 * type that inherits different encodings in different places gets a copy for each further set of
 * them.
 */
final class InheritedEncodings {
  private static final int MAX_COPIES = 1000;

  /** A type under some encodings, by the names of their attributes. */
  private record Use(String type, Map<String, String> encodings) {}

  private final Map<String, TypeDecl> roots = new LinkedHashMap<>();
  private final Map<String, TypeRef> enumBases = new HashMap<>();
  private final Map<String, Set<String>> sensitive = new HashMap<>();
  private final Map<Use, List<Attribute>> uses = new LinkedHashMap<>();
  private final Map<Use, String> suffixes = new HashMap<>();

  private InheritedEncodings() {}

  static List<TypeDecl> apply(List<TypeDecl> types, List<EnumDecl> enums, Symbols symbols) {
    if (types.stream().flatMap(Attributes::allOf).noneMatch(InheritedEncodings::isHandedDown)) {
      return types;
    }
    InheritedEncodings encodings = new InheritedEncodings();
    enums.forEach(type -> encodings.enumBases.put(type.name().text(), type.base()));
    types.forEach(type -> encodings.addCases(type.name().text(), type.elements(), type));
    types.forEach(type -> encodings.roots.put(type.name().text(), type));
    encodings.findSensitive(types);
    Set<TypeDecl> nested = Collections.newSetFromMap(new IdentityHashMap<>());
    types.forEach(type -> encodings.nestedIn(type).forEach(nested::add));
    types.stream().filter(type -> !nested.contains(type)).forEach(encodings::spreadFrom);
    for (TypeDecl type : types) {
      if (encodings.usesOf(type).isEmpty()) {
        encodings.spreadFrom(type);
      }
    }
    types.forEach(type -> encodings.nameCopies(type, symbols));
    return types.stream()
        .flatMap(type -> encodings.usesOf(type).stream())
        .map(encodings::declare)
        .toList();
  }

  private static boolean isHandedDown(Attribute attribute) {
    return Encodings.INHERITED.contains(attribute.name().text())
        && !Encodings.isDefault(attribute.text());
  }

  /** A field may name a case, which is parsed as its root. */
  private void addCases(String parent, List<Element> elements, TypeDecl root) {
    for (Element element : elements) {
      for (CaseDecl c :
          element instanceof SwitchDecl choice ? choice.cases() : List.<CaseDecl>of()) {
        roots.put(fullName(parent, c), root);
        addCases(fullName(parent, c), c.elements(), root);
      }
    }
  }

  private static String fullName(String parent, CaseDecl c) {
    return (c.prefixed() ? parent : "") + c.name().text();
  }

  /** Finds which attributes could change something in each type, or in those inside it. */
  private void findSensitive(List<TypeDecl> types) {
    for (boolean changed = true; changed; ) {
      changed = false;
      for (TypeDecl type : types) {
        for (FieldDecl field : onWire(type).toList()) {
          TypeDecl inner = roots.get(field.type().name().text());
          TypeRef simple = enumBases.getOrDefault(field.type().name().text(), field.type());
          Set<String> open =
              new HashSet<>(
                  inner == null ? Set.of(Encodings.attributeFor(simple)) : sensitiveOf(inner));
          Stream.concat(field.attributes().stream(), type.attributes().stream())
              .forEach(a -> open.remove(a.name().text()));
          changed |= sensitiveOf(type).addAll(open);
        }
      }
    }
  }

  private Set<String> sensitiveOf(TypeDecl type) {
    return sensitive.computeIfAbsent(type.name().text(), name -> new HashSet<>());
  }

  private void spreadFrom(TypeDecl outermost) {
    Deque<Use> left = new ArrayDeque<>(List.of(useOf(outermost, List.of())));
    uses.putIfAbsent(left.element(), List.of());
    while (!left.isEmpty()) {
      Use use = left.pop();
      TypeDecl type = requireNonNull(roots.get(use.type()));
      for (FieldDecl field : onWire(type).toList()) {
        TypeDecl inner = roots.get(field.type().name().text());
        List<Attribute> handed = inner == null ? List.of() : handedTo(inner, field, use);
        if (inner != null && uses.putIfAbsent(useOf(inner, handed), handed) == null) {
          left.add(useOf(inner, handed));
        }
      }
      if (uses.size() > roots.size() + MAX_COPIES) {
        throw new InvalidFileException(
            type.name().at(),
            "Inherited encodings need over "
                + MAX_COPIES
                + " copies of types. State them on the types themselves.");
      }
    }
  }

  private List<Attribute> handedTo(TypeDecl inner, FieldDecl field, Use outer) {
    Map<String, Attribute> nearest = new TreeMap<>();
    Stream.of(field.attributes(), attributesOf(outer))
        .flatMap(List::stream)
        .forEach(a -> nearest.putIfAbsent(a.name().text(), a));
    return nearest.values().stream()
        .filter(a -> isHandedDown(a) && sensitiveOf(inner).contains(a.name().text()))
        .map(a -> new Attribute(a.name(), a.text(), a.value(), true))
        .toList();
  }

  private List<Attribute> attributesOf(Use use) {
    return Stream.concat(
            requireNonNull(roots.get(use.type())).attributes().stream(),
            requireNonNull(uses.get(use)).stream())
        .toList();
  }

  private static Use useOf(TypeDecl type, List<Attribute> handed) {
    Map<String, String> encodings = new TreeMap<>();
    handed.forEach(a -> encodings.put(a.name().text(), Encodings.normal(a.text())));
    return new Use(type.name().text(), encodings);
  }

  /**
   * A type's uses, with the fewest inherited encodings first. The first keeps the type's name, and
   * the others become copies.
   */
  private List<Use> usesOf(TypeDecl type) {
    return uses.keySet().stream()
        .filter(use -> use.type().equals(type.name().text()))
        .sorted(Comparator.comparingInt(use -> use.encodings().size()))
        .toList();
  }

  private void nameCopies(TypeDecl type, Symbols symbols) {
    Set<String> taken = new HashSet<>();
    for (Use use : usesOf(type).stream().skip(1).toList()) {
      String suffix = "_" + String.join("_", use.encodings().values());
      while (!taken.add(suffix)
          || roots.containsKey(use.type() + suffix)
          || enumBases.containsKey(use.type() + suffix)) {
        suffix += "_";
      }
      suffixes.put(use, suffix);
      symbols.warning(
          type.name().at(),
          use.type()
              + " inherits different encodings in different places, so there is also a copy called '"
              + use.type()
              + suffix
              + "'.");
    }
  }

  private TypeDecl declare(Use use) {
    TypeDecl type = requireNonNull(roots.get(use.type()));
    Name name = new Name(use.type() + suffixes.getOrDefault(use, ""), type.name().at());
    return new TypeDecl(
        type.keyword(),
        name,
        type.parameters(),
        attributesOf(use),
        redirect(type.elements(), use.type(), use),
        type.doc(),
        type.wording());
  }

  /** Points fields at the copies that they need, and gives the cases of a copy its suffix. */
  private List<Element> redirect(List<Element> elements, String parent, Use use) {
    List<Element> result = new ArrayList<>();
    for (Element element : elements) {
      if (element instanceof SwitchDecl choice) {
        result.add(
            new SwitchDecl(
                choice.at(),
                choice.inputs(),
                choice.cases().stream().map(c -> redirect(c, parent, use)).toList()));
      } else {
        result.add(
            element instanceof FieldDecl field && isOnWire(field) ? redirect(field, use) : element);
      }
    }
    return result;
  }

  private CaseDecl redirect(CaseDecl c, String parent, Use use) {
    Name name = new Name(fullName(parent, c) + suffixes.getOrDefault(use, ""), c.name().at());
    boolean renamed = suffixes.containsKey(use);
    return new CaseDecl(
        c.values(),
        renamed ? name : c.name(),
        !renamed && c.prefixed(),
        c.parameters(),
        redirect(c.elements(), fullName(parent, c), use),
        c.doc());
  }

  private FieldDecl redirect(FieldDecl field, Use outer) {
    Name named = field.type().name();
    TypeDecl inner = roots.get(named.text());
    String suffix =
        inner == null ? "" : suffixes.getOrDefault(useOf(inner, handedTo(inner, field, outer)), "");
    return field.with(
        field.type().with(new Name(named.text() + suffix, named.at()), field.type().arguments()),
        field.attributes());
  }

  private Stream<TypeDecl> nestedIn(TypeDecl type) {
    return onWire(type).flatMap(field -> Stream.ofNullable(roots.get(field.type().name().text())));
  }

  private static Stream<FieldDecl> onWire(TypeDecl type) {
    return Syntax.fields(type.elements()).filter(InheritedEncodings::isOnWire);
  }

  private static boolean isOnWire(FieldDecl field) {
    return field.kind() != FieldKind.VIRTUAL && field.kind() != FieldKind.ABSTRACT;
  }
}
