package dev.ferrule.schema.internal.expr;

import dev.ferrule.schema.internal.expr.NumberExpr.Arithmetic;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses an expression and checks its types, in one pass. */
public final class Parser {
  /** A block's or a field's id. */
  public static final Pattern NAME = Pattern.compile("[A-Za-z](?:[\\w ]*\\w)?");

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(?![\\w.])");
  private static final Pattern CALL_OR_PREFIX =
      Pattern.compile("(?<![\\w/-])([A-Za-z][\\w-]*+)(:|\\s*+\\()");
  private static final Pattern NUMBERED_START =
      Pattern.compile("\\s*(\\d[xX]\\d+|\\d{5,6})\\s*($|#|,|\\.\\.)");

  /** Stands for a field that has no formula yet, and passes for any type. */
  private static final NumberExpr PENDING = new NumberExpr.RealLiteral(Double.NaN);

  private final Cursor cursor;
  private final Scope scope;
  private final Slots slots;
  private final DecoderParser decoders;

  private Parser(String text, Scope scope) {
    this.cursor = new Cursor(text);
    this.scope = scope;
    this.slots = new Slots(cursor, scope);
    this.decoders = new DecoderParser(cursor, slots, scope.textFormat());
  }

  /**
   * Compiles an expression.
   *
   * @throws SyntaxError at its first mistake
   */
  public static Formula parse(String text, Scope scope) {
    Parser parser = new Parser(text, scope);
    Expr expr = parser.expression(0);
    if (!parser.cursor.atEnd()) {
      throw parser.cursor.expected("an operator or the end");
    }
    return parser.slots.formula(expr);
  }

  /** Whether the text starts as only an address does, be it a valid one or not. */
  public static boolean looksLikeAddress(String text) {
    int colon = text.indexOf(':');
    return (colon > 0 && Addresses.isPrefix(text.substring(0, colon).strip()))
        || NUMBERED_START.matcher(text).lookingAt();
  }

  /** Whether the text calls a function or names a table, be it a valid expression or not. */
  public static boolean looksLikeExpression(String text) {
    Matcher found = CALL_OR_PREFIX.matcher(text);
    while (found.find()) {
      String name = found.group(1);
      if (found.group(2).equals(":") ? Addresses.isPrefix(name) : Function.named(name) != null) {
        return true;
      }
    }
    return false;
  }

  private Expr expression(int minPrecedence) {
    int start = cursor.index();
    Expr left = operand();
    while (true) {
      Operator operator = takeOperator(minPrecedence);
      boolean implicit = operator == null && minPrecedence <= Operator.IMPLICIT && cursor.at("(");
      if (operator == null && !implicit) {
        return left;
      }
      NumberExpr first = number(left, start);
      int rightStart = cursor.index();
      Expr right = operator == null ? bracketed() : expression(operator.precedence + 1);
      left =
          Arithmetic.of(
              first, operator == null ? Operator.MULTIPLY : operator, number(right, rightStart));
    }
  }

  private @Nullable Operator takeOperator(int minPrecedence) {
    for (Operator operator : Operator.values()) {
      if (operator.precedence >= minPrecedence && cursor.take(operator.symbol)) {
        return operator;
      }
    }
    return null;
  }

  private Expr bracketed() {
    slots.open();
    Expr inner = expression(0);
    slots.close();
    return inner;
  }

  private Expr operand() {
    int start = cursor.index();
    if (cursor.at("(")) {
      return bracketed();
    }
    slots.count(1);
    if (cursor.at("'")) {
      return new TextExpr.Literal(cursor.quoted());
    }
    String number = cursor.take(NUMBER);
    if (number != null) {
      return literal(number, start);
    }
    if (cursor.at("-")) {
      throw cursor.error("Only a number can have a minus sign. Write -1*x for the negative of x.");
    }
    if (cursor.at(Addresses.START) && cursor.at(NAME)) {
      throw cursor.error("An address needs a type here, as in int16(hr:10) or boolean(c:3).");
    }
    String name = cursor.expect(NAME, "a decimal number, a function or a field's name");
    Function function = Function.named(name);
    if (function != null && cursor.at("(")) {
      return call(function, start);
    }
    if (name.equalsIgnoreCase("true") || name.equalsIgnoreCase("false")) {
      return new FlagExpr.Literal(Boolean.parseBoolean(name));
    }
    return reference(name, start);
  }

  private static NumberExpr literal(String digits, int start) {
    try {
      return digits.contains(".")
          ? new NumberExpr.RealLiteral(Double.parseDouble(digits))
          : new NumberExpr.IntegerLiteral(Long.parseLong(digits));
    } catch (NumberFormatException e) {
      throw new SyntaxError(start, "This does not fit 64 bits. Add .0 to make it a real.");
    }
  }

  private Expr reference(String name, int start) {
    if (!scope.names().contains(name)) {
      throw new SyntaxError(start, unknown(name));
    }
    Formula formula = scope.resolve(name, start);
    if (formula == null) {
      return PENDING;
    }
    int slot = slots.add(formula);
    if (formula.expr() instanceof NumberExpr number) {
      return new NumberExpr.Reference(slot, number, number.type(), number.sign());
    } else if (formula.expr() instanceof TextExpr text) {
      return new TextExpr.Reference(slot, text);
    } else if (formula.expr() instanceof FlagExpr flag) {
      return new FlagExpr.Reference(slot, flag);
    }
    throw new SyntaxError(
        start, Texts.quote(name) + " is a list, which no expression can use. Try bitsetbit.");
  }

  private String unknown(String name) {
    String field = Suggestions.didYouMean(name, scope.names());
    if (cursor.at("(") && field.isEmpty()) {
      String function = Suggestions.didYouMean(name, Function.names());
      return "There is no function "
          + Texts.quote(name)
          + "."
          + (function.isEmpty() ? " Try " + String.join(", ", Function.names()) + "." : function);
    }
    return scope.names().isEmpty()
        ? Texts.quote(name) + " means nothing here. Only a schema's fields can refer to fields."
        : "This block has no field " + Texts.quote(name) + "." + field;
  }

  private Expr call(Function function, int start) {
    slots.open();
    Expr result =
        switch (function) {
          case CONCAT -> concat();
          case BOOLEAN -> flagOrChoice();
          default -> decoders.arguments(function, start);
        };
    slots.close();
    return result;
  }

  private Expr concat() {
    List<TextExpr> pieces = new ArrayList<>();
    do {
      int start = cursor.index();
      Expr piece = expression(0);
      if (piece instanceof ListExpr) {
        throw new SyntaxError(start, "concat cannot take a list. Try bitsetbit.");
      }
      pieces.add(
          new TextExpr.OrEmpty(
              piece instanceof TextExpr text ? text : new TextExpr.Printed(piece)));
    } while (cursor.take(","));
    return new TextExpr.Concat(List.copyOf(pieces));
  }

  private Expr flagOrChoice() {
    FlagExpr flag = cursor.at(Addresses.START) ? discrete() : flag();
    if (!cursor.take(";")) {
      return flag;
    }
    String whenFalse = cursor.quoted();
    cursor.expect(";");
    return new TextExpr.OrEmpty(new TextExpr.Choice(flag, whenFalse, cursor.quoted()));
  }

  private FlagExpr discrete() {
    int start = cursor.index();
    Addresses addresses = Addresses.read(cursor);
    if (!addresses.range().table().holdsBits() || addresses.range().count() > 1) {
      throw new SyntaxError(
          start,
          "boolean takes one coil or discrete input. For a register, write bitsetbit(hr:0 ; 0).");
    }
    return new FlagExpr.Discrete(slots.add(addresses.range()), addresses.range());
  }

  private FlagExpr flag() {
    int start = cursor.index();
    Expr expr = expression(0);
    if (expr instanceof FlagExpr flag) {
      return flag;
    } else if (expr.equals(PENDING)) {
      return new FlagExpr.Literal(false);
    }
    throw new SyntaxError(start, "Expected a boolean, but this is of type " + expr.type() + ".");
  }

  private static NumberExpr number(Expr expr, int start) {
    if (expr instanceof NumberExpr number) {
      return number;
    }
    throw new SyntaxError(
        start, "Only numbers can be calculated with, but this is of type " + expr.type() + ".");
  }
}
