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
import dev.ferrule.thingset.internal.frames.EarlyFunction;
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
  private static final Set<Status> CLOSED =
      Set.of(
          Status.UNKNOWN_FUNCTION,
          Status.UNKNOWN_OBJECT,
          Status.ACCESS_DENIED,
          Status.UNSUPPORTED_REQUEST,
          Status.UNAUTHORIZED,
          Status.FORBIDDEN,
          Status.NOT_FOUND);

  private final Dialect dialect;
  private final boolean early;
  private final Kinds kinds;
  private final AnswerCache<String, Map<String, Entry>> groups = new AnswerCache<>(this::discover);

  Catalog(Dialect dialect, Version version) {
    this.dialect = dialect;
    this.early = version.isEarly();
    this.kinds = new Kinds(dialect, version);
  }

  /** Gives {@code otherwise} for what the device refused or answered wrongly. */
  static <T> T unlessUnreachable(Throwable failure, T otherwise) {
    DeviceException cause = Futures.deviceFailure(failure);
    if (cause.quality() == Quality.UNREACHABLE || Status.BUSY.caused(cause)) {
      throw cause;
    }
    return otherwise;
  }

  /** Gives {@code otherwise} for what the device refused. A damaged answer shows nothing. */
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
                entry.isPresent() || !isWellFormed(path) ? completedFuture(entry) : tryFor(path));
  }

  private boolean isWellFormed(String path) {
    if (!Names.isPath(path) || Names.leaf(path).isEmpty()) {
      return false;
    } else if (!early) {
      return true;
    }
    String group = Names.parent(path);
    return Names.parent(group).equals(EarlyFunction.LOG.toString())
        || EarlyFunction.named(group)
            .filter(function -> function.isCategory() || function.hasChannels())
            .isPresent();
  }

  private CompletableFuture<Map<String, Entry>> childrenOf(String group) {
    // The children of records are their rows, which are not listed.
    boolean isLog = early && !Names.parent(group).isEmpty();
    return isLog
        ? completedFuture(Map.of())
        : groups.get(group).exceptionally(failure -> ifRefused(failure, Map.of()));
  }

  /** A walk passes over a group that is closed or missing, but not one that it failed to list. */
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
              } else if (CLOSED.stream().noneMatch(status -> status.caused(failure))) {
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

  private CompletableFuture<Optional<Entry>> tryFor(String path) {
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
            names ->
                (dialect.showsFunctions() || names.stream().noneMatch(Kinds::namesFunction)
                        ? dialect.get(group)
                        : completedFuture((Data) ABSENT))
                    .exceptionally(failure -> unlessUnreachable(failure, ABSENT))
                    .thenCompose(content -> samples(group, names, content)))
        .thenCompose(this::entries);
  }

  private CompletableFuture<Map<String, Kinds.Found>> samples(
      String group, List<String> names, Data content) {
    Map<String, Kinds.Found> samples = new LinkedHashMap<>();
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

  /** An item can do without one, but only a sample tells records from a group. */
  private CompletableFuture<Data> sampleOf(String path) {
    if (!dialect.showsFunctions() && Kinds.namesFunction(path)) {
      return completedFuture(ABSENT);
    }
    boolean needed = !early && isCapitalized(Names.leaf(path));
    return dialect
        .get(path)
        .exceptionally(
            failure -> needed ? ifRefused(failure, ABSENT) : unlessUnreachable(failure, ABSENT));
  }

  private CompletableFuture<Map<String, Entry>> entries(Map<String, Kinds.Found> samples) {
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
