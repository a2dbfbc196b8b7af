package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.write.Writing;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.Message;
import dev.ferrule.wire.Protocol;
import dev.ferrule.wire.codec.Functions;
import dev.ferrule.wire.codec.Ops;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One spec with its functions, and the plans made so far for its types. */
public final class Interpreter implements Protocol {
  /** The input of the message whose function is running. */
  private static final ThreadLocal<@Nullable BitReader> CALLERS_INPUT = new ThreadLocal<>();

  private final Functions functions;
  private final Spec spec;
  private final boolean checksWrites;
  private final Lazy<Writing> writing;
  private final Map<StructType, ReadPlan> readPlans = new ConcurrentHashMap<>();
  private final Map<StructType, LeafPlans> plans = new ConcurrentHashMap<>();
  private final Map<Variable, Evaluator> definitions = new ConcurrentHashMap<>();

  public Interpreter(Spec spec, @Nullable Class<?> functions) {
    this(spec, functions, true);
  }

  /**
   * Without {@code checksWrites}, its messages serialize even if parsing would not give them back.
   */
  public Interpreter(Spec spec, @Nullable Class<?> functions, boolean checksWrites) {
    this.spec = spec;
    this.checksWrites = checksWrites;
    this.writing = new Lazy<>(() -> new Writing(spec));
    this.functions = Functions.of(this, functions);
  }

  public Spec spec() {
    return spec;
  }

  /**
   * Looks a type up.
   *
   * @throws IllegalArgumentException with a suggestion, if there is none of that name
   */
  public StructType type(String name) {
    StructType type = spec.types().get(name);
    if (type == null) {
      String advice = Suggestions.didYouMean(name, spec.types().keySet());
      String roots =
          spec.types().values().stream()
              .filter(t -> t.parent() == null)
              .map(StructType::name)
              .collect(joining(", "));
      throw new IllegalArgumentException(
          "The spec has no type "
              + Texts.quote(name)
              + "."
              + (advice.isEmpty() ? " It has: " + Texts.clip(roots, 300) : advice));
    }
    return type;
  }

  public MessageCodec codec(String typeName, Map<String, ?> arguments) {
    return new TypeCodec(this, type(typeName), arguments);
  }

  /** What a user gave for the parameters of a type, as constants of their types. */
  public List<Expr.Literal> arguments(StructType type, Map<String, ?> given) {
    Map<Variable, @Nullable Object> values = new TypeCodec(this, type, given).arguments();
    return type.root().parameters().stream()
        .map(parameter -> new Expr.Literal(values.get(parameter), parameter.type()))
        .toList();
  }

  @Override
  public Message parse(String typeName, BitReader in, Object... arguments) {
    StructType type = spec.types().get(typeName);
    if (type == null || type.parent() != null || type.parameters().size() != arguments.length) {
      throw Ops.noType(typeName, arguments.length);
    }
    Frame frame = Frame.forReading(type, in, false);
    frame.elsewhere = !in.equals(CALLERS_INPUT.get());
    for (int i = 0; i < arguments.length; i++) {
      Variable parameter = type.parameters().get(i);
      boolean absent = arguments[i] == null && parameter.isNullable();
      frame.slots[parameter.slot()] =
          absent ? null : Evaluators.fromDynamic(arguments[i], parameter.type());
    }
    return readPlan(type).parse(frame);
  }

  @Override
  public EnumValue enumValue(String typeName, Object rawValue) {
    return (EnumValue) requireNonNull(Evaluators.fromDynamic(rawValue, enumeration(typeName)));
  }

  @Override
  public EnumValue entry(String typeName, String name) {
    return Ops.named(enumeration(typeName).entries().values(), name);
  }

  private EnumType enumeration(String name) {
    EnumType type = spec.enums().get(name);
    if (type == null) {
      throw Ops.noEnum(name);
    }
    return type;
  }

  @Nullable Object call(String function, Object[] arguments, Frame caller) {
    BitReader outer = CALLERS_INPUT.get();
    CALLERS_INPUT.set(caller.shownInput());
    try {
      return functions.call(function, arguments);
    } finally {
      CALLERS_INPUT.set(outer);
    }
  }

  boolean checksWrites() {
    return checksWrites;
  }

  Writing writing() {
    return writing.get();
  }

  ReadPlan readPlan(StructType type) {
    return readPlans.computeIfAbsent(type, key -> new ReadPlan(this, key));
  }

  LeafPlans plans(StructType leaf) {
    return plans.computeIfAbsent(leaf, key -> new LeafPlans(this, key));
  }

  /** Evaluates a derived variable on a finished message. */
  Evaluator definition(Variable variable) {
    return definitions.computeIfAbsent(
        variable, key -> new Evaluators(this, false).compile(key.definition()));
  }
}
