package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathTarget;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePath;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/**
 * Finds the nodes that names stand for, a level at a time, without listing what is not asked for.
 */
final class Paths {
  static final int MAX_DEPTH = 64;

  /** For more siblings than this, listing their folder is cheaper than asking for each. */
  private static final int MAX_ASKED_BY_NAME = 32;

  private static final Pattern SPECIAL =
      Pattern.compile("[/*]|%(?=\\p{XDigit}{2})|(?<=^(?:nsu|ns|[isgb]))=");

  /** What a name stands for: one node, none, or, where siblings share a name, several. */
  record Found(List<NodeId> nodes) {
    Optional<NodeId> only() {
      return nodes.size() == 1 ? Optional.of(nodes.get(0)) : Optional.empty();
    }
  }

  private static final Found NOTHING = new Found(List.of());

  private final Services services;
  private final Namespaces namespaces;
  private final Browser browser;

  Paths(Services services, Namespaces namespaces, Browser browser) {
    this.services = services;
    this.namespaces = namespaces;
    this.browser = browser;
  }

  /** The path of a child. What would be taken for a separator, a glob or a node id is escaped. */
  static String join(String parent, String browseName) {
    String segment =
        SPECIAL
            .matcher(browseName)
            .replaceAll(special -> "%%%02X".formatted((int) special.group().charAt(0)));
    return parent.isEmpty() ? segment : parent + "/" + segment;
  }

  /** Empty for the Objects folder. */
  static String parent(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /** Gives something for each name, and for each folder on the way to one. */
  CompletableFuture<Map<String, Found>> find(Collection<String> names) {
    return namespaces.refresh().thenCompose(refreshed -> findByLevel(names));
  }

  private CompletableFuture<Map<String, Found>> findByLevel(Collection<String> names) {
    Map<String, Found> found = new HashMap<>(Map.of("", new Found(List.of(NodeIds.ObjectsFolder))));
    Map<Long, Set<String>> byDepth = new TreeMap<>();
    for (String name : names) {
      if (Namespaces.isNodeId(name)) {
        found.put(name, byId(name));
      } else if (depth(name) >= MAX_DEPTH || name.startsWith("/")) {
        found.put(name, NOTHING);
      } else {
        for (String path = name; !path.isEmpty(); path = parent(path)) {
          byDepth.computeIfAbsent(depth(path), depth -> new LinkedHashSet<>()).add(path);
        }
      }
    }
    return Futures.inOrder(List.copyOf(byDepth.values()), level -> findLevel(level, found))
        .thenApply(done -> found);
  }

  /** The nearest folder above a path that {@link #find} has found. */
  static String deepestFolder(String path, Map<String, Found> found) {
    String folder = parent(path);
    while (found.getOrDefault(folder, NOTHING).only().isEmpty()) {
      folder = parent(folder);
    }
    return folder;
  }

  private Found byId(String name) {
    try {
      return new Found(List.of(namespaces.parse(name)));
    } catch (UsageException noSuchNamespace) {
      return NOTHING;
    }
  }

  private CompletableFuture<Boolean> findLevel(Set<String> paths, Map<String, Found> found) {
    Map<String, List<String>> byFolder = new LinkedHashMap<>();
    for (String path : paths) {
      found.put(path, NOTHING);
      if (found.getOrDefault(parent(path), NOTHING).only().isPresent() && !path.endsWith("/")) {
        byFolder.computeIfAbsent(parent(path), folder -> new ArrayList<>()).add(path);
      }
    }
    List<String> toList = new ArrayList<>();
    List<String> toAsk = new ArrayList<>();
    byFolder.forEach(
        (folder, wanted) -> {
          if (wanted.size() > MAX_ASKED_BY_NAME) {
            toList.add(folder);
          } else {
            toAsk.addAll(wanted);
          }
        });
    return askByName(toAsk, found)
        .thenCompose(asked -> list(toList, found))
        .thenApply(listed -> true);
  }

  private CompletableFuture<?> list(List<String> folders, Map<String, Found> found) {
    return browser
        .children(folders.stream().map(folder -> nodeOf(folder, found)).toList())
        .thenAccept(
            children -> {
              for (int i = 0; i < folders.size(); i++) {
                for (Browser.Target child : children.get(i)) {
                  add(join(folders.get(i), child.text()), child.id(), found);
                }
              }
            });
  }

  /**
   * A browse name belongs to a namespace, which Ferrule's paths leave out. So the name is asked for
   * in every namespace.
   */
  private CompletableFuture<?> askByName(List<String> paths, Map<String, Found> found) {
    int tries = namespaces.count();
    List<BrowsePath> questions = new ArrayList<>();
    for (String path : paths) {
      String name = DeviceUri.decode(path.substring(path.lastIndexOf('/') + 1));
      for (int namespace = 0; namespace < tries; namespace++) {
        RelativePathElement[] step = {
          new RelativePathElement(
              NodeIds.HierarchicalReferences,
              false,
              true,
              new QualifiedName(namespace, Texts.clip(name, 500)))
        };
        questions.add(new BrowsePath(nodeOf(parent(path), found), new RelativePath(step)));
      }
    }
    return services
        .inBatches(
            questions,
            services.session().limits().paths(),
            this::translate,
            status -> new BrowsePathResult(status, null))
        .thenAccept(
            results -> {
              for (int i = 0; i < results.size(); i++) {
                String path = paths.get(i / tries);
                for (BrowsePathTarget target : Lists.ofNullable(results.get(i).getTargets())) {
                  namespaces.local(target.getTargetId()).ifPresent(id -> add(path, id, found));
                }
              }
            });
  }

  private CompletableFuture<BrowsePathResult[]> translate(List<BrowsePath> questions) {
    return services
        .ask(
            header ->
                new TranslateBrowsePathsToNodeIdsRequest(
                    header, questions.toArray(BrowsePath[]::new)),
            TranslateBrowsePathsToNodeIdsResponse.class)
        .thenApply(TranslateBrowsePathsToNodeIdsResponse::getResults);
  }

  private static void add(String path, NodeId node, Map<String, Found> found) {
    found.computeIfPresent(
        path,
        (same, known) ->
            new Found(Stream.concat(known.nodes.stream(), Stream.of(node)).distinct().toList()));
  }

  static NodeId nodeOf(String path, Map<String, Found> found) {
    return found.getOrDefault(path, NOTHING).only().orElseThrow();
  }

  private static long depth(String path) {
    return path.chars().filter(character -> character == '/').count();
  }
}
