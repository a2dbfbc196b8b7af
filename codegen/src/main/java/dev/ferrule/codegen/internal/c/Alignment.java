package dev.ferrule.codegen.internal.c;

import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Reach;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Tells at which bit of a byte reading stands, so that fields can be loaded as whole bytes. */
final class Alignment implements Layout.Visitor<Integer> {
  static final int UNKNOWN = -1;

  private final Set<StructType> startingInsideAByte = new HashSet<>();
  private final Set<StructType> takingOddBits = new HashSet<>();

  /** A user's function may read any number of bits, from any expression. */
  private final boolean callsFunctions;

  Alignment(Spec spec) {
    callsFunctions = spec.callsFunctions();
    List<StructType> leaves = spec.types().values().stream().filter(StructType::isLeaf).toList();
    for (int known = -1; known != startingInsideAByte.size() + takingOddBits.size(); ) {
      known = startingInsideAByte.size() + takingOddBits.size();
      leaves.forEach(this::walk);
    }
  }

  /** The bit, from 0 to 7 or {@link #UNKNOWN}, at which a message begins. */
  int atStartOf(StructType root) {
    return callsFunctions || startingInsideAByte.contains(root) ? UNKNOWN : 0;
  }

  int after(int bit, Step step) {
    if (step instanceof Step.Field field) {
      return sum(bit, field.layout().accept(this));
    }
    return step instanceof Step.Padding padding ? sum(bit, anyNumberOf(padding.item())) : bit;
  }

  /** The bit at which each element of an array begins. */
  int inside(int bit, Layout.Repeated array) {
    return sum(bit, anyNumberOf(array.inner()));
  }

  private void walk(StructType leaf) {
    int taken = 0;
    for (Step step : leaf.steps()) {
      boolean skewsElements =
          Reach.layouts(Stream.of(step))
              .anyMatch(part -> part instanceof Layout.Repeated array && inside(0, array) != 0);
      if (sum(atStartOf(leaf.root()), taken) != 0 || skewsElements) {
        Reach.nested(Stream.of(step))
            .forEach(inner -> startingInsideAByte.add(inner.type().root()));
      }
      taken = after(taken, step);
    }
    if (taken != 0) {
      takingOddBits.add(leaf.root());
    }
  }

  private static int sum(int bit, int more) {
    return bit == UNKNOWN || more == UNKNOWN ? UNKNOWN : (bit + more) % 8;
  }

  private int anyNumberOf(Layout layout) {
    return layout.accept(this) == 0 ? 0 : UNKNOWN;
  }

  // Each of these gives the bits that a layout takes beyond whole bytes.

  @Override
  public Integer scalar(Layout.Scalar scalar) {
    return scalar.bits() % 8;
  }

  @Override
  public Integer encoded(Layout.Encoded encoded) {
    return 0;
  }

  @Override
  public Integer text(Layout.Text text) {
    return 0;
  }

  @Override
  public Integer enumerated(Layout.Enumerated enumerated) {
    return enumerated.inner().accept(this);
  }

  @Override
  public Integer nested(Layout.Nested nested) {
    return takingOddBits.contains(nested.type().root()) ? UNKNOWN : 0;
  }

  @Override
  public Integer bytes(Layout.Bytes bytes) {
    return 0;
  }

  @Override
  public Integer repeated(Layout.Repeated repeated) {
    return anyNumberOf(repeated.inner());
  }

  @Override
  public Integer maybe(Layout.Maybe maybe) {
    return anyNumberOf(maybe.inner());
  }

  @Override
  public Integer peek(Layout.Peek peek) {
    return 0;
  }

  @Override
  public Integer manual(Layout.Manual manual) {
    return UNKNOWN;
  }

  @Override
  public Integer measured(Layout.Measured measured) {
    return measured.inner().accept(this);
  }

  @Override
  public Integer ordered(Layout.Ordered ordered) {
    return ordered.inner().accept(this);
  }

  @Override
  public Integer window(Layout.Window window) {
    return 0;
  }

  @Override
  public Integer packed(Layout.Packed packed) {
    return 0;
  }
}
