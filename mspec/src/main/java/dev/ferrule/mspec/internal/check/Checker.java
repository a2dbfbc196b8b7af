package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.syntax.Parser;
import dev.ferrule.mspec.internal.syntax.SpecFiles;
import dev.ferrule.mspec.internal.syntax.Syntax.FieldDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.Unit;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Makes the model of one protocol from its files, reporting all their mistakes together. */
public final class Checker {
  private Checker() {}

  /**
   * Parses and checks.
   *
   * @throws InvalidFileException with every error found
   */
  public static Spec check(List<SourceFile> files) {
    SpecFiles.limitSize(files);
    Problems problems = new Problems();
    List<Unit> units = files.stream().map(file -> Parser.parse(file, problems)).toList();
    Symbols symbols = new Symbols(problems);
    units.forEach(unit -> symbols.unreadable.addAll(unit.unreadable()));

    // Names first, so that files may refer forward and to each other.
    EnumChecker enums = new EnumChecker(symbols);
    units.forEach(unit -> unit.enums().forEach(enums::declare));
    List<Block> roots = new ArrayList<>();
    units.forEach(unit -> unit.types().forEach(type -> roots.add(Block.root(type, symbols))));
    roots.forEach(Block::declareCases);
    units.forEach(unit -> unit.constants().forEach(constant -> declare(constant, symbols)));
    enums.defineProperties();
    roots.forEach(Block::declareVariables);

    roots.forEach(block -> new BodyChecker(block, symbols).check());
    roots.forEach(Block::assemble);
    List<StructType> types = List.copyOf(symbols.structs.values());
    Nullability.infer(types);
    Retention.decide(types, symbols);
    problems.throwIfErrors();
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

  private static void declare(FieldDecl constant, Symbols symbols) {
    String name = constant.name().text();
    Expr.Literal value =
        new ExprChecker(Scope.constant(), symbols)
            .literal(constant.terms().get(0), constant.type());
    if (symbols.constants.putIfAbsent(name, new Spec.Constant(name, value, constant.doc()))
        != null) {
      symbols.error(
          constant.name().at(), "The constant '" + name + "' is defined twice. Rename one.");
    }
  }
}
