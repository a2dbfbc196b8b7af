package dev.ferrule.opcua.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.Sublists;
import dev.ferrule.core.internal.device.Glob;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/** Lists the variables and methods that a glob can match, visiting no other part of the server. */
final class Walk {
  /**
   * A node that was met.
   *
   * @param name its path; or its node id, if that path would fit a sibling too
   * @param properties null if it has not been browsed
   */
  record Node(
      String name,
      String path,
      NodeId id,
      NodeClass kind,
      @Nullable List<Browser.Target> properties) {}

  private record Place(String path, NodeId id, NodeClass kind, boolean ambiguous) {}

  private final Server server;
  private final String glob;
  private final List<String> segments;
  private final int unlimitedFrom;
  private final Set<NodeId> met = new HashSet<>();
  private final Map<NodeId, List<Place>> children = new HashMap<>();
  private final Map<NodeId, List<Browser.Target>> properties = new HashMap<>();

  private Walk(Server server, String glob) {
    this.server = server;
    this.glob = glob;
    this.segments = List.of(glob.split("/", -1));
    this.unlimitedFrom =
        IntStream.range(0, segments.size())
            .filter(i -> segments.get(i).contains("**"))
            .findFirst()
            .orElse(Integer.MAX_VALUE);
  }

  /** In the server's order, each folder's content together. */
  static CompletableFuture<List<Node>> matching(Server server, String glob) {
    return new Walk(server, glob).run();
  }

  private CompletableFuture<List<Node>> run() {
    List<String> fixed = segments.stream().takeWhile(segment -> !segment.contains("*")).toList();
    String start = String.join("/", fixed);
    return server
        .paths()
        .find(List.of(start))
        .thenCompose(
            found -> {
              NodeId id = requireNonNull(found.get(start)).only().orElse(null);
              if (id == null) {
                return completedFuture(List.of());
              }
              Place root = new Place(start, id, NodeClass.Object, false);
              met.add(id);
              return descend(List.of(root), fixed.size())
                  .thenApply(done -> collect(root, new ArrayList<>()));
            });
  }

  /** A level at a time, so that a node with several paths gets its shortest. */
  private CompletableFuture<Boolean> descend(List<Place> level, int depth) {
    if (level.isEmpty() || (depth >= segments.size() && depth < unlimitedFrom)) {
      return completedFuture(true);
    } else if (depth >= Paths.MAX_DEPTH) {
      return failedFuture(
          new DeviceException(
              Quality.REJECTED,
              "%s lies over %s levels deep. Name a part of the server that does not hold it."
                  .formatted(Texts.quote(level.get(0).path), Paths.MAX_DEPTH)));
    }
    return Futures.inOrder(Sublists.of(level, 1000), part -> visit(part, depth))
        .thenCompose(next -> descend(Services.flatten(next), depth + 1));
  }

  private CompletableFuture<List<Place>> visit(List<Place> places, int depth) {
    return server
        .browser()
        .children(places.stream().map(Place::id).toList())
        .thenApply(
            targets -> {
              List<Place> next = new ArrayList<>();
              for (int i = 0; i < places.size(); i++) {
                Place place = places.get(i);
                List<Place> kept = keep(place, targets.get(i), depth);
                children.put(place.id, kept);
                properties.put(
                    place.id, targets.get(i).stream().filter(Browser.Target::isProperty).toList());
                kept.stream().filter(child -> child.kind != NodeClass.Method).forEach(next::add);
              }
              if (met.size() > Browser.MAX_NODES) {
                throw Browser.tooMany();
              }
              return next;
            });
  }

  private List<Place> keep(Place parent, List<Browser.Target> targets, int depth) {
    Map<String, Set<NodeId>> byName =
        targets.stream()
            .collect(
                Collectors.groupingBy(
                    Browser.Target::text,
                    Collectors.mapping(Browser.Target::id, Collectors.toSet())));
    List<Place> kept = new ArrayList<>();
    for (Browser.Target target : targets) {
      boolean mayMatch =
          depth >= unlimitedFrom
              || Glob.matches(segments.get(depth), Paths.join("", target.text()));
      if (mayMatch && isListed(parent, target) && met.add(target.id())) {
        boolean ambiguous =
            target.text().isEmpty() || requireNonNull(byName.get(target.text())).size() > 1;
        kept.add(
            new Place(
                Paths.join(parent.path, target.text()),
                target.id(),
                target.kind(),
                ambiguous || parent.ambiguous));
      }
    }
    return kept;
  }

  /**
   * Leaves out a variable's properties and the standard's own top objects, such as Server: they are
   * not process data.
   */
  private static boolean isListed(Place parent, Browser.Target target) {
    return switch (requireNonNullElse(target.kind(), NodeClass.Unspecified)) {
      case Object -> !parent.path.isEmpty() || target.id().getNamespaceIndex().intValue() != 0;
      case Variable -> !(target.isProperty() && parent.kind == NodeClass.Variable);
      case Method -> true;
      default -> false;
    };
  }

  private List<Node> collect(Place parent, List<Node> all) {
    for (Place place : children.getOrDefault(parent.id, List.of())) {
      if (place.kind != NodeClass.Object && Glob.matches(glob, place.path)) {
        String name = place.ambiguous ? server.namespaces().name(place.id) : place.path;
        all.add(new Node(name, place.path, place.id, place.kind, properties.get(place.id)));
      }
      collect(place, all);
    }
    return all;
  }
}
