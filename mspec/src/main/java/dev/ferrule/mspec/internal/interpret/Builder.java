package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.Ops;
import dev.ferrule.wire.codec.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes messages from maps, as JSON gives them. It guesses nothing and drops nothing. */
final class Builder {
  static final String TYPE = "$type";
  static final String RESERVED = "$reserved";

  private static final int MAX_DEPTH = 2 * BitReader.MAX_DEPTH;

  private final Interpreter interpreter;
  private int depth;

  Builder(Interpreter interpreter) {
    this.interpreter = interpreter;
  }

  /** {@code arguments} has a value for each parameter of the root type. */
  Instance build(StructType type, Map<?, ?> fields, @Nullable Object[] arguments) {
    Instance message = message(type, fields);
    for (Variable parameter : type.root().parameters()) {
      message.set(parameter, arguments[parameter.slot()]);
    }
    passArguments(message);
    return message;
  }

  @Nullable Object value(Type type, @Nullable Object given, boolean nullable) {
    if (given == null) {
      if (nullable) {
        return null;
      }
      throw new EncodeException("this field is missing. Give " + type + ".");
    }
    if (type instanceof StructType struct) {
      if (given instanceof Instance ready && ready.type().isA(struct)) {
        return ready;
      }
      return message(struct, PlainValues.as(Map.class, "an object", given));
    }
    if (!(type instanceof Type.ArrayOf array)) {
      return PlainValues.convert(type, given);
    }
    List<Object> elements = new ArrayList<>();
    for (Object element : (List<?>) PlainValues.as(List.class, "an array", given)) {
      try {
        elements.add(requireNonNull(value(array.element(), element, false)));
      } catch (EncodeException e) {
        throw EncodeException.within(elements.size(), e);
      }
    }
    return Collections.unmodifiableList(elements);
  }

  private Instance message(StructType declared, Map<?, ?> fields) {
    if (++depth > MAX_DEPTH) {
      throw new EncodeException("objects nest deeper than the limit of " + MAX_DEPTH);
    }
    StructType leaf = leaf(declared, fields.get(TYPE));
    Map<Object, @Nullable Object> given = new LinkedHashMap<>(fields);
    given.remove(TYPE);
    Object reserved = given.remove(RESERVED);
    if (reserved != null) {
      given.putAll((Map<?, ?>) PlainValues.as(Map.class, "an object under " + RESERVED, reserved));
    }
    LeafPlans plans = interpreter.plans(leaf);
    BuildPlan plan = plans.buildPlan().get();
    rejectUnknown(leaf, given.keySet(), plan.keys);
    Instance message = new Instance(plans, new Object[leaf.traits().slots()], null);
    for (Variable member : plan.members) {
      try {
        message.set(member, member(leaf, plan, member, given.get(member.key())));
      } catch (EncodeException e) {
        throw EncodeException.within(member.key(), e);
      }
    }
    depth--;
    return message;
  }

  private @Nullable Object member(
      StructType leaf, BuildPlan plan, Variable member, @Nullable Object given) {
    Expr fixed =
        switch (member.role()) {
          case CONST -> member.definition();
          case DISCRIMINATOR, PARAMETER -> leaf.determined(member);
          default -> null;
        };
    if (fixed instanceof Expr.Literal literal) {
      if (given != null && !Ops.same(value(member.type(), given, false), literal.value())) {
        throw new EncodeException(
            "in a "
                + leaf
                + " this is always "
                + Values.inError(literal.value())
                + ". Leave it out, or change "
                + TYPE
                + ".");
      }
      return literal.value();
    }
    if (member.isDerived()) {
      return null;
    }
    if (given == null && member.role() == Role.RESERVED && member.hasDefinition()) {
      return ((Expr.Literal) member.definition()).value();
    }
    EnumType.Property onWire = member.type() instanceof EnumType ? plan.onWire.get(member) : null;
    if (onWire != null && given != null) {
      return PlainValues.entry((EnumType) member.type(), onWire, given);
    }
    return value(
        member.type(),
        given,
        member.isNullable() || member.isPeeked() || member.role() == Role.PARAMETER);
  }

  private StructType leaf(StructType declared, @Nullable Object name) {
    if (name == null && declared.isLeaf()) {
      return declared;
    }
    StructType named = name instanceof String text ? interpreter.spec().types().get(text) : null;
    if (named != null && named.isLeaf() && named.isA(declared)) {
      return named;
    }
    List<String> names =
        declared.family().filter(StructType::isLeaf).map(StructType::name).toList();
    String advice = name == null ? "" : Suggestions.didYouMean(name.toString(), names);
    throw new EncodeException(
        "expected a "
            + TYPE
            + " of "
            + declared
            + ", found "
            + (name == null ? "none" : Values.inError(name))
            + "."
            + (advice.isEmpty()
                ? " Use one of " + Texts.clip(String.join(", ", names), 300)
                : advice));
  }

  private static void rejectUnknown(StructType leaf, Set<Object> given, Set<String> known) {
    for (Object key : given) {
      if (!known.contains(key)) {
        String name = String.valueOf(key);
        throw new EncodeException(
            leaf
                + " has no field "
                + Texts.quote(name)
                + "."
                + Suggestions.didYouMean(name, known));
      }
    }
  }

  /** Gives nested messages the arguments that their maps left out. */
  private void passArguments(Instance parent) {
    for (BuildPlan.Holder holder : interpreter.plans(parent.type()).buildPlan().get().holders) {
      Object value = parent.valueOf(holder.variable());
      for (Object child : value instanceof List<?> list ? list : Collections.singletonList(value)) {
        try {
          if (child instanceof Instance message && message.wasBuilt()) {
            passArguments(parent, holder.arguments(), message);
          }
        } catch (EncodeException e) {
          throw EncodeException.within(holder.variable().key(), e);
        }
      }
    }
  }

  private void passArguments(Instance parent, List<Evaluator> arguments, Instance child) {
    for (Variable parameter : child.type().root().parameters()) {
      if (child.valueOf(parameter) == null && parameter.slot() < arguments.size()) {
        child.set(parameter, arguments.get(parameter.slot()).evaluate(parent.frame(null, false)));
      }
      if (child.valueOf(parameter) == null
          && child.type().stores(parameter)
          && !parameter.isNullable()) {
        throw EncodeException.within(
            parameter.key(),
            new EncodeException("this argument is missing. Give " + parameter.type() + "."));
      }
    }
    passArguments(child);
  }
}
