package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** The nodes, by their ids. Each source's are replaced as a whole, so readers need no lock. */
final class PointTree {
  private final Map<String, Map<String, Node>> bySource = new ConcurrentHashMap<>();

  static DataValue without(long status) {
    return new DataValue(Variant.NULL_VALUE, new StatusCode(status), null, null);
  }

  void put(PointSource source) {
    Map<String, Node> nodes = new HashMap<>(Map.of("", new Node(source, "", null)));
    Map<Type, ServedType> types = new HashMap<>();
    for (Point point : source.points()) {
      ServedType type = types.computeIfAbsent(point.type(), ServedType::of);
      make(point.name(), source, nodes).served =
          new Node.Served(point, type, source.isWritable(point));
    }
    source.methods().forEach(method -> make(method.name(), source, nodes).method = method);
    bySource.put(source.name(), nodes);
  }

  void remove(String source) {
    bySource.remove(source);
  }

  List<Node> topFolders() {
    return bySource.values().stream()
        .map(nodes -> requireNonNull(nodes.get("")))
        .sorted(Comparator.comparing(Node::name))
        .toList();
  }

  @Nullable Node find(String id) {
    int slash = id.indexOf('/');
    if (slash == id.length() - 1) {
      return null;
    }
    return slash < 0 ? find(id, "") : find(id.substring(0, slash), id.substring(slash + 1));
  }

  @Nullable Node find(String source, String path) {
    return bySource.getOrDefault(source, Map.of()).get(path);
  }

  private static Node make(String path, PointSource source, Map<String, Node> nodes) {
    Node node = nodes.get(path);
    if (node == null) {
      // An empty segment, as MSR's names start with, makes no folder.
      int end = Math.max(0, path.lastIndexOf('/'));
      while (end > 0 && path.charAt(end - 1) == '/') {
        end--;
      }
      node = new Node(source, path, make(path.substring(0, end), source, nodes));
      nodes.put(path, node);
    }
    return node;
  }
}
