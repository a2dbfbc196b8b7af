package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.mspec.internal.syntax.Item.Group;
import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Syntax.Element;
import dev.ferrule.mspec.internal.syntax.Syntax.EntryDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.EnumDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.FieldDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.Parameter;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeRef;
import dev.ferrule.mspec.internal.syntax.Syntax.Unit;
import dev.ferrule.mspec.internal.syntax.Syntax.Unreadable;
import dev.ferrule.mspec.internal.syntax.Token.Kind;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Suggestions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Reads a file of any dialect. A mistake costs only the bracket that holds it. */
public final class Parser {
  private static final List<String> ROOT_WORDS =
      List.of("type", "discriminatedType", "enum", "dataIo", "constants", "globals", "context");

  private final Problems problems;
  private final Comments comments;
  private final FieldParser fields;
  private final Unit unit =
      new Unit(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new HashSet<>());

  private Parser(Problems problems, Comments comments, boolean oldestDialect) {
    this.problems = problems;
    this.comments = comments;
    this.fields = new FieldParser(problems, comments, oldestDialect);
  }

  public static Unit parse(SourceFile file, Problems problems) {
    Lexer lexer = new Lexer(file, 0, file.text().length(), problems);
    List<Token> tokens = lexer.tokens();
    Parser parser = new Parser(problems, lexer.comments(), FieldParser.isOldestDialect(tokens));
    boolean astray = false;
    for (Item item : Brackets.nest(tokens, problems)) {
      if (item instanceof Group group) {
        parser.declaration(group);
      } else if (!astray) {
        problems.error(item.at(), "Expected a declaration such as [type Name ...] here.");
      }
      astray = item instanceof Token;
    }
    return parser.unit;
  }

  private void declaration(Group group) {
    Cursor in = new Cursor(group);
    try {
      Name keyword = in.name("'type', 'enum' or 'dataIo'");
      switch (keyword.text()) {
        case "type", "discriminatedType", "dataIo" -> type(keyword.text(), in, group);
        case "enum" -> enumeration(in, group);
        case "constants", "globals", "context" -> constants(keyword, in);
        default ->
            throw new SyntaxError(
                keyword.at(),
                "Expected 'type', 'enum' or 'dataIo', found '"
                    + keyword.text()
                    + "'."
                    + Suggestions.didYouMean(keyword.text(), ROOT_WORDS));
      }
    } catch (SyntaxError e) {
      e.reportTo(problems);
      unit.unreadable().addAll(FieldParser.wordsOf(group));
    }
  }

  private void type(String keyword, Cursor in, Group group) {
    Name name = in.name("the type's name");
    List<Parameter> parameters = fields.parameters(in);
    List<Attribute> attributes = fields.attributes(in);
    List<Element> elements = fields.elements(in);
    unit.types()
        .add(
            new TypeDecl(
                keyword, name, parameters, attributes, elements, comments.describing(group)));
  }

  private void constants(Name keyword, Cursor in) {
    for (Element element : fields.elements(in)) {
      if (element instanceof FieldDecl field && field.kind() == FieldKind.CONST) {
        unit.constants().add(field);
      } else if (element instanceof Unreadable unreadable) {
        unit.unreadable().addAll(unreadable.words());
      } else {
        problems.error(
            element instanceof FieldDecl field ? field.name().at() : keyword.at(),
            "Only const fields can stand in '" + keyword.text() + "'. Pass others as parameters.");
      }
    }
  }

  private void enumeration(Cursor in, Group group) {
    TypeRef base =
        FieldParser.seesSimpleType(in)
            ? fields.type(in, false)
            : TypeRef.of(new Name("uint", in.at()), 32);
    Name name = in.name("the enum's name");
    List<Parameter> parameters = fields.parameters(in);
    List<Attribute> attributes = fields.attributes(in);
    List<EntryDecl> entries = new ArrayList<>();
    while (!in.atEnd()) {
      Group entry = in.group("an entry such as ['1' NAME]");
      try {
        entries.add(entry(entry));
      } catch (SyntaxError e) {
        e.reportTo(problems);
        unit.unreadable().addAll(FieldParser.wordsOf(entry));
      }
    }
    unit.enums()
        .add(new EnumDecl(name, base, parameters, attributes, entries, comments.describing(group)));
  }

  private EntryDecl entry(Group group) {
    Cursor in = new Cursor(group);
    boolean valued = in.ahead(1) instanceof Token || in.sees(Kind.NUMBER);
    Term value = valued ? TermParser.next(in, "the entry's value", problems) : null;
    Name name = in.name("the entry's name");
    List<Term> arguments = in.seesGroup() ? fields.bracketedArguments(in) : List.of();
    in.expectEnd("the entry");
    return new EntryDecl(name, value, arguments, comments.describing(group));
  }
}
