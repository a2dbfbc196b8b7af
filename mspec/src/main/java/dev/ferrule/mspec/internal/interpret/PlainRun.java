package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Layout.Form;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.Ops;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Neighbouring unsigned numbers, bits and enums. They make up most of any frame, so one loop reads
 * or writes them all, where other fields cost several indirect calls each.
 */
final class PlainRun {
  private record Item(
      Variable variable,
      int slot,
      Layout.Scalar scalar,
      @Nullable EnumType enumeration,
      @Nullable Object expected,
      @Nullable Evaluator source) {}

  private final Item[] items;

  /** {@code evaluators} are for a finished message. */
  PlainRun(List<Step> steps, Evaluators evaluators) {
    items = steps.stream().map(step -> item((Step.Field) step, evaluators)).toArray(Item[]::new);
  }

  /** Splits steps into runs, and lists of one that {@link #takes} refuses. */
  static List<List<Step>> group(List<Step> steps) {
    List<List<Step>> groups = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      if (i == 0 || !takes(steps.get(i)) || !takes(steps.get(i - 1))) {
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).add(steps.get(i));
    }
    return groups;
  }

  static boolean takes(Step step) {
    return step instanceof Step.Field field
        && field.layout().isPlain()
        && Set.of(Form.BIT, Form.BYTE, Form.UINT).contains(field.layout().scalar().form())
        && field.variable().role() != Role.CHECKSUM
        && field.variable().role() != Role.ASSERT;
  }

  private static Item item(Step.Field field, Evaluators evaluators) {
    Variable variable = field.variable();
    boolean compared = variable.hasDefinition() && variable.role() != Role.IMPLICIT;
    return new Item(
        variable,
        variable.slot(),
        field.layout().scalar(),
        variable.type() instanceof EnumType type ? type : null,
        compared ? ((Expr.Literal) variable.definition()).value() : null,
        variable.isDerived() ? evaluators.variable(variable) : null);
  }

  void read(Frame frame) {
    BitReader in = frame.in();
    for (Item item : items) {
      int start = in.position();
      long raw;
      try {
        raw = Readers.raw(item.scalar(), in);
      } catch (DecodeException e) {
        throw in.within(item.variable().name(), e);
      }
      Object value = item.scalar().form() == Form.BIT ? (Object) (raw != 0) : (Object) raw;
      value = item.enumeration() == null ? value : item.enumeration().of(value);
      frame.slots[item.slot()] = value;
      frame.spans[2 * item.slot()] = start;
      frame.spans[2 * item.slot() + 1] = in.position();
      if (item.expected() != null && !Ops.same(value, item.expected())) {
        ReadPlan.differs(frame, item.variable(), item.expected(), value);
      }
    }
  }

  /** For a writer that nobody traces. */
  void write(Frame frame) {
    BitWriter out = frame.out();
    for (Item item : items) {
      try {
        Object value =
            item.source() == null ? frame.slots[item.slot()] : item.source().evaluate(frame);
        Object raw = value instanceof EnumType.Entry entry ? entry.rawValue() : value;
        out.put(item.scalar().bits(), Writers.raw(item.scalar(), requireNonNull(raw), out));
      } catch (RuntimeException e) {
        throw EncodeException.within(item.variable().name(), e);
      }
    }
  }
}
