package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.codec.ExpressionException;
import dev.ferrule.wire.codec.Ops;
import dev.ferrule.wire.codec.Values;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A message: its type, and a slot for each variable. */
final class Instance implements DynamicMessage {
  static final int OFF_THE_WIRE = -1;

  private final LeafPlans plans;
  private final @Nullable Object[] slots;
  private final int @Nullable [] spans;

  /** {@code spans} are as in {@link Frame}, and null for a message that was built. */
  Instance(LeafPlans plans, @Nullable Object[] slots, int @Nullable [] spans) {
    this.plans = plans;
    this.slots = slots;
    this.spans = spans;
  }

  StructType type() {
    return plans.type();
  }

  Frame frame(@Nullable BitWriter out, boolean ownSlots) {
    return Frame.over(this, ownSlots ? slots.clone() : slots, out);
  }

  /** Only for whoever is still building this message. */
  void set(Variable variable, @Nullable Object value) {
    slots[variable.slot()] = value;
  }

  @Nullable Object stored(Variable variable) {
    return slots[variable.slot()];
  }

  /** The value as a generated accessor gives it: derived ones are worked out anew. */
  @Nullable Object valueOf(Variable variable) {
    if (variable.role() == Role.ABSTRACT) {
      return valueOf(requireNonNull(type().find(variable.name())));
    }
    return variable.isDerived()
        ? plans.interpreter().definition(variable).evaluate(frame(null, false))
        : slots[variable.slot()];
  }

  @Override
  public @Nullable Object get(String field) {
    Variable variable = type().find(field);
    if (variable == null || !variable.isAccessible()) {
      throw new IllegalArgumentException("The message has no field '" + field + "'.");
    }
    return valueOf(variable);
  }

  @Override
  public int lengthInBits() {
    return lengthInBits(0, false);
  }

  int lengthInBits(int item, boolean last) {
    return plans.measurePlan().get().measure(this, item, last);
  }

  @Override
  public void serialize(BitWriter out) {
    serialize(out, Frame.NONE_GIVEN, 0, false);
  }

  @Override
  public byte[] serialize(ByteOrder order) {
    return plans.writePlan().get().serialize(this, order);
  }

  void serialize(BitWriter out, @Nullable Object[] given, int item, boolean last) {
    plans.writePlan().get().write(this, out, given, item, last);
  }

  @Override
  public String typeName() {
    return type().name();
  }

  @Override
  public int bitOffset() {
    return spans == null ? OFF_THE_WIRE : spans[spans.length - 2];
  }

  @Override
  public int bitLength() {
    return spans == null ? 0 : spans[spans.length - 1] - bitOffset();
  }

  @Override
  public List<Field> fields() {
    return List.copyOf(fieldsByVariable().values());
  }

  private Map<Variable, Field> fieldsByVariable() {
    Map<Variable, Field> fields = new LinkedHashMap<>();
    for (Variable parameter : type().root().parameters()) {
      if (type().stores(parameter)) {
        fields.put(parameter, field(parameter, slots[parameter.slot()], false));
      }
    }
    for (Step step : plans.steps()) {
      Variable variable = step.declared().filter(v -> v.role() != Role.MARK).orElse(null);
      if (variable == null) {
        continue;
      }
      boolean wasRead =
          spans != null && !(step instanceof Step.Virtual virtual && !virtual.onRead());
      if (wasRead || !variable.isDerived()) {
        fields.put(variable, field(variable, slots[variable.slot()], step instanceof Step.Field));
      } else if (variable.isAccessible()) {
        fields.put(variable, field(variable, valueOrNull(variable), false));
      }
    }
    return fields;
  }

  /** Showing a message must not fail because something that it never needed cannot be computed. */
  private @Nullable Object valueOrNull(Variable variable) {
    try {
      return valueOf(variable);
    } catch (ExpressionException | EncodeException e) {
      return null;
    }
  }

  private Field field(Variable variable, @Nullable Object value, boolean onWire) {
    boolean unsigned =
        variable.type() == Primitive.ULONG || variable.type().element() == Primitive.ULONG;
    Object shown = unsigned ? unsigned(value) : value;
    if (spans == null || !onWire) {
      return new Field(variable.key(), shown, OFF_THE_WIRE, 0);
    }
    int start = spans[2 * variable.slot()];
    return new Field(
        variable.key(), shown, start, Math.max(0, spans[2 * variable.slot() + 1] - start));
  }

  private static @Nullable Object unsigned(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Instance::unsigned).toList();
    }
    return value instanceof Long number && number < 0
        ? new BigInteger(Long.toUnsignedString(number))
        : value;
  }

  @Override
  public Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    Map<String, @Nullable Object> reserved = new LinkedHashMap<>();
    map.put(Builder.TYPE, typeName());
    fieldsByVariable()
        .forEach(
            (variable, field) -> {
              if (!isExpected(variable)) {
                boolean odd = variable.role() == Role.RESERVED && variable.hasDefinition();
                (odd ? reserved : map).put(field.name(), plain(field.value()));
              }
            });
    if (!reserved.isEmpty()) {
      map.put(Builder.RESERVED, reserved);
    }
    return map;
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Long) {
      return value;
    }
    if (value instanceof EnumValue entry) {
      return entry.isKnown() ? entry.name() : entry.rawValue();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Instance::plain).toList();
    }
    return value instanceof Instance message
        ? message.toMap()
        : value instanceof byte[] ? Values.show(value) : value;
  }

  /** Whether this is a reserved field that holds what the spec says. */
  private boolean isExpected(Variable variable) {
    return variable.role() == Role.RESERVED
        && variable.hasDefinition()
        && Ops.same(slots[variable.slot()], ((Expr.Literal) variable.definition()).value());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Instance that
        && type() == that.type()
        && type().components().stream().allMatch(component -> agrees(that, component));
  }

  /** A peek that was left out is whatever follows it. */
  private boolean agrees(Instance that, Variable component) {
    Object own = slots[component.slot()];
    Object theirs = that.slots[component.slot()];
    return Objects.deepEquals(own, theirs)
        || (component.isPeeked() && (isBuiltWithout(own) || that.isBuiltWithout(theirs)));
  }

  private boolean isBuiltWithout(@Nullable Object value) {
    return spans == null && value == null;
  }

  boolean wasBuilt() {
    return spans == null;
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(
        type().components().stream()
            .filter(component -> !component.isPeeked())
            .map(component -> slots[component.slot()])
            .toArray());
  }

  /** The same text as the generated record gives. */
  @Override
  public String toString() {
    return type().components().stream()
        .filter(component -> !isExpected(component))
        .map(
            component ->
                component.key() + "=" + Evaluators.show(slots[component.slot()], component.type()))
        .collect(joining(", ", typeName() + "[", "]"));
  }
}
