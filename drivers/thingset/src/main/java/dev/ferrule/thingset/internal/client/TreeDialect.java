package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;
import static dev.ferrule.thingset.internal.frames.Data.Blank.UNDEFINED;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.function.Function.identity;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.TypeNames;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Method;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * The requests of v0.5 and v0.6. They name objects by path, except that a binary write in v0.5
 * needs ids as its keys.
 */
final class TreeDialect implements Dialect {
  private static final Data IDS = Data.of(0x16);
  private static final Data PATHS = Data.of(0x17);
  private static final String USUAL_LOGIN_GROUP = "Device";

  private final Exchange exchange;
  private final String prefix;
  private final TreeReports reports;
  private boolean hasMetadata;

  TreeDialect(Exchange exchange) {
    String node = exchange.node();
    this.exchange = exchange;
    this.prefix = node.isEmpty() ? "" : Names.GATEWAY + node;
    this.reports = new TreeReports(this, exchange, prefix);
    this.hasMetadata =
        exchange.version() == Version.V0_6
            && !exchange.isBinary()
            && node.isEmpty()
            && !exchange.peer().terse;
  }

  @Override
  public CompletableFuture<List<String>> list(String group) {
    return read(Method.FETCH, group, isLatest() ? NULL : UNDEFINED)
        .thenApply(
            names ->
                Exchange.texts(keysOf(names)).stream()
                    .map(name -> name.replaceFirst("/$", ""))
                    .toList());
  }

  @Override
  public CompletableFuture<Data> get(String path) {
    return read(Method.GET, path, ABSENT);
  }

  @Override
  public CompletableFuture<List<Data>> fetch(String group, List<String> names) {
    // v0.5 answers an array of one with a bare value, and is unreliable at the root.
    if (exchange.peer().terse || (!isLatest() && (names.size() == 1 || group.isEmpty()))) {
      return Futures.inOrder(names, name -> get(Names.join(group, name)));
    }
    return read(Method.FETCH, group, Data.items(names, Data::of))
        .thenApply(answer -> Exchange.elements(answer, names.size()));
  }

  /**
   * Types are asked for only in text mode, where firmware wraps a number that does not fit and so
   * the client has to check.
   */
  @Override
  public CompletableFuture<Map<String, Type>> types(List<String> paths) {
    Map<String, Type> types = new HashMap<>();
    return Futures.inOrder(
            GroupReader.portions(paths, identity()), portion -> learnTypes(portion, types))
        .thenApply(done -> types);
  }

  @Override
  public CompletableFuture<List<String>> namesOf(List<Integer> ids) {
    if (!exchange.isBinary() || !isLatest() || !prefix.isEmpty()) {
      throw new UsageException(
          "Ids are looked up with mode=binary, in v0.2 or v0.6, and not through a gateway.");
    }
    return exchange
        .read(new TreeRequest(Method.FETCH, PATHS, Data.items(ids, id -> Data.of(id))))
        .thenApply(paths -> Exchange.texts(new Data.Items(Exchange.elements(paths, ids.size()))));
  }

  @Override
  public CompletableFuture<Request> update(String group, Map<String, Data> values) {
    Map<Data, Data> entries = new LinkedHashMap<>();
    return Futures.inOrder(
            List.copyOf(values.entrySet()),
            entry ->
                keyOf(group, entry.getKey()).thenAccept(key -> entries.put(key, entry.getValue())))
        .thenApply(done -> request(Method.UPDATE, group, new Data.Pairs(entries)));
  }

  /**
   * In binary mode, v0.5 firmware encodes a function as no bytes at all, which leaves its response
   * incomplete.
   */
  @Override
  public boolean showsFunctions() {
    return isLatest() || !exchange.isBinary();
  }

  @Override
  public CompletableFuture<?> askForReports() {
    return exchange.read(new TreeRequest(Method.GET, Data.of(Names.REPORTING), ABSENT));
  }

  /**
   * The key for a write. If the firmware cannot look an id up, it is sent the name, and may refuse
   * that.
   */
  private CompletableFuture<Data> keyOf(String group, String name) {
    if (isLatest() || !exchange.isBinary()) {
      return completedFuture(Data.of(name));
    }
    Data path = new Data.Items(List.of(Data.of(Names.join(group, name))));
    return exchange
        .read(new TreeRequest(Method.FETCH, IDS, path))
        .exceptionally(failure -> ABSENT)
        .thenApply(
            answer -> answer instanceof Data.Items ? Exchange.elements(answer, 1).get(0) : answer)
        .thenApply(id -> id.asIndex().isPresent() ? id : Data.of(name));
  }

  /**
   * In text mode, ThingSet++ answers a request for a listing as it does a GET, with names and
   * values.
   */
  private static Data keysOf(Data listing) {
    return listing instanceof Data.Pairs pairs
        ? new Data.Items(List.copyOf(pairs.entries().keySet()))
        : listing;
  }

  @Override
  public CompletableFuture<Request> exec(String path, List<Data> arguments) {
    Data payload = arguments.isEmpty() && !exchange.isBinary() ? ABSENT : new Data.Items(arguments);
    return completedFuture(request(Method.EXEC, path, payload));
  }

  @Override
  public Request request(Method method, String path, Data payload) {
    if (!isLatest()) {
      requireSafeForV05(method, path);
    }
    String absolute = prefix.isEmpty() || path.isEmpty() ? prefix + path : prefix + "/" + path;
    return new TreeRequest(method, Data.of(Names.requirePath(absolute)), payload);
  }

  @Override
  public CompletableFuture<?> logIn(String password) {
    return findLogin()
        .thenCompose(path -> exec(path, List.of(Data.of(password))))
        .thenCompose(exchange::read)
        .thenAccept(
            result -> {
              // The status says only that the function ran.
              if (!password.isEmpty()
                  && result instanceof Data.Int code
                  && code.value().signum() < 0) {
                throw Status.UNAUTHORIZED.refusal("The password is wrong");
              }
            });
  }

  @Override
  public CompletableFuture<Map<String, Data>> valuesOf(Report report) {
    return reports.valuesOf(report);
  }

  private boolean isLatest() {
    return exchange.version() == Version.V0_6;
  }

  private void requireSafeForV05(Method method, String path) {
    if (method == Method.DESIRE || path.startsWith(Names.GATEWAY) || !prefix.isEmpty()) {
      throw new UsageException("This device speaks v0.5, which has no DESIRE and no gateways.");
    } else if (path.isEmpty() && exchange.isBinary() && method != Method.UPDATE) {
      throw new DeviceException(
          Quality.REJECTED,
          "Asking v0.5 firmware for its root in binary mode can crash it. Name the points, or use"
              + " mode=text.");
    } else if (path.isEmpty() && method == Method.EXEC) {
      throw new UsageException("Name the function to run.");
    }
  }

  private CompletableFuture<Data> read(Method method, String path, Data payload) {
    return Futures.attempt(() -> exchange.read(request(method, path, payload)));
  }

  private CompletableFuture<Void> learnTypes(List<String> paths, Map<String, Type> types) {
    if (!hasMetadata) {
      return completedFuture(null);
    }
    return fetch("_Metadata", paths)
        .exceptionally(this::withoutMetadata)
        .thenAccept(answers -> noteTypes(paths, answers, types));
  }

  private List<Data> withoutMetadata(Throwable failure) {
    hasMetadata &= !Status.NOT_FOUND.caused(failure);
    return Catalog.unlessUnreachable(failure, List.of());
  }

  private static void noteTypes(List<String> paths, List<Data> answers, Map<String, Type> types) {
    for (int i = 0; i < answers.size(); i++) {
      String path = paths.get(i);
      if (answers.get(i) instanceof Data.Pairs metadata
          && metadata.entries().get(Data.of("type")) instanceof Data.Text name) {
        TypeNames.parse(name.value()).ifPresent(type -> types.put(path, type));
      }
    }
  }

  /** Looks where the specification has it, then at the root, then in the root's other groups. */
  private CompletableFuture<String> findLogin() {
    return loginAmong(List.of(USUAL_LOGIN_GROUP, ""))
        .thenCompose(found -> found.isPresent() ? completedFuture(found) : loginInAnyGroup())
        .thenApply(found -> found.orElseThrow(TreeDialect::noLogin));
  }

  private CompletableFuture<Optional<String>> loginInAnyGroup() {
    return list("")
        .thenCompose(names -> loginAmong(names.stream().filter(Catalog::isCapitalized).toList()));
  }

  private static DeviceException noLogin() {
    return new DeviceException(
        Quality.REJECTED,
        "The device has no function xAuth to log in with. Leave out the password.");
  }

  private CompletableFuture<Optional<String>> loginAmong(List<String> groups) {
    CompletableFuture<Optional<String>> search = completedFuture(Optional.empty());
    for (String group : groups) {
      search =
          search.thenCompose(found -> found.isPresent() ? completedFuture(found) : loginIn(group));
    }
    return search;
  }

  private CompletableFuture<Optional<String>> loginIn(String group) {
    return list(group)
        .exceptionally(failure -> Catalog.ifRefused(failure, List.of()))
        .thenApply(
            names ->
                names.contains(Names.LOGIN)
                    ? Optional.of(Names.join(group, Names.LOGIN))
                    : Optional.empty());
  }
}
