package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.text.Location;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides what a finished message can tell. A parameter is kept only if writing, measuring or an
 * expression elsewhere needs it, so that most records hold just what is on the wire.
 */
final class KeptValues {
  private final Symbols symbols;

  private KeptValues(Symbols symbols) {
    this.symbols = symbols;
  }

  static void decide(List<StructType> types, Symbols symbols) {
    KeptValues retention = new KeptValues(symbols);
    Set<Variable> used = new HashSet<>();
    for (StructType type : types) {
      Stream.concat(
              type.ownSteps().flatMap(Step::expressions),
              type.inputs().stream().map(StructType.Input::expr))
          .forEach(expr -> used.addAll(variablesOf(expr)));
      type.ownSteps().forEach(step -> retention.keepForWriting(step, type));
      if (type.isLeaf()
          && type.isMeasuredByWriting()
          && type.steps().stream()
              .filter(step -> !(step instanceof Step.Virtual))
              .flatMap(Step::expressions)
              .anyMatch(expr -> expr.reaches(part -> part.is(Op.OWN_BITS)))) {
        symbols.error(
            type.location(),
            "The length of "
                + type
                + " depends on a checksum, so its fields cannot use lengthInBytes. Use the lengths of other fields.");
      }
    }
    symbols.demanded.forEach((variable, at) -> retention.keep(new Expr.Ref(variable), at));
    List<Variable> variables = types.stream().flatMap(type -> type.variables().stream()).toList();
    for (Variable variable : variables) {
      // A virtual field that no expression uses can only be there for the message's readers.
      if (variable.role() == Role.VIRTUAL
          && !used.contains(variable)
          && !isFleeting(new Expr.Ref(variable))) {
        retention.keep(new Expr.Ref(variable), variable.location());
      }
    }
    variables.forEach(retention::settle);
  }

  private void keepForWriting(Step step, StructType type) {
    if (step instanceof Step.Padding padding) {
      keepInPlace(padding.value(), type.location(), false);
      keepSize(padding.times(), type.location());
    } else if (step instanceof Step.Field field) {
      Variable variable = field.variable();
      if (variable.isDerived()) {
        // A checksum of varying size is measured by writing it.
        boolean sizes =
            field.layout().fixedBits() == Layout.VARIES
                && !variable.definition().reaches(Expr.Span.class::isInstance);
        if (sizes) {
          keepSize(variable.definition(), variable.location());
        }
        keepInPlace(variable.definition(), variable.location(), !sizes);
      }
      field
          .layout()
          .parts()
          .takeWhile(part -> !(part instanceof Layout.Peek))
          .forEach(part -> keepForWriting(part, variable.location()));
    }
  }

  private void keepForWriting(Layout part, Location at) {
    if (part instanceof Layout.Text text && !text.fitsContent()) {
      keepSize(text.bits(), at);
    } else if (part instanceof Layout.Measured measured) {
      keepSize(measured.bits(), at);
    } else if (part instanceof Layout.Manual manual) {
      keepInPlace(manual.write(), at, true);
    } else if (part instanceof Layout.Ordered ordered) {
      keepInPlace(ordered.littleEndian(), at, true);
    }
  }

  private void keepSize(Expr size, Location at) {
    if (size.reaches(part -> part.is(Op.OWN_BITS))) {
      symbols.error(
          at,
          "A size here depends on lengthInBytes, which depends on that size. Use curPos or the fields' own lengths.");
    }
    keepInPlace(size, at, false);
  }

  /** For an expression that is evaluated at its field, where the position is known. */
  private void keepInPlace(Expr expr, Location at, boolean hasWriter) {
    for (Expr part : expr.parts()) {
      boolean needsWriter = part.is(Op.BUFFER) || part instanceof Expr.Span;
      if (needsWriter ? !hasWriter : part.needsStream()) {
        symbols.error(
            at,
            "Writing needs an expression here that only parsing can evaluate. Use the message's own fields.");
      } else if (part instanceof Expr.Ref && !part.isMark()) {
        keep(part, at);
      }
    }
  }

  private void keep(Expr ref, Location at) {
    if (isFleeting(ref)) {
      symbols.error(
          at,
          "'"
              + ((Expr.Ref) ref).variable().name()
              + "' depends on the position in the input, so a finished message cannot tell it.");
    }
    ref.reaches(
        part -> {
          if (part instanceof Expr.Ref r && r.variable().role() == Role.PARAMETER) {
            r.variable().makeAccessible();
          }
          return false;
        });
  }

  private void settle(Variable variable) {
    Expr ref = new Expr.Ref(variable);
    if (variable.isDerived() && variable.definition().reaches(ref::equals)) {
      symbols.error(
          variable.location(), "'" + variable.name() + "' is defined by itself. Break the circle.");
    }
    boolean lacksParameter =
        ref.reaches(
            part ->
                part instanceof Expr.Ref r
                    && r.variable().role() == Role.PARAMETER
                    && !r.variable().isAccessible());
    if (variable.role() != Role.LOCAL && !isFleeting(ref) && !lacksParameter) {
      variable.makeAccessible();
    }
    if (variable.role() == Role.ABSTRACT && variable.owner().isLeaf()) {
      symbols.error(
          variable.location(), "An abstract field needs a typeSwitch whose cases provide it.");
    }
  }

  private static boolean isFleeting(Expr expr) {
    return expr.reaches(part -> part.needsStream() || part.isMark());
  }

  private static List<Variable> variablesOf(Expr expr) {
    return expr.parts().stream()
        .filter(Expr.Ref.class::isInstance)
        .map(part -> ((Expr.Ref) part).variable())
        .toList();
  }
}
