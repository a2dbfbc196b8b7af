package dev.ferrule.opcua.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.FunctionNames;
import dev.ferrule.opcua.internal.Statuses;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/** A call of a method, which is sent once, like a write. */
final class MethodCall {
  private record Parameter(String name, Shape shape) {}

  private final Server server;
  private final String name;

  private MethodCall(Server server, String name) {
    this.server = server;
    this.name = name;
  }

  /** Gives nothing, the one result, or a struct of all. */
  static CompletableFuture<Optional<Value>> run(
      Sessions sessions, String name, List<Value> arguments) {
    Namespaces.requireWellFormed(name);
    return sessions.write(server -> new MethodCall(server, name).prepare(arguments));
  }

  private CompletableFuture<Sessions.Change<Optional<Value>>> prepare(List<Value> arguments) {
    return server
        .paths()
        .find(List.of(name))
        .thenCompose(found -> prepareIfMethod(found, arguments));
  }

  private CompletableFuture<Sessions.Change<Optional<Value>>> prepareIfMethod(
      Map<String, Paths.Found> found, List<Value> arguments) {
    NodeId node = requireNonNull(found.get(name)).only().orElse(NodeId.NULL_VALUE);
    return isMethod(node)
        .thenCompose(isMethod -> isMethod ? owner(node, found) : unknown(found))
        .thenCompose(owner -> prepare(owner, node, arguments));
  }

  private CompletableFuture<Boolean> isMethod(NodeId node) {
    return server
        .services()
        .read(List.of(Attributes.of(node, AttributeId.NodeClass)))
        .thenApply(
            kind ->
                Attributes.as(kind.get(0), Integer.class).orElse(0) == NodeClass.Method.getValue());
  }

  /**
   * The object to call the method on. Objects of one type may share a method's node, so the path
   * decides; a node id must have just one owner.
   */
  private CompletableFuture<NodeId> owner(NodeId method, Map<String, Paths.Found> found) {
    if (!Namespaces.isNodeId(name)) {
      return completedFuture(Paths.nodeOf(Paths.parent(name), found));
    }
    return server
        .browser()
        .sources(method, NodeIds.HasComponent)
        .thenApply(
            owners -> {
              if (owners.size() != 1) {
                throw new UsageException(
                    "%s belongs to %s objects. Name it by its path, as in Boiler/Reset."
                        .formatted(Texts.quote(name), owners.size()));
              }
              return owners.get(0);
            });
  }

  private CompletableFuture<Sessions.Change<Optional<Value>>> prepare(
      NodeId owner, NodeId method, List<Value> arguments) {
    return server
        .browser()
        .properties(List.of(method))
        .thenCompose(
            properties ->
                Futures.inOrder(
                    List.of("InputArguments", "OutputArguments"),
                    list -> parameters(properties.get(0), list)))
        .thenApply(
            lists -> {
              CallMethodRequest[] call = {
                new CallMethodRequest(owner, method, encode(arguments, lists.get(0)))
              };
              return new Sessions.Change<>(
                  new Request(server.services().session(), header -> new CallRequest(header, call)),
                  reply -> results(reply, lists.get(1)));
            });
  }

  private CompletableFuture<List<Parameter>> parameters(
      List<Browser.Target> properties, String list) {
    List<ReadValueId> wanted =
        properties.stream()
            .filter(property -> property.text().equals(list))
            .map(property -> Attributes.valueOf(property.id()))
            .toList();
    return server.services().read(wanted).thenCompose(values -> parametersIn(list, values));
  }

  private CompletableFuture<List<Parameter>> parametersIn(String list, List<DataValue> values) {
    List<Argument> declared = new ArrayList<>();
    for (DataValue value : values) {
      for (Object packed : Attributes.as(value, Object[].class).orElse(new Object[0])) {
        declared.add(Attributes.unpack(packed, Argument.class).orElseThrow(() -> unreadable(list)));
      }
    }
    return server
        .types()
        .learn(declared.stream().map(Argument::getDataType).toList())
        .thenApply(learnt -> parametersOf(declared));
  }

  /** Arguments are known by their place, so leaving one out would misname all after it. */
  private DeviceException unreadable(String list) {
    return new DeviceException(
        Quality.INVALID,
        "The %s of %s cannot be decoded. Report that to the server's maker."
            .formatted(list, Texts.quote(name)));
  }

  private List<Parameter> parametersOf(List<Argument> arguments) {
    List<String> names =
        MemberNames.distinct(arguments.stream().map(one -> String.valueOf(one.getName())).toList());
    List<Parameter> parameters = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      Argument argument = arguments.get(i);
      DataKind kind = server.types().kind(argument.getDataType());
      Shape shape = Shape.of(kind, argument.getValueRank(), argument.getArrayDimensions());
      parameters.add(new Parameter(names.get(i), shape));
    }
    return parameters;
  }

  private Variant[] encode(List<Value> arguments, List<Parameter> parameters) {
    if (arguments.size() != parameters.size()) {
      String wanted =
          parameters.stream()
              .map(one -> one.name + " (" + one.shape.type() + ")")
              .collect(Collectors.joining(", "));
      throw new UsageException(
          Texts.quote(name)
              + (parameters.isEmpty()
                  ? " takes no arguments. Leave them out."
                  : " takes: " + Texts.printable(wanted) + ". Give just those."));
    }
    Variant[] encoded = new Variant[arguments.size()];
    for (int i = 0; i < encoded.length; i++) {
      Shape declared = parameters.get(i).shape;
      try {
        Shape shape =
            declared.isOpen() ? ValueEncoder.shapeFor(arguments.get(i), declared) : declared;
        encoded[i] = ValueEncoder.encode(ValueEncoder.conform(arguments.get(i), shape), shape);
      } catch (UsageException e) {
        throw new UsageException(
            "The argument " + Texts.quote(parameters.get(i).name) + ": " + e.getMessage(), e);
      }
    }
    return encoded;
  }

  private CompletableFuture<Optional<Value>> results(Reply reply, List<Parameter> parameters) {
    CallMethodResult result;
    try {
      result = Services.oneEach(Services.expect(reply, CallResponse.class).getResults(), 1).get(0);
    } catch (DeviceException senseless) {
      throw new WriteException(Outcome.UNKNOWN, senseless);
    }
    StatusCode status = result.getStatusCode();
    if (Statuses.outcome(status) != Outcome.WRITTEN) {
      throw new WriteException(Statuses.outcome(status), new StatusException(status));
    }
    List<Variant> outputs = Lists.ofNullable(result.getOutputArguments());
    return server
        .types()
        .learnStructuresIn(outputs.stream())
        .thenApply(learnt -> decode(outputs, parameters))
        .exceptionally(
            failure -> {
              DeviceException cause = Futures.deviceFailure(failure);
              throw new WriteException(
                  Outcome.WRITTEN,
                  cause.quality(),
                  "The method has run, but its result cannot be read. " + cause.getMessage());
            });
  }

  private Optional<Value> decode(List<Variant> outputs, List<Parameter> parameters) {
    Map<String, Value> members = new LinkedHashMap<>();
    for (int i = 0; i < outputs.size(); i++) {
      Parameter parameter =
          i < parameters.size()
              ? parameters.get(i)
              : new Parameter("result" + (i + 1), new Shape(new DataKind.Undescribed(), null));
      Object raw = outputs.get(i).value();
      if (raw != null) {
        members.put(parameter.name, ValueDecoder.decode(raw, parameter.shape, server.types()));
      }
    }
    return outputs.size() > 1
        ? Optional.of(new Value.Struct(members))
        : members.values().stream().findFirst();
  }

  /**
   * Fails with a suggestion, from the methods in and just below the last folder of the path that
   * exists.
   */
  private <T> CompletableFuture<T> unknown(Map<String, Paths.Found> found) {
    String folder = Namespaces.isNodeId(name) ? "" : Paths.deepestFolder(name, found);
    String prefix = folder.isEmpty() ? "" : folder + "/";
    return Futures.inOrder(
            List.of(prefix + "*", prefix + "*/*"), glob -> Walk.matching(server, glob))
        .thenApply(
            near -> {
              throw FunctionNames.unknown(
                  name,
                  Services.flatten(near).stream()
                      .filter(node -> node.kind() == NodeClass.Method)
                      .map(Walk.Node::name)
                      .toList());
            });
  }
}
