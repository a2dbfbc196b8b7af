package dev.ferrule.thingset.internal.server;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;

import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.thingset.ThingSetFunction;
import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.TypeNames;
import dev.ferrule.thingset.internal.frames.Data;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A function, whose children are its parameters. */
final class FunctionObject extends DataObject implements ThingSetFunction {
  /** What it does. Its result counts only if the function has a result type. */
  interface Body {
    Object run(List<Value> arguments, Client client);
  }

  final @Nullable Type result;
  ThingSetLevel runLevel = ThingSetLevel.EVERYONE;

  private final Tree tree;
  private final Body body;

  FunctionObject(Tree tree, String path, @Nullable Type result, Body body) {
    super(path);
    this.tree = tree;
    this.result = result == null ? null : Coding.requireScalar(result);
    this.body = body;
  }

  @Override
  public FunctionObject parameter(String name, Type type) {
    tree.field(this, name, type);
    return this;
  }

  @Override
  public FunctionObject access(ThingSetLevel list, ThingSetLevel run) {
    readLevel = list;
    runLevel = run;
    return this;
  }

  List<Type> parameterTypes() {
    return children.stream().map(parameter -> ((Field) parameter).type).toList();
  }

  /** Checks all arguments, of which there must be one for each parameter, and then runs. */
  Data run(List<Data> arguments, Client client) {
    List<Type> types = parameterTypes();
    List<Value> values =
        IntStream.range(0, types.size())
            .mapToObj(i -> Coding.decode(arguments.get(i), types.get(i), client))
            .toList();
    Object outcome = body.run(values, client);
    return result == null ? ABSENT : Data.of(TypeCheck.conform(Value.from(outcome), result));
  }

  /** As in {@code (i32,i32)->(i32)}. */
  String signature() {
    return parameterTypes().stream().map(TypeNames::of).collect(Collectors.joining(",", "(", ")"))
        + "->("
        + (result == null ? "" : TypeNames.of(result))
        + ")";
  }
}
