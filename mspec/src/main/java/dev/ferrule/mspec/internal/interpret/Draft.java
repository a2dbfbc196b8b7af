package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.ExpressionException;
import dev.ferrule.wire.codec.Ops;
import dev.ferrule.wire.codec.TextEncoding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One try at a random message, field by field. What parsing would already know, such as a count in
 * an earlier field, is obeyed; what is worked out from later fields is chosen freely.
 */
final class Draft implements Layout.Visitor<Object> {
  private static final int MAX_ELEMENTS = 2000;
  private static final int SHALLOW = 6;
  private static final int MAX_DEPTH = 24;
  private static final int TRIES = 6;

  /** What the visitor gives for a field without a value. */
  private enum Nothing {
    ABSENT
  }

  private final DraftContext context;
  private final Random random;
  private final RandomValues values;
  private final StructType leaf;
  private final int depth;
  private final Frame frame;
  private final Set<Variable> known = new HashSet<>();
  private final Map<Variable, Object> wished;

  /** What is wished for the field at hand. */
  private @Nullable Object wish;

  private Draft(DraftContext context, StructType leaf, int depth) {
    this.context = context;
    this.random = context.random;
    this.values = new RandomValues(random);
    this.leaf = leaf;
    this.depth = depth;
    this.frame = Frame.forReading(leaf, new BitReader(new byte[0]), false);
    this.wished = context.solver().choose(leaf).values();
  }

  /** A message of the type, given those arguments that are known. */
  static Instance of(
      DraftContext context, StructType type, Map<Variable, @Nullable Object> arguments, int depth) {
    List<StructType> leaves =
        type.family().filter(StructType::isLeaf).filter(leaf -> allows(leaf, arguments)).toList();
    for (int tries = 1; ; tries++) {
      context.spend();
      if (leaves.isEmpty() || depth > MAX_DEPTH) {
        throw new EncodeException("no case of " + type + " fits");
      }
      try {
        return new Draft(context, context.pick(leaves, tries == 1), depth).fill(arguments);
      } catch (EncodeException | ExpressionException e) {
        if (tries == TRIES) {
          throw e;
        }
      }
    }
  }

  private static boolean allows(StructType choice, Map<Variable, @Nullable Object> arguments) {
    StructType parent = choice.parent();
    return parent == null
        || (allows(parent, arguments)
            && choice.matches().stream()
                .allMatch(
                    match ->
                        !(parent.inputs().get(match.index()).expr() instanceof Expr.Ref ref)
                            || !arguments.containsKey(ref.variable())
                            || match.holds(arguments.get(ref.variable()))));
  }

  private Instance fill(Map<Variable, @Nullable Object> arguments) {
    arguments.forEach(this::set);
    for (Variable parameter : leaf.root().parameters()) {
      if (!known.contains(parameter)) {
        frame.slots[parameter.slot()] =
            wished.getOrDefault(parameter, parameter.type().isInteger() ? 0L : null);
      }
    }
    List<StructType> lineage = leaf.lineage();
    for (StructType level : lineage) {
      requireChosen(level);
      level.before().forEach(this::take);
    }
    Collections.reverse(lineage);
    lineage.forEach(level -> level.after().forEach(this::take));
    return new Instance(context.interpreter.plans(leaf), frame.slots, null);
  }

  private void requireChosen(StructType choice) {
    StructType parent = choice.parent();
    if (parent != null && parent.inputs().stream().allMatch(input -> isKnown(input.expr()))) {
      Object[] found = parent.inputs().stream().map(input -> evaluate(input.expr())).toArray();
      Optional<StructType> chosen =
          parent.cases().stream()
              .filter(
                  other ->
                      other.matches().stream().allMatch(match -> match.holds(found[match.index()])))
              .findFirst();
      require(chosen.equals(Optional.of(choice)), "another case would be chosen");
    }
  }

  private void take(Step step) {
    if (step instanceof Step.Validation rule) {
      require(!isKnown(rule.condition()) || holds(rule.condition()), rule.message());
    }
    Variable variable = step.declared().orElse(null);
    if (variable == null || variable.isPeeked()) {
      return;
    }
    if (variable.hasDefinition()) {
      if (variable.role() != Variable.Role.IMPLICIT && isKnown(variable.definition())) {
        set(variable, evaluate(variable.definition()));
      }
    } else if (step instanceof Step.Field field) {
      wish = wished.containsKey(variable) ? wished.get(variable) : context.wishFor(variable);
      set(variable, orNull(field.layout().accept(this)));
    }
  }

  @Override
  public Object scalar(Layout.Scalar scalar) {
    return switch (scalar.form()) {
      case BIT -> wish instanceof Boolean bit ? bit : random.nextBoolean();
      case FLOAT, KNX_FLOAT -> values.real(scalar.type());
      case DIGITS -> values.digits(scalar.bits() / 4);
      case BYTE, UINT, INT, BCD, SIGNED_BCD, PACKED_DECIMAL -> integer(scalar);
    };
  }

  @Override
  public Object encoded(Layout.Encoded encoded) {
    return integer(encoded);
  }

  private long integer(Layout layout) {
    RandomValues.Range range = requireNonNull(RandomValues.Range.of(layout));
    Object wanted = wish instanceof EnumType.Entry entry ? entry.rawValue() : wish;
    return wanted instanceof Long number ? range.wrap(number) : values.integer(range);
  }

  @Override
  public Object text(Layout.Text text) {
    if (wish instanceof String wanted) {
      return wanted;
    }
    return values.text(
        text.encoding(), isKnown(text.bits()) ? 8L * size(text.bits(), 8) : Integer.MAX_VALUE);
  }

  @Override
  public Object enumerated(Layout.Enumerated layout) {
    List<EnumType.Entry> entries = List.copyOf(layout.type().entries().values());
    if (wish instanceof EnumType.Entry entry && entry.type() == layout.type()) {
      return entry;
    }
    boolean listed = layout.property() != null || (wish == null && random.nextInt(10) > 0);
    return listed && !entries.isEmpty()
        ? entries.get(random.nextInt(entries.size()))
        : layout.type().of(layout.inner().accept(this));
  }

  @Override
  public Object nested(Layout.Nested nested) {
    Map<Variable, @Nullable Object> arguments = new HashMap<>();
    for (int i = 0; i < nested.arguments().size(); i++) {
      Expr argument = nested.arguments().get(i);
      if (isKnown(argument)) {
        arguments.put(nested.type().root().parameters().get(i), evaluate(argument));
      }
    }
    return of(context, nested.type(), arguments, depth + 1);
  }

  @Override
  public Object bytes(Layout.Bytes bytes) {
    return values.bytes(
        isKnown(bytes.count()) ? size(bytes.count(), 1) : few(bytes) * random.nextInt(1, 4));
  }

  @Override
  public Object repeated(Layout.Repeated array) {
    List<Object> elements = new ArrayList<>();
    known.add(array.soFar());
    boolean stated = isKnown(array.limit());
    int count = stated && array.bound() == Layout.Bound.COUNT ? size(array.limit(), 1) : few(array);
    while (true) {
      frame.slots[array.soFar().slot()] = ArrayReader.finish(array, elements);
      if ((stated && array.bound() == Layout.Bound.TERMINATED)
          ? holds(array.limit())
          : elements.size() == count) {
        break;
      }
      context.spend();
      wish = null;
      elements.add(array.inner().accept(this));
    }
    Object all = ArrayReader.finish(array, elements);
    return array.bound() == Layout.Bound.LENGTH ? sized(array.limit(), array, all) : all;
  }

  @Override
  public Object maybe(Layout.Maybe maybe) {
    Expr condition = maybe.condition();
    boolean present = (condition != null && isKnown(condition)) ? holds(condition) : few(maybe) > 0;
    return present && (maybe.nullBytes().length == 0 || few(maybe) > 0)
        ? maybe.inner().accept(this)
        : Nothing.ABSENT;
  }

  @Override
  public Object peek(Layout.Peek peek) {
    return Nothing.ABSENT;
  }

  @Override
  public Object manual(Layout.Manual manual) {
    Type type = manual.type();
    if (type instanceof StructType struct) {
      return of(context, struct, Map.of(), depth + 1);
    }
    if (type instanceof EnumType enumeration) {
      return enumerated(new Layout.Enumerated(enumeration, enumeration.base(), null));
    }
    if (type.isNumber()) {
      return type.isReal()
          ? values.real(type)
          : (Object) values.integer(new RandomValues.Range(0, 127));
    }
    return type == Primitive.BOOL
        ? (Object) random.nextBoolean()
        : values.text(TextEncoding.ASCII, Integer.MAX_VALUE);
  }

  @Override
  public Object measured(Layout.Measured measured) {
    return measured.inner().accept(this);
  }

  @Override
  public Object ordered(Layout.Ordered ordered) {
    return ordered.inner().accept(this);
  }

  @Override
  public Object window(Layout.Window window) {
    return sized(window.bytes(), window.inner(), window.inner().accept(this));
  }

  @Override
  public Object packed(Layout.Packed packed) {
    Object content = packed.inner().accept(this);
    return packed.size() == null ? content : sized(packed.size(), packed.inner(), content);
  }

  /** Goes back to the earlier field that states a size, and puts the true one in. */
  private Object sized(Expr size, Layout layout, Object value) {
    if (isKnown(size) && layout.parts().noneMatch(Layout.Manual.class::isInstance)) {
      long bytes = Ops.bytes(context.measure(layout).bits(frame, orNull(value)));
      if (!Ops.same(evaluate(size), bytes)) {
        context
            .solver()
            .wish(size, bytes)
            .values()
            .forEach(
                (variable, wanted) -> {
                  if (known.contains(variable)
                      && variable.role() == Variable.Role.DATA
                      && variable.type().isInteger()) {
                    set(variable, wanted);
                  }
                });
      }
      require(Ops.same(evaluate(size), bytes), "the content misses its size");
    }
    return value;
  }

  /** How many of something to make where the spec leaves it open. */
  private int few(Layout layout) {
    return context.leadsToGoal(layout) && depth < SHALLOW
        ? 1
        : random.nextInt(depth < SHALLOW ? 4 : 2);
  }

  private int size(Expr expr, int unit) {
    long size = Math.max(0, (Long) requireNonNull(evaluate(expr))) / unit;
    require(
        size <= MAX_ELEMENTS || (expr instanceof Expr.Literal && size <= DraftContext.MAX_WORK),
        "too many elements");
    return (int) size;
  }

  private boolean isKnown(Expr expr) {
    return expr.parts().stream()
        .noneMatch(
            part ->
                part.needsStream()
                    || part instanceof Expr.Call
                    || part.is(Op.OWN_BITS)
                    || part.is(Op.THIS)
                    || part.is(Op.LAST_ITEM)
                    || part.is(Op.CUR_ITEM)
                    || (part instanceof Expr.Member member && member.variable().isPeeked())
                    || (part instanceof Expr.Ref ref && !known.contains(ref.variable())));
  }

  private boolean holds(Expr condition) {
    return Objects.equals(evaluate(condition), true);
  }

  private @Nullable Object evaluate(Expr expr) {
    return context.evaluator(expr).evaluate(frame);
  }

  private void set(Variable variable, @Nullable Object value) {
    frame.slots[variable.slot()] = value;
    known.add(variable);
  }

  private static @Nullable Object orNull(Object value) {
    return value instanceof Nothing ? null : value;
  }

  private static void require(boolean condition, String reason) {
    if (!condition) {
      throw new EncodeException(reason);
    }
  }
}
