package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.V02Request;
import dev.ferrule.thingset.internal.frames.Method;
import dev.ferrule.thingset.internal.frames.V02Function;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * The requests of v0.2. In binary mode they name objects by id where that is known, since the
 * firmware takes no names there.
 */
final class V02Dialect implements Dialect {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final Data NO_NAMES = new Data.Items(List.of());

  private final Exchange exchange;

  /**
   * For each function, the key of each object that it lists: its id in binary mode, else its name.
   */
  private final AnswerCache<V02Function, Map<String, Data>> keys =
      new AnswerCache<>(this::learnKeys);

  V02Dialect(Exchange exchange) {
    this.exchange = exchange;
  }

  @Override
  public CompletableFuture<List<String>> list(String group) {
    if (group.isEmpty()) {
      return completedFuture(V02Function.categories().stream().map(String::valueOf).toList());
    }
    V02Function function = function(group);
    Data form = function.hasChannels() ? Data.of("") : NO_NAMES;
    return read(function, exchange.isBinary() ? form : ABSENT).thenApply(Exchange::texts);
  }

  @Override
  public CompletableFuture<Data> get(String path) {
    String group = Names.parent(path);
    if (!group.isEmpty()) {
      return fetch(group, List.of(Names.leaf(path))).thenApply(values -> values.get(0));
    } else if (path.isEmpty() || function(path).hasChannels()) {
      return list(path).thenApply(names -> Data.pairs(names, Data::of, name -> NULL));
    }
    return read(function(path), new Data.Pairs(Map.of()));
  }

  @Override
  public CompletableFuture<List<Data>> fetch(String group, List<String> names) {
    if (names.isEmpty()) {
      return completedFuture(List.of());
    } else if (Names.parent(group).equals(V02Function.LOG.toString())) {
      List<Data> indexes = names.stream().map(V02Dialect::index).toList();
      return ask(
          V02Function.LOG, indexes, all -> new Data.Pairs(Map.of(Data.of(Names.leaf(group)), all)));
    }
    V02Function function = function(group);
    if (function == V02Function.EXEC) {
      throw new UsageException("A function has no value, and asking for it would run it. Call it.");
    } else if (function.hasChannels()) {
      return Futures.inOrder(names, name -> read(function, Data.of(name)).thenCompose(this::named));
    }
    return keysOf(function, names).thenCompose(wanted -> ask(function, wanted, all -> all));
  }

  @Override
  public CompletableFuture<Map<String, Type>> types(List<String> paths) {
    return completedFuture(Map.of());
  }

  @Override
  public CompletableFuture<List<String>> namesOf(List<Integer> ids) {
    return ask(V02Function.NAME, ids.stream().map(id -> Data.of(id)).toList(), all -> all)
        .thenApply(names -> Exchange.texts(new Data.Items(names)));
  }

  @Override
  public CompletableFuture<Request> update(String group, Map<String, Data> values) {
    V02Function function = function(group);
    if (function == V02Function.PUB) {
      return directory()
          .thenApply(
              known ->
                  new V02Request(
                      function,
                      Data.pairs(
                          values.entrySet(),
                          entry -> Data.of(entry.getKey()),
                          entry -> channelSetting(entry.getValue(), known))));
    } else if (!function.isCategory()) {
      throw new UsageException("Nothing in " + function + " can be written. Name a category.");
    }
    return keys.get(function)
        .thenApply(
            known ->
                new V02Request(
                    function,
                    Data.pairs(
                        values.entrySet(),
                        entry -> keyOf(entry.getKey(), known),
                        Map.Entry::getValue)));
  }

  @Override
  public CompletableFuture<Request> exec(String path, List<Data> arguments) {
    String name = path.replaceFirst("^exec/", "");
    if (!arguments.isEmpty()) {
      throw new UsageException("In v0.2 a function takes no arguments. Leave them out.");
    }
    // Firmware rarely lists its functions, so an id may be the only way to name one.
    CompletableFuture<List<Data>> key =
        exchange.isBinary() && NUMBER.matcher(name).matches()
            ? completedFuture(List.of(index(name)))
            : keysOf(V02Function.EXEC, List.of(name));
    return key.thenApply(keys -> new V02Request(V02Function.EXEC, keys.get(0)));
  }

  @Override
  public Request request(Method method, String path, Data payload) {
    throw new UsageException("v0.2 has no " + method + ". Use update.");
  }

  @Override
  public CompletableFuture<?> logIn(String password) {
    Data none = exchange.isBinary() ? NULL : ABSENT;
    return read(V02Function.AUTH, password.isEmpty() ? none : Data.of(password));
  }

  @Override
  public CompletableFuture<Map<String, Data>> valuesOf(Report report) {
    // Firmware publishes a single object without the map around it.
    Map<Data, Data> published =
        report.endpoint() == ABSENT && report.payload() instanceof Data.Pairs pairs
            ? pairs.entries()
            : Map.of(report.endpoint(), report.payload());
    return directory().thenApply(known -> byPath(published, known));
  }

  /** A publication may name an object by its id or by its name. */
  private static Map<String, Data> byPath(Map<Data, Data> published, Map<String, Data> directory) {
    Map<String, Data> values = new LinkedHashMap<>();
    directory.forEach(
        (path, key) -> {
          Data value = published.get(published.containsKey(key) ? key : Data.of(Names.leaf(path)));
          if (value != null) {
            values.put(path, value);
          }
        });
    return values;
  }

  /**
   * A single key is sent without an array, since firmware would answer an array of one with a bare
   * value anyway.
   */
  private CompletableFuture<List<Data>> ask(
      V02Function function, List<Data> wanted, UnaryOperator<Data> payload) {
    return wanted.size() == 1
        ? read(function, payload.apply(wanted.get(0))).thenApply(List::of)
        : read(function, payload.apply(new Data.Items(wanted)))
            .thenApply(answer -> Exchange.elements(answer, wanted.size()));
  }

  private CompletableFuture<Data> read(V02Function function, Data payload) {
    if (!exchange.isBinary() && !function.hasTextForm()) {
      throw new UsageException("The function " + function + " has no text form. Use mode=binary.");
    }
    return exchange.read(new V02Request(function, payload));
  }

  private CompletableFuture<List<Data>> keysOf(V02Function function, List<String> names) {
    CompletableFuture<Map<String, Data>> known;
    if (!exchange.isBinary()) {
      known = completedFuture(Map.of());
    } else if (function == V02Function.ANY) {
      known = directory().thenApply(V02Dialect::byName);
    } else {
      known = keys.get(function);
    }
    return known.thenApply(found -> names.stream().map(name -> keyOf(name, found)).toList());
  }

  /** Pairs the list of names with the list of ids, which the device gives in the same order. */
  private CompletableFuture<Map<String, Data>> learnKeys(V02Function function) {
    return list(function.toString()).thenCompose(names -> withKeys(function, names));
  }

  private CompletableFuture<Map<String, Data>> withKeys(V02Function function, List<String> names) {
    CompletableFuture<Data> listed =
        exchange.isBinary() ? read(function, NULL) : completedFuture(Data.items(names, Data::of));
    return listed.thenApply(all -> zip(names, Exchange.elements(all, names.size())));
  }

  /** The keys of all categories' objects, by path. */
  private CompletableFuture<Map<String, Data>> directory() {
    Map<String, Data> byPath = new LinkedHashMap<>();
    return Futures.inOrder(
            V02Function.categories(),
            category ->
                keys.get(category)
                    .exceptionally(failure -> Catalog.ifRefused(failure, Map.of()))
                    .thenAccept(
                        known ->
                            known.forEach((name, key) -> byPath.put(category + "/" + name, key))))
        .thenApply(done -> byPath);
  }

  /** A channel's members by name, where binary mode gives their ids. */
  private CompletableFuture<Data> named(Data members) {
    if (!exchange.isBinary() || !(members instanceof Data.Items ids)) {
      return completedFuture(members);
    }
    return directory()
        .thenApply(
            known -> {
              Map<Data, Data> names = new HashMap<>();
              known.forEach((path, id) -> names.put(id, Data.of(Names.leaf(path))));
              return Data.items(ids.elements(), id -> names.getOrDefault(id, id));
            });
  }

  private static Data channelSetting(Data setting, Map<String, Data> directory) {
    if (setting instanceof Data.Bool) {
      return setting;
    }
    List<String> members =
        setting
            .asTexts()
            .orElseThrow(
                () -> new UsageException("Give true, false or members, as in [\"Bat_V\"]."));
    Map<String, Data> known = byName(directory);
    return Data.items(members, member -> keyOf(Names.leaf(member), known));
  }

  private static Map<String, Data> byName(Map<String, Data> directory) {
    return zip(
        directory.keySet().stream().map(Names::leaf).toList(), List.copyOf(directory.values()));
  }

  private static Map<String, Data> zip(List<String> names, List<Data> keys) {
    Map<String, Data> zipped = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      zipped.put(names.get(i), keys.get(i));
    }
    return zipped;
  }

  private static Data keyOf(String name, Map<String, Data> known) {
    Data key = known.get(name);
    return key != null && key.asIndex().isPresent() ? key : Data.of(name);
  }

  private static Data index(String digits) {
    if (!NUMBER.matcher(digits).matches()) {
      throw Status.UNKNOWN_OBJECT.refusal();
    }
    return Data.of(Long.parseLong(digits));
  }

  private static V02Function function(String group) {
    return V02Function.named(group)
        .filter(function -> function != V02Function.AUTH && function != V02Function.NAME)
        .orElseThrow(
            () ->
                new UsageException(
                    "This device speaks v0.2, which has no "
                        + Texts.quote(group)
                        + ". Start with one of "
                        + V02Function.categories()
                        + ", pub or log."));
  }
}
