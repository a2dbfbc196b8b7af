package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.text.Location;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The declarations of a file as written, with the dialects' differences ironed out. */
public final class Syntax {
  private Syntax() {}

  /** What one file declares. {@code unreadable} names those whose error has been reported. */
  public record Unit(
      List<TypeDecl> types,
      List<EnumDecl> enums,
      List<FieldDecl> constants,
      Set<String> unreadable) {}

  /** A {@code type}, a {@code discriminatedType} or a {@code dataIo}, as {@code keyword} says. */
  public record TypeDecl(
      String keyword,
      Name name,
      List<Parameter> parameters,
      List<Attribute> attributes,
      List<Element> elements,
      String doc) {}

  public record EnumDecl(
      Name name,
      TypeRef base,
      List<Parameter> parameters,
      List<Attribute> attributes,
      List<EntryDecl> entries,
      String doc) {}

  public record EntryDecl(Name name, @Nullable Term value, List<Term> arguments, String doc) {}

  public record Parameter(TypeRef type, Name name) {}

  /** {@code text} is the value as written, without quotes of either kind. */
  public record Attribute(Name name, String text, Term value) {}

  /**
   * A use of a type. {@code size} is in bits, or in characters where {@code inCharacters}; {@code
   * length} is a {@code vstring}'s.
   */
  public record TypeRef(
      Name name, int size, boolean inCharacters, @Nullable Term length, List<Term> arguments) {
    static TypeRef of(Name name, int size) {
      return new TypeRef(name, size, false, null, List.of());
    }
  }

  /** Something that stands in a type's body. */
  public sealed interface Element {}

  /** {@code word} is an array's bound or an enum field's parameter, and otherwise the name. */
  public record FieldDecl(
      FieldKind kind,
      TypeRef type,
      Name name,
      Name word,
      List<Term> terms,
      List<Attribute> attributes,
      String doc)
      implements Element {}

  public record ValidationDecl(Term condition, String message, boolean soft) implements Element {}

  public record StateDecl(Name parameter) implements Element {}

  public record SwitchDecl(Location at, List<Term> inputs, List<CaseDecl> cases)
      implements Element {}

  /** A field whose error has been reported; any of {@code words} may be its name. */
  public record Unreadable(Set<String> words) implements Element {}

  /** A {@code prefixed} name follows that of the enclosing type. */
  public record CaseDecl(
      List<Term> values,
      Name name,
      boolean prefixed,
      List<Parameter> parameters,
      List<Element> elements,
      String doc) {}
}
