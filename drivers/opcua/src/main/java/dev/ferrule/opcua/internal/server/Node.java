package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Point;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/**
 * A folder, a point or a method. It is far smaller than one of Milo's nodes, since its attributes
 * and properties are worked out when they are asked for.
 */
final class Node {
  final PointSource source;

  /** Its name within its source; empty for the source's own folder. */
  final String path;

  final @Nullable Node parent;
  List<Node> children = List.of();
  @Nullable Served served;
  PointSource.@Nullable Method method;

  /** What a node has if it is a point. */
  record Served(Point point, ServedType type, boolean writable) {}

  Node(PointSource source, String path, @Nullable Node parent) {
    this.source = source;
    this.path = path;
    this.parent = parent;
    if (parent != null) {
      if (parent.children.isEmpty()) {
        parent.children = new ArrayList<>();
      }
      parent.children.add(this);
    }
  }

  String id() {
    return parent == null ? source.name() : source.name() + "/" + path;
  }

  String name() {
    String last = path.substring(path.lastIndexOf('/') + 1);
    return parent == null ? source.name() : last.isEmpty() ? path : last;
  }

  NodeClass kind() {
    if (served != null) {
      return NodeClass.Variable;
    }
    return method == null ? NodeClass.Object : NodeClass.Method;
  }

  /** The value of a point. */
  DataValue value() {
    return source
        .latest(path)
        .map(requireNonNull(served).type()::toDataValue)
        .orElseGet(() -> PointTree.without(StatusCodes.Bad_WaitingForInitialData));
  }
}
