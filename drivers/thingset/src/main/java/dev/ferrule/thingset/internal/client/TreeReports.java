package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.Sublists;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Report;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Finds out which items the values in a report of v0.5 or v0.6 belong to. */
final class TreeReports {
  /** Few enough that their paths fit a usual response. */
  private static final int IDS_PER_REQUEST = 16;

  private final Dialect dialect;
  private final Exchange exchange;
  private final String prefix;
  private final AnswerCache<List<Integer>, List<String>> paths;

  /** For the node whose paths start with {@code prefix} on the wire. */
  TreeReports(Dialect dialect, Exchange exchange, String prefix) {
    this.dialect = dialect;
    this.exchange = exchange;
    this.prefix = prefix;
    // A refusal is remembered too, or every report would ask again.
    this.paths =
        new AnswerCache<>(
            ids ->
                dialect
                    .namesOf(ids)
                    .exceptionally(failure -> Catalog.ifRefused(failure, List.of())));
  }

  CompletableFuture<Map<String, Data>> valuesOf(Report report) {
    Data endpoint = report.endpoint() == ABSENT ? Data.of("") : report.endpoint();
    // v0.5 can neither list a subset's members nor be trusted with ids in binary mode.
    if (exchange.isBinary() && exchange.version() == Version.V0_5) {
      return completedFuture(Map.of());
    } else if (endpoint instanceof Data.Text path) {
      Optional<String> own = relative(path.value());
      return own.isPresent() ? valuesAt(own.get(), report.payload()) : completedFuture(Map.of());
    } else if (endpoint.asIndex().isEmpty() || !prefix.isEmpty()) {
      return completedFuture(Map.of());
    } else if (report.payload() instanceof Data.Pairs pairs) {
      return byIds(pairs.entries());
    }
    return paths
        .get(List.of(endpoint.asIndex().orElseThrow()))
        .thenCompose(
            found ->
                found.isEmpty()
                    ? completedFuture(Map.of())
                    : valuesAt(found.get(0), report.payload()));
  }

  private Optional<String> relative(String path) {
    if (prefix.isEmpty() || path.equals(prefix)) {
      return Optional.of(path.substring(prefix.length()));
    }
    return path.startsWith(prefix + "/")
        ? Optional.of(path.substring(prefix.length() + 1))
        : Optional.empty();
  }

  private CompletableFuture<Map<String, Data>> valuesAt(String path, Data payload) {
    String node = path.startsWith(Names.GATEWAY) ? Names.GATEWAY + Names.node(path) : "";
    if (!Names.isSubset(path)) {
      return completedFuture(flattened(path, payload));
    } else if (payload instanceof Data.Items values) {
      return byMembers(path, node, List.of(), values.elements());
    } else if (payload instanceof Data.Pairs pairs
        && exchange.isBinary()
        && pairs.entries().values().stream().noneMatch(Data.Pairs.class::isInstance)) {
      Map<Data, Data> entries = pairs.entries();
      return byMembers(path, node, List.copyOf(entries.keySet()), List.copyOf(entries.values()));
    }
    return completedFuture(flattened(node, payload));
  }

  private static Map<String, Data> flattened(String path, Data payload) {
    if (!(payload instanceof Data.Pairs pairs)) {
      return Map.of(path, payload);
    }
    Map<String, Data> values = new LinkedHashMap<>();
    pairs
        .entries()
        .forEach(
            (key, value) -> {
              if (key instanceof Data.Text name) {
                values.putAll(flattened(Names.join(path, name.value()), value));
              }
            });
    return values;
  }

  /**
   * Finds the items of values that come in a subset's order, bare or under their last names only.
   * The subset's members are asked for each time, since a client may have edited them.
   */
  private CompletableFuture<Map<String, Data>> byMembers(
      String subset, String node, List<Data> names, List<Data> values) {
    return dialect
        .get(subset)
        .thenApply(
            answer -> {
              List<String> members = Exchange.texts(answer);
              boolean same =
                  names.isEmpty()
                      || names.equals(members.stream().map(Names::leaf).map(Data::of).toList());
              return same
                  ? zip(members.stream().map(member -> Names.join(node, member)).toList(), values)
                  : Map.of();
            });
  }

  private CompletableFuture<Map<String, Data>> byIds(Map<Data, Data> entries) {
    List<Integer> ids = entries.keySet().stream().flatMap(key -> key.asIndex().stream()).toList();
    return Futures.inOrder(Sublists.of(ids, IDS_PER_REQUEST), paths::get)
        .thenApply(
            found ->
                zip(found.stream().flatMap(List::stream).toList(), List.copyOf(entries.values())));
  }

  /** Nothing, unless there is a path for each value. */
  private static Map<String, Data> zip(List<String> paths, List<Data> values) {
    Map<String, Data> zipped = new LinkedHashMap<>();
    for (int i = 0; i < paths.size() && paths.size() == values.size(); i++) {
      zipped.put(paths.get(i), values.get(i));
    }
    return zipped;
  }
}
