package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.StructType.Traits;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.text.InvalidFileException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Works out sizes, recursion and slots, which need the whole spec to be known. */
final class TraitFinder {
  private static final int MAX_NESTING = 100;

  private final Set<StructType> visited = new HashSet<>();
  private final Set<StructType> open = new HashSet<>();
  private final Set<StructType> recursive = new HashSet<>();
  private final Set<StructType> usingItem = new HashSet<>();

  private TraitFinder() {}

  static void find(List<StructType> types) {
    List<StructType> roots = types.stream().filter(type -> type.parent() == null).toList();
    TraitFinder finder = new TraitFinder();
    finder.findItemUsers(roots);
    roots.forEach(finder::visit);
  }

  /** A type needs its place in an array if it asks for it, or holds a type that does. */
  private void findItemUsers(List<StructType> roots) {
    roots.stream().filter(TraitFinder::asksForItem).forEach(usingItem::add);
    for (int known = 0; known != usingItem.size(); ) {
      known = usingItem.size();
      for (StructType root : roots) {
        Stream<Layout> uncounted =
            layouts(root)
                .flatMap(
                    layout ->
                        layout
                            .parts()
                            .takeWhile(
                                part ->
                                    !(part instanceof Layout.Repeated r
                                        && r.bound() == Layout.Bound.COUNT)));
        if (nestedRoots(uncounted).anyMatch(usingItem::contains)) {
          usingItem.add(root);
        }
      }
    }
  }

  private static boolean asksForItem(StructType root) {
    return root.family()
        .flatMap(
            type ->
                Stream.concat(
                    type.ownSteps().flatMap(Step::expressions),
                    type.inputs().stream().map(StructType.Input::expr)))
        .flatMap(expr -> expr.parts().stream())
        .anyMatch(part -> part.is(Op.LAST_ITEM) || part.is(Op.CUR_ITEM));
  }

  /**
   * Finds recursive types by a depth-first walk. Each cycle has a type that the walk meets again
   * while it is still inside it, so a depth guard on those types is enough.
   */
  private void visit(StructType root) {
    if (open.contains(root)) {
      recursive.add(root);
    }
    if (!visited.add(root)) {
      return;
    }
    if (open.size() == MAX_NESTING) {
      throw new InvalidFileException(
          root.location(), "Types nest deeper than " + MAX_NESTING + " here. Flatten them.");
    }
    open.add(root);
    for (StructType nested : nestedRoots(layouts(root).flatMap(Layout::parts)).toList()) {
      visit(nested);
    }
    open.remove(root);
    List<List<Step>> variants =
        root.family().filter(StructType::isLeaf).map(StructType::steps).toList();
    int min = variants.stream().mapToInt(TraitFinder::minBits).min().orElseThrow();
    List<Integer> sizes = variants.stream().map(TraitFinder::fixedBits).distinct().toList();
    int fixed = sizes.size() == 1 ? sizes.get(0) : Layout.VARIES;
    root.setTraits(
        new Traits(
            min, fixed, recursive.contains(root), usingItem.contains(root), assignSlots(root, 0)));
  }

  private static int minBits(List<Step> steps) {
    return (int) Math.min(Layout.MAX_FIXED_BITS, steps.stream().mapToLong(Step::minBits).sum());
  }

  private static int fixedBits(List<Step> steps) {
    long sum = steps.stream().mapToLong(Step::fixedBits).sum();
    boolean varies =
        sum > Layout.MAX_FIXED_BITS
            || steps.stream().anyMatch(step -> step.fixedBits() == Layout.VARIES);
    return varies ? Layout.VARIES : (int) sum;
  }

  private static int assignSlots(StructType type, int first) {
    int next = first;
    for (Variable variable : type.variables()) {
      variable.setSlot(next++);
    }
    int end = next;
    for (StructType child : type.cases()) {
      end = Math.max(end, assignSlots(child, next));
    }
    return end;
  }

  private static Stream<Layout> layouts(StructType root) {
    return root.family()
        .flatMap(StructType::ownSteps)
        .filter(Step.Field.class::isInstance)
        .map(step -> ((Step.Field) step).layout());
  }

  private static Stream<StructType> nestedRoots(Stream<Layout> parts) {
    return parts
        .filter(Layout.Nested.class::isInstance)
        .map(part -> ((Layout.Nested) part).type().root());
  }
}
