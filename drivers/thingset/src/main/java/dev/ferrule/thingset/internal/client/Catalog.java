package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.V02Function;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;

/** What a device has, discovered a group at a time as it is needed. */
final class Catalog {
  private static final int MAX_OBJECTS = 65_536;
  private static final Set<Status> MEANS_HIDDEN_OR_MISSING =
      Set.of(
          Status.UNKNOWN_FUNCTION,
          Status.UNKNOWN_OBJECT,
          Status.ACCESS_DENIED,
          Status.UNSUPPORTED_REQUEST,
          Status.UNAUTHORIZED,
          Status.FORBIDDEN,
          Status.NOT_FOUND);

  private final Dialect dialect;
  private final boolean v02;
  private final ObjectKinds kinds;
  private final AnswerCache<String, Map<String, Entry>> groups = new AnswerCache<>(this::discover);

  Catalog(Dialect dialect, Version version) {
    this.dialect = dialect;
    this.v02 = version.isV02();
    this.kinds = new ObjectKinds(dialect, version);
  }

  /**
   * Gives {@code otherwise} if the device refused or answered wrongly. Throws if it is unreachable
   * or busy.
   */
  static <T> T unlessUnreachable(Throwable failure, T otherwise) {
    DeviceException cause = Futures.deviceFailure(failure);
    if (cause.quality() == Quality.UNREACHABLE || Status.BUSY.caused(cause)) {
      throw cause;
    }
    return otherwise;
  }

  /**
   * Gives {@code otherwise} only if the device refused. A damaged answer proves nothing about the
   * object, so that is thrown too.
   */
  static <T> T ifRefused(Throwable failure, T otherwise) {
    DeviceException cause = Futures.deviceFailure(failure);
    if (cause.quality() == Quality.INVALID) {
      throw cause;
    }
    return unlessUnreachable(cause, otherwise);
  }

  static boolean isCapitalized(String name) {
    return Names.isName(name) && Character.isUpperCase(name.charAt(0));
  }

  /** Everything but overlays and what lies behind a gateway, in the device's order. */
  CompletableFuture<List<Entry>> walk() {
    List<Entry> found = new ArrayList<>();
    return groups.get("").thenCompose(root -> walk(root, found, 1)).thenApply(done -> found);
  }

  /** The object that its group lists under this path. */
  CompletableFuture<Optional<Entry>> listed(String path) {
    if (!isWellFormed(path)) {
      return completedFuture(Optional.empty());
    }
    return childrenOf(Names.parent(path))
        .thenApply(children -> Optional.ofNullable(children.get(Names.leaf(path))));
  }

  /** Also finds what is not listed: one record, or an item that needs a higher level. */
  CompletableFuture<Optional<Entry>> find(String path) {
    return listed(path)
        .thenCompose(
            entry ->
                entry.isPresent() || !isWellFormed(path)
                    ? completedFuture(entry)
                    : findUnlisted(path));
  }

  private boolean isWellFormed(String path) {
    if (!Names.isPath(path) || Names.leaf(path).isEmpty()) {
      return false;
    } else if (!v02) {
      return true;
    }
    String group = Names.parent(path);
    return Names.parent(group).equals(V02Function.LOG.toString())
        || V02Function.named(group)
            .filter(function -> function.isCategory() || function.hasChannels())
            .isPresent();
  }

  private CompletableFuture<Map<String, Entry>> childrenOf(String group) {
    // The children of records are their rows, which are not listed.
    boolean isLog = v02 && !Names.parent(group).isEmpty();
    return isLog
        ? completedFuture(Map.of())
        : groups.get(group).exceptionally(failure -> ifRefused(failure, Map.of()));
  }

  /**
   * A walk leaves out a group that is protected or missing. Any other failure ends the walk, so
   * that a list is never short without notice.
   */
  private CompletableFuture<Map<String, Entry>> openChildrenOf(String group) {
    return groups
        .get(group)
        .exceptionallyCompose(
            failure -> {
              if (Status.BAD_REQUEST.caused(failure)) {
                LoggerFactory.getLogger(Catalog.class)
                    .warn(
                        "The device will not list '{}', so it is left out. Its items can be named.",
                        group);
              } else if (MEANS_HIDDEN_OR_MISSING.stream()
                  .noneMatch(status -> status.caused(failure))) {
                return failedFuture(failure);
              }
              return completedFuture(Map.of());
            });
  }

  private CompletableFuture<?> walk(Map<String, Entry> children, List<Entry> found, int depth) {
    List<Entry> entries =
        children.values().stream().filter(entry -> !Names.isOverlay(entry.path())).toList();
    if (depth > Names.MAX_DEPTH || found.size() + entries.size() > MAX_OBJECTS) {
      throw new DeviceException(
          Quality.INVALID,
          "The device has over %s objects or %s levels. Name the points that you need."
              .formatted(MAX_OBJECTS, Names.MAX_DEPTH));
    }
    return Futures.inOrder(
        entries,
        entry -> {
          found.add(entry);
          return entry.kind() == Entry.Kind.GROUP
              ? openChildrenOf(entry.path())
                  .thenCompose(inner -> walk(inner, found, depth + 1).thenApply(done -> entry))
              : completedFuture(entry);
        });
  }

  private CompletableFuture<Optional<Entry>> findUnlisted(String path) {
    return dialect
        .get(path)
        .thenCompose(sample -> kinds.of(path, sample))
        .thenApply(found -> Optional.of(Entry.of(path, found.kind(), found.sample(), null)))
        .exceptionally(
            failure ->
                Status.asksForLogin(failure)
                    ? Optional.of(Entry.of(path, Entry.Kind.ITEM, ABSENT, null))
                    : ifRefused(failure, Optional.empty()));
  }

  /** The names come from a listing, since firmware may cut the values short without saying so. */
  private CompletableFuture<Map<String, Entry>> discover(String group) {
    return dialect
        .list(group)
        .thenCompose(
            names -> contentOf(group, names).thenCompose(content -> samples(group, names, content)))
        .thenCompose(this::entries);
  }

  /** All of a group's values in one request; absent if the device will not or cannot give them. */
  private CompletableFuture<Data> contentOf(String group, List<String> names) {
    if (!dialect.showsFunctions() && names.stream().anyMatch(ObjectKinds::namesFunction)) {
      return completedFuture(ABSENT);
    }
    return dialect.get(group).exceptionally(failure -> unlessUnreachable(failure, ABSENT));
  }

  private CompletableFuture<Map<String, ObjectKinds.Found>> samples(
      String group, List<String> names, Data content) {
    Map<String, ObjectKinds.Found> samples = new LinkedHashMap<>();
    if (content instanceof Data.Int || content instanceof Data.Items) {
      // Records, whose listing names their fields.
      return completedFuture(samples);
    }
    Map<Data, Data> known = content instanceof Data.Pairs pairs ? pairs.entries() : Map.of();
    return Futures.inOrder(
            names.stream().filter(Names::isName).distinct().toList(),
            name -> {
              String path = Names.join(group, name);
              Data sample = known.get(Data.of(name));
              return (sample != null ? completedFuture(sample) : sampleOf(path))
                  .thenCompose(value -> kinds.of(path, value))
                  .thenAccept(found -> samples.put(path, found));
            })
        .thenApply(done -> samples);
  }

  /**
   * Reads one object's value. A bad answer is tolerated for an item, but not for a capitalized
   * name, where only the value tells records from a group.
   */
  private CompletableFuture<Data> sampleOf(String path) {
    if (!dialect.showsFunctions() && ObjectKinds.namesFunction(path)) {
      return completedFuture(ABSENT);
    }
    boolean needed = !v02 && isCapitalized(Names.leaf(path));
    return dialect
        .get(path)
        .exceptionally(
            failure -> needed ? ifRefused(failure, ABSENT) : unlessUnreachable(failure, ABSENT));
  }

  private CompletableFuture<Map<String, Entry>> entries(Map<String, ObjectKinds.Found> samples) {
    List<String> items =
        samples.entrySet().stream()
            .filter(sample -> sample.getValue().kind() == Entry.Kind.ITEM)
            .map(Map.Entry::getKey)
            .filter(path -> !path.startsWith(Names.GATEWAY))
            .toList();
    return dialect
        .types(items)
        .thenApply(
            types -> {
              Map<String, Entry> entries = new LinkedHashMap<>();
              samples.forEach(
                  (path, found) ->
                      entries.put(
                          Names.leaf(path),
                          Entry.of(path, found.kind(), found.sample(), types.get(path))));
              return entries;
            });
  }
}
