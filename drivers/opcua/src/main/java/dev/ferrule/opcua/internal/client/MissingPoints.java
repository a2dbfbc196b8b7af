package dev.ferrule.opcua.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** Says why a name is no point, looking no further than the folder where its path ends. */
final class MissingPoints {
  static final String ADVICE =
      "A name is a path below Objects, such as Boiler/Temperature, or a node id, such as 'ns=2;s=T1'; browse lists the paths.";

  private MissingPoints() {}

  static DeviceException reading(String name) {
    return new DeviceException(
        Quality.REJECTED,
        "The server has no variable " + Texts.quote(name) + " now; browse lists those there are.");
  }

  static CompletableFuture<UsageException> explain(Server server, String name) {
    String none = "No point is named " + Texts.quote(name) + ".";
    if (Namespaces.isNodeId(name)) {
      // This throws if the namespace is what is missing.
      server.namespaces().parse(name);
      return completedFuture(
          new UsageException(
              none + " The server has no variable with that id; browse lists those there are."));
    }
    return server
        .paths()
        .find(List.of(name))
        .thenCompose(found -> hint(server, name, found))
        .thenApply(hint -> new UsageException(none + hint));
  }

  private static CompletableFuture<String> hint(
      Server server, String name, Map<String, Paths.Found> found) {
    if (!name.isEmpty() && requireNonNull(found.get(name)).only().isPresent()) {
      return completedFuture(
          " It is a folder or a method. Try %s, or call it.".formatted(Texts.quote(name + "/**")));
    }
    String folder = Paths.deepestFolder(name, found);
    int end = name.indexOf('/', folder.length() + 1);
    String wrong = end < 0 ? name : name.substring(0, end);
    List<NodeId> namesakes = found.getOrDefault(wrong, new Paths.Found(List.of())).nodes();
    if (namesakes.size() > 1) {
      String ids =
          namesakes.stream()
              .limit(5)
              .map(server.namespaces()::name)
              .collect(Collectors.joining(", "));
      return completedFuture(
          " Several nodes have the path %s: %s. Give a node id."
              .formatted(Texts.quote(wrong), Texts.printable(ids)));
    }
    return server
        .browser()
        .firstChildren(Paths.nodeOf(folder, found))
        .thenApply(children -> suggestion(name, wrong, folder, children));
  }

  /** {@code wrong} is the start of {@code name}, up to the first segment that was not found. */
  private static String suggestion(
      String name, String wrong, String folder, List<Browser.Target> children) {
    List<String> paths = children.stream().map(child -> Paths.join(folder, child.text())).toList();
    return Suggestions.nearest(wrong, paths)
        .map(right -> " Did you mean " + Texts.quote(right + name.substring(wrong.length())) + "?")
        .orElse(" " + ADVICE);
  }
}
