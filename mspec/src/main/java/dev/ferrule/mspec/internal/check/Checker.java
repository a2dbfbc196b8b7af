package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.syntax.Name;
import dev.ferrule.mspec.internal.syntax.Parser;
import dev.ferrule.mspec.internal.syntax.SpecFiles;
import dev.ferrule.mspec.internal.syntax.Syntax.EnumDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.FieldDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.Unit;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes the model of one protocol from its files, reporting all their mistakes together. */
public final class Checker {
  private Checker() {}

  /**
   * Parses and checks.
   *
   * @throws InvalidFileException with every error found
   */
  public static Spec check(List<SourceFile> files) {
    return check(files, new Problems());
  }

  /** The same, within the limits of {@code problems}. */
  public static Spec check(List<SourceFile> files, Problems problems) {
    SpecFiles.limitSize(files);
    List<Unit> units = files.stream().map(file -> Parser.parse(file, problems)).toList();
    Symbols symbols = new Symbols(problems);
    units.forEach(unit -> symbols.unreadable.addAll(unit.unreadable()));

    // Names first, so that files may refer forward and to each other.
    Definitions definitions = new Definitions(units, symbols);
    List<EnumDecl> enumSyntax = definitions.of(EnumDecl.class);
    List<TypeDecl> typeSyntax =
        InheritedEncodings.apply(definitions.of(TypeDecl.class), enumSyntax, symbols);
    List<FieldDecl> constants = units.stream().flatMap(unit -> unit.constants().stream()).toList();
    EnumChecker enums = new EnumChecker(symbols);
    enumSyntax.forEach(enums::declare);
    List<Block> roots = typeSyntax.stream().map(type -> Block.root(type, symbols)).toList();
    roots.forEach(Block::declareCases);
    declare(constants, symbols);
    enums.defineProperties();
    roots.forEach(Block::declareVariables);

    roots.forEach(block -> new BodyChecker(block, symbols).check());
    roots.forEach(Block::assemble);
    List<StructType> types = List.copyOf(symbols.structs.values());
    Attributes.review(typeSyntax, enumSyntax, constants, symbols);
    BitOrders.separate(types, symbols);
    Nullability.infer(types);
    KeptValues.decide(types, symbols);
    definitions.throwIfErrors(problems);
    if (types.isEmpty() && symbols.enums.isEmpty() && symbols.constants.isEmpty()) {
      throw new InvalidFileException(
          files.get(0).at(0), "This spec declares nothing. Start with [type Name ...].");
    }
    TraitFinder.find(types);
    return new Spec(
        Collections.unmodifiableMap(symbols.structs),
        Collections.unmodifiableMap(symbols.enums),
        List.copyOf(symbols.constants.values()),
        symbols.callsFunctions,
        problems.warnings());
  }

  private static void declare(List<FieldDecl> constants, Symbols symbols) {
    Map<String, Location> places = new HashMap<>();
    for (FieldDecl constant : constants) {
      Name name = constant.name();
      Expr.Literal value =
          new ExprChecker(Scope.constant(), symbols)
              .literal(constant.terms().get(0), constant.type());
      Spec.Constant earlier =
          symbols.constants.put(name.text(), new Spec.Constant(name.text(), value, constant.doc()));
      Location place = places.put(name.text(), name.at());
      if (earlier != null && place != null && !earlier.value().equals(value)) {
        Definitions.warn(name, place, symbols);
      }
    }
  }
}
