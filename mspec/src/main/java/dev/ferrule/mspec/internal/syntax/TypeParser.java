package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeRef;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Suggestions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the use of a type, as any dialect spells it. */
final class TypeParser {
  private static final Set<String> SIZED = Set.of("uint", "int", "float", "ufloat", "string");
  private static final Set<String> UNSIZED =
      Set.of("bit", "byte", "vstring", "vint", "vuint", "time", "date", "dateTime");
  private static final Map<String, String> OWN_SIZES = Map.of("bit", "1", "byte", "8");

  /** Older files give the bits of a float's exponent and mantissa. */
  private static final Map<String, Integer> FLOATS =
      Map.of("5.10", 16, "4.11", 16, "8.23", 32, "11.52", 64);

  private static final Pattern TEXT_ENCODING =
      Pattern.compile("(?i)utf-?(8|16(-?[bl]e)?)|(us-)?ascii|iso-?8859-?1|windows-?1252");

  private final Problems problems;
  private final boolean oldestDialect;

  TypeParser(Problems problems, boolean oldestDialect) {
    this.problems = problems;
    this.oldestDialect = oldestDialect;
  }

  static boolean seesSimpleType(Cursor in) {
    return in.ahead(0) instanceof Token token
        && token.kind() == Token.Kind.WORD
        && (SIZED.contains(token.text()) || UNSIZED.contains(token.text()));
  }

  /** {@code termsAfterName} is how many expressions the field must have. */
  TypeRef type(Cursor in, boolean mayTakeArguments, int termsAfterName) {
    Name name = in.name("a type");
    if (name.text().equals("vstring") || name.text().equals("string")) {
      return string(name, in, termsAfterName);
    }
    if (SIZED.contains(name.text())) {
      // The only float of 4.11 bits is KNX's, which is no IEEE 754.
      boolean knx = in.ahead(0) instanceof Token size && size.text().equals("4.11");
      Attribute encoding = knx ? Attribute.of("encoding", in.at(), "KNXFloat") : null;
      return new TypeRef(name, size(in, name), false, null, List.of(), encoding);
    }
    if (in.sees(Token.Kind.NUMBER)
        && !in.token("a size").text().equals(OWN_SIZES.get(name.text()))) {
      String advice =
          UNSIZED.contains(name.text())
              ? ""
              : Suggestions.didYouMean(name.text(), new TreeSet<>(SIZED));
      throw new SyntaxError(
          name.at(), "'" + name.text() + "' is not a type that takes a size." + advice);
    }
    List<Term> arguments = List.of();
    if (mayTakeArguments && in.accept("(")) {
      arguments =
          in.sees(")", 0)
              ? arguments
              : in.separated(() -> TermParser.next(in, "an argument", problems));
      in.expect(")");
    }
    return TypeRef.of(name, 0).with(name, arguments);
  }

  /**
   * A string type with its size. The field's name may be quoted too, so a quoted term is a length
   * only if more follows it.
   */
  private TypeRef string(Name name, Cursor in, int termsAfterName) {
    if (name.text().equals("string") && in.sees(Token.Kind.NUMBER)) {
      return new TypeRef(name, size(in, name), oldestDialect, null, List.of(), encoding(in));
    }
    boolean measured =
        in.sees(Token.Kind.QUOTED)
            && !seesEncoding(in)
            && in.ahead(1 + termsAfterName) != null
            && in.ahead(1) instanceof Token next
            && (Cursor.isName(next) || isEncoding(next))
            && !in.sees("=", 2);
    Term length = measured ? TermParser.next(in, "the length in bits", problems) : null;
    return new TypeRef(new Name("vstring", name.at()), 0, false, length, List.of(), encoding(in));
  }

  private static @Nullable Attribute encoding(Cursor in) {
    return seesEncoding(in)
        ? Attribute.of("encoding", in.at(), in.token("an encoding").text())
        : null;
  }

  /** A field may be called {@code ascii}, so an encoding needs the name after it. */
  private static boolean seesEncoding(Cursor in) {
    return in.ahead(0) instanceof Token token
        && isEncoding(token)
        && in.ahead(1) instanceof Token next
        && Cursor.isName(next)
        && !in.sees("=", 2)
        && (next.kind() == Token.Kind.QUOTED || !Cursor.isName(token) || in.ahead(2) == null);
  }

  private static boolean isEncoding(Token token) {
    return token.kind() == Token.Kind.QUOTED && TEXT_ENCODING.matcher(token.text()).matches();
  }

  private static int size(Cursor in, Name type) {
    if (!in.sees(Token.Kind.NUMBER)) {
      throw in.expected("a size, as in '" + type.text() + " 32'");
    }
    Token size = in.token("a size");
    if (type.text().endsWith("float") && size.text().contains(".")) {
      Integer bits = FLOATS.get(size.text());
      if (bits == null) {
        throw new SyntaxError(
            size.at(), "A float's exponent and mantissa are 4.11, 5.10, 8.23 or 11.52.");
      }
      return bits;
    }
    if (!size.text().matches("\\d{1,7}")) {
      throw new SyntaxError(size.at(), "A size is a decimal number of up to 7 digits.");
    }
    return Integer.parseInt(size.text());
  }
}
