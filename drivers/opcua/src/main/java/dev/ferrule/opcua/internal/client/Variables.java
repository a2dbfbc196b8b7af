package dev.ferrule.opcua.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.Sublists;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/** Describes variables by their attributes and properties, and keeps them for the session. */
final class Variables {
  private static final List<AttributeId> ATTRIBUTES =
      List.of(
          AttributeId.DataType,
          AttributeId.ValueRank,
          AttributeId.ArrayDimensions,
          AttributeId.UserAccessLevel,
          AttributeId.Description);
  private static final Set<String> PROPERTIES =
      Set.of("EngineeringUnits", "EURange", "InstrumentRange");

  /**
   * Descriptions are read for this many at a time, which bounds what is held besides the result.
   */
  private static final int SLICE = 2000;

  private final Services services;
  private final Browser browser;
  private final Paths paths;
  private final DataTypes types;
  private final Map<String, Variable> known = new HashMap<>();
  private final Coalescer<List<String>, Boolean> lookUps;

  Variables(Services services, Browser browser, Paths paths, DataTypes types) {
    this.services = services;
    this.browser = browser;
    this.paths = paths;
    this.types = types;
    this.lookUps = new Coalescer<>(services.loop(), asked -> lookUp(Services.flatten(asked)));
  }

  /** For each name, its variable if there is one. What is missing is looked for again each time. */
  CompletableFuture<List<Optional<Variable>>> find(List<String> names) {
    CompletableFuture<Boolean> ready =
        known.keySet().containsAll(names) ? completedFuture(true) : lookUps.ask(names);
    return ready.thenApply(
        done -> names.stream().map(name -> Optional.ofNullable(known.get(name))).toList());
  }

  /** Describes afresh those that a walk has met. */
  CompletableFuture<List<Variable>> describe(List<Walk.Node> nodes) {
    return Futures.inOrder(Sublists.of(nodes, SLICE), this::describeSlice)
        .thenApply(Services::flatten);
  }

  /** For a variable that has gone or changed within the session. */
  void forget(Variable variable) {
    known.remove(variable.point().name(), variable);
  }

  private CompletableFuture<Boolean> lookUp(List<String> names) {
    List<String> unknown =
        names.stream().filter(name -> !known.containsKey(name)).distinct().toList();
    if (unknown.isEmpty()) {
      return completedFuture(true);
    }
    return paths
        .find(unknown)
        .thenCompose(found -> describe(nodesOf(unknown, found)))
        .thenApply(described -> true);
  }

  /** Leaves out a name that stands for no node, or for several. */
  private static List<Walk.Node> nodesOf(List<String> names, Map<String, Paths.Found> found) {
    List<Walk.Node> nodes = new ArrayList<>();
    for (String name : names) {
      Optional<NodeId> id = requireNonNull(found.get(name)).only();
      if (id.isPresent()) {
        nodes.add(new Walk.Node(name, name, id.get(), NodeClass.Variable, null));
      }
    }
    return nodes;
  }

  private CompletableFuture<List<Variable>> describeSlice(List<Walk.Node> nodes) {
    List<ReadValueId> wanted =
        nodes.stream()
            .flatMap(
                node -> ATTRIBUTES.stream().map(attribute -> Attributes.of(node.id(), attribute)))
            .toList();
    return services
        .read(wanted)
        .thenCompose(
            results -> {
              List<List<DataValue>> attributes = Sublists.of(results, ATTRIBUTES.size());
              List<NodeId> dataTypes =
                  attributes.stream()
                      .flatMap(own -> Attributes.as(own.get(0), NodeId.class).stream())
                      .toList();
              return types
                  .learn(dataTypes)
                  .thenCompose(learnt -> properties(nodes))
                  .thenApply(properties -> keep(nodes, attributes, properties));
            });
  }

  private List<Variable> keep(
      List<Walk.Node> nodes,
      List<List<DataValue>> attributes,
      List<Map<String, DataValue>> properties) {
    List<Variable> variables = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      // Only a variable has a data type.
      NodeId dataType = Attributes.as(attributes.get(i).get(0), NodeId.class).orElse(null);
      if (dataType != null) {
        Variable variable =
            variable(nodes.get(i), types.kind(dataType), attributes.get(i), properties.get(i));
        known.put(nodes.get(i).name(), variable);
        variables.add(variable);
      }
    }
    return variables;
  }

  /**
   * Browses for the properties of those nodes that a walk has not listed them for, and reads them.
   */
  private CompletableFuture<List<Map<String, DataValue>>> properties(List<Walk.Node> nodes) {
    List<NodeId> unbrowsed =
        nodes.stream().filter(node -> node.properties() == null).map(Walk.Node::id).toList();
    return browser
        .properties(unbrowsed)
        .thenCompose(browsed -> readProperties(nodes, browsed.iterator()));
  }

  private CompletableFuture<List<Map<String, DataValue>>> readProperties(
      List<Walk.Node> nodes, Iterator<List<Browser.Target>> browsed) {
    List<List<Browser.Target>> useful = new ArrayList<>();
    for (Walk.Node node : nodes) {
      List<Browser.Target> all = Objects.requireNonNullElseGet(node.properties(), browsed::next);
      useful.add(all.stream().filter(property -> PROPERTIES.contains(property.text())).toList());
    }
    List<ReadValueId> wanted =
        Services.flatten(useful).stream()
            .map(property -> Attributes.valueOf(property.id()))
            .toList();
    return services.read(wanted).thenApply(values -> byName(useful, values.iterator()));
  }

  private static List<Map<String, DataValue>> byName(
      List<List<Browser.Target>> properties, Iterator<DataValue> values) {
    List<Map<String, DataValue>> all = new ArrayList<>();
    for (List<Browser.Target> own : properties) {
      Map<String, DataValue> named = new HashMap<>();
      own.forEach(property -> named.put(property.text(), values.next()));
      all.add(named);
    }
    return all;
  }

  private static Variable variable(
      Walk.Node node,
      DataKind kind,
      List<DataValue> attributes,
      Map<String, DataValue> properties) {
    Shape shape =
        Shape.of(
            kind,
            Attributes.as(attributes.get(1), Integer.class).orElse(ValueRanks.Any),
            Attributes.as(attributes.get(2), UInteger[].class).orElse(null));
    Set<AccessLevel> level =
        AccessLevel.fromValue(Attributes.as(attributes.get(3), UByte.class).orElse(ubyte(0)));
    Access access = Access.READ;
    if (level.contains(AccessLevel.CurrentWrite)) {
      access = level.contains(AccessLevel.CurrentRead) ? Access.READ_WRITE : Access.WRITE;
    }
    boolean isNumber = kind.type() instanceof Type.Int || kind.type() instanceof Type.Real;
    Point point =
        new Point(
            node.name(),
            shape.type(),
            property(properties, "EngineeringUnits", EUInformation.class)
                .map(unit -> unit.getDisplayName().text())
                .orElse(""),
            access,
            Attributes.as(attributes.get(4), LocalizedText.class)
                .map(LocalizedText::text)
                .orElse(""),
            isNumber ? limits(properties) : Limits.NONE,
            kind instanceof DataKind.Enumeration enumeration
                ? List.copyOf(enumeration.names().values())
                : List.of(),
            Point.Kind.GAUGE);
    return new Variable(node.id(), point, shape);
  }

  /** An empty range is ignored, since servers fill one that nobody has set with zeros. */
  private static Limits limits(Map<String, DataValue> properties) {
    for (String name : List.of("EURange", "InstrumentRange")) {
      Range range = property(properties, name, Range.class).orElse(null);
      if (range != null && range.getLow() < range.getHigh()) {
        return Limits.of(bound(range.getLow()), bound(range.getHigh()));
      }
    }
    return Limits.NONE;
  }

  /**
   * A range holds doubles, in which a PLC's float 14.2 has become 14.199999809265137. This gives
   * 14.2 again.
   */
  private static @Nullable BigDecimal bound(double end) {
    if (!Double.isFinite(end)) {
      return null;
    }
    boolean wasFloat = (float) end == end && end != Math.rint(end);
    BigDecimal digits =
        new BigDecimal(wasFloat ? Float.toString((float) end) : Double.toString(end));
    return new BigDecimal(digits.stripTrailingZeros().toPlainString());
  }

  private static <T> Optional<T> property(
      Map<String, DataValue> properties, String name, Class<T> type) {
    return Optional.ofNullable(properties.get(name)).flatMap(value -> Attributes.as(value, type));
  }
}
