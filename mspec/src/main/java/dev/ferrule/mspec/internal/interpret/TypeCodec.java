package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.EncodeException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A type together with the arguments for its parameters. */
final class TypeCodec implements MessageCodec {
  private final Interpreter interpreter;
  private final StructType type;
  private final ReadPlan plan;
  private final int slots;
  private final @Nullable Object[] arguments;

  TypeCodec(Interpreter interpreter, StructType type, Map<String, ?> given) {
    this.interpreter = interpreter;
    this.type = type;
    this.plan = interpreter.readPlan(type.root());
    this.slots = type.traits().slots();
    List<Variable> parameters = type.root().parameters();
    List<String> names = parameters.stream().map(Variable::name).toList();
    for (String name : given.keySet()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            type
                + " has no parameter "
                + Texts.quote(name)
                + "."
                + Suggestions.didYouMean(name, names));
      }
    }
    this.arguments = parameters.stream().map(parameter -> argument(parameter, given)).toArray();
  }

  StructType type() {
    return type;
  }

  Map<Variable, @Nullable Object> arguments() {
    Map<Variable, @Nullable Object> named = new HashMap<>();
    type.root()
        .parameters()
        .forEach(parameter -> named.put(parameter, arguments[parameter.slot()]));
    return named;
  }

  private @Nullable Object argument(Variable parameter, Map<String, ?> given) {
    String name = parameter.name();
    if (!given.containsKey(name)) {
      throw new IllegalArgumentException(
          type + " needs a value for its parameter '" + name + "' (" + parameter.type() + ").");
    }
    Object value = given.get(name);
    try {
      boolean absent = "null".equals(value) && parameter.type() != Primitive.TEXT;
      return new Builder(interpreter)
          .value(parameter.type(), absent ? null : value, parameter.isNullable());
    } catch (EncodeException e) {
      throw new IllegalArgumentException(
          "The argument " + EncodeException.within(name, e).getMessage(), e);
    }
  }

  @Override
  public DynamicMessage decode(BitReader in) {
    return decode(in, false);
  }

  @Override
  public DynamicMessage decodePrefix(BitReader in) {
    return decode(in, true);
  }

  private DynamicMessage decode(BitReader in, boolean streaming) {
    return decode(Frame.forReading(slots, in, streaming));
  }

  DynamicMessage decode(Frame frame) {
    BitReader in = frame.in();
    System.arraycopy(arguments, 0, frame.slots, 0, arguments.length);
    Instance message = plan.parse(frame);
    if (!message.type().isA(type)) {
      throw in.malformed(
          "", message.bitOffset(), "expected a " + type + ", found a " + message.typeName());
    }
    return message;
  }

  @Override
  public DynamicMessage build(Map<String, ?> fields) {
    return new Builder(interpreter).build(type, fields, arguments);
  }
}
