package dev.ferrule.codegen.internal.mspec;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.write.Measuring;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Spares serializing from measuring a payload again for each length field around it. A message
 * whose length is known takes its other parts from that, which leaves the length of its main part:
 * the field that leads to the deepest length field.
 */
final class MainParts {
  /** A depth of 1 says that the message itself states the field's length; 0, that nothing does. */
  private record Choice(Step.@Nullable Field field, int depth) {}

  private static final Choice NONE = new Choice(null, 0);

  private final Map<StructType, Choice> choices = new HashMap<>();

  Optional<Step.Field> of(StructType leaf) {
    return Optional.ofNullable(choice(leaf).field());
  }

  /** The fields that state the length of {@code part}. */
  static List<Variable> lengthsOf(Step.Field part, StructType leaf) {
    return leaf.members().stream()
        .filter(field -> field.role() == Variable.Role.IMPLICIT && field.isAccessible())
        .filter(field -> field.definition().parts().stream().anyMatch(e -> isLengthOf(e, part)))
        .toList();
  }

  static boolean isLengthOf(Expr expr, Step.Field part) {
    if (!expr.is(Op.BITS)) {
      return false;
    }
    Expr message = expr.operands().get(0);
    return (message instanceof Expr.Present present ? present.operand() : message)
        .equals(new Expr.Ref(part.variable()));
  }

  private Choice choice(StructType leaf) {
    // The first entry ends the search in a type that holds itself.
    if (choices.putIfAbsent(leaf, NONE) == null && isSumOfItsParts(leaf)) {
      Choice best = NONE;
      for (Step step : leaf.steps()) {
        if (step instanceof Step.Field field
            && leaf.stores(field.variable())
            && depth(leaf, field) > best.depth()) {
          best = new Choice(field, depth(leaf, field));
        }
      }
      choices.put(leaf, best);
    }
    return choices.getOrDefault(leaf, NONE);
  }

  private int depth(StructType leaf, Step.Field field) {
    StructType held = soleMessageIn(field.layout());
    if (held == null) {
      return 0;
    }
    int below =
        held.family().filter(StructType::isLeaf).mapToInt(c -> choice(c).depth()).max().orElse(0);
    return below > 0 || !lengthsOf(field, leaf).isEmpty() ? below + 1 : 0;
  }

  /** Not so if a length depends on a position, on a place in an array or on stuffing. */
  private static boolean isSumOfItsParts(StructType leaf) {
    return !leaf.isMeasuredByWriting()
        && !leaf.traits().usesItem()
        && !Measuring.of(leaf).inOrder()
        && leaf.steps().stream()
            .noneMatch(
                step ->
                    step instanceof Step.Field field
                        && field.layout().parts().anyMatch(Layout.Packed.class::isInstance));
  }

  /** The type of the message that is all of a layout's varying length, if there is one. */
  private static @Nullable StructType soleMessageIn(Layout layout) {
    if (layout.fixedBits() == Layout.VARIES) {
      if (layout instanceof Layout.Nested nested) {
        return nested.type().traits().usesItem() ? null : nested.type();
      }
      if (layout instanceof Layout.Window
          || layout instanceof Layout.Ordered
          || layout instanceof Layout.Maybe) {
        return soleMessageIn(((Layout.Wrapper) layout).inner());
      }
    }
    return null;
  }
}
