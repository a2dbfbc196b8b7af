package dev.ferrule.thingset.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.ThingSetFunction;
import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.TypeNames;
import dev.ferrule.thingset.internal.Version;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads the simulated device that {@code device=FILE} describes. */
public final class DeviceFile {
  private static final int VERSION = 1;
  private static final List<String> LEVELS = List.of("everyone", "user", "maker", "nobody");

  private final Tree tree = new Tree();

  private DeviceFile() {}

  public static Tree builtIn(Version version) {
    String name = version.isV02() ? "charger-v0.2.yaml" : "charger-v0.6.yaml";
    try (InputStream in = requireNonNull(DeviceFile.class.getResourceAsStream(name))) {
      return read(SourceFile.decode(name, in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Tree read(SourceFile file) {
    Problems problems = new Problems();
    YamlMapping top =
        YamlNode.parse(file, problems)
            .mapping("version", "passwords", "items", "functions", "subsets", "groups");
    top.optional("version").ifPresent(node -> node.integer(VERSION, VERSION));
    DeviceFile device = new DeviceFile();
    top.optional("passwords").ifPresent(device::passwords);
    each(top.required("items").entries(), device::item);
    // The rest refers to items, and would only repeat their mistakes.
    problems.throwIfErrors();
    each(entries(top, "functions"), device::function);
    each(entries(top, "subsets"), device::subset);
    each(entries(top, "groups"), device::id);
    problems.throwIfErrors();
    return device.tree;
  }

  private void passwords(YamlNode node) {
    YamlMapping levels = node.mapping("user", "maker");
    with(levels, "user", password -> tree.password(ThingSetLevel.USER, password.text()));
    with(levels, "maker", password -> tree.password(ThingSetLevel.MAKER, password.text()));
  }

  private void item(String path, YamlNode node) {
    YamlMapping keys =
        node.mapping(
            "id", "type", "fields", "value", "decimals", "capacity", "min", "max", "read", "write");
    Optional<Type> type =
        keys.optional("fields").isPresent()
            ? recordsType(keys)
            : keys.required("type").as(DeviceFile::type);
    YamlNode value = keys.required("value");
    if (type.isPresent()) {
      reportingAt(
          value,
          () -> {
            Value initial = TypeCheck.conform(valueOf(value), type.get());
            reportingAt(node, () -> describe((Item) tree.item(path, type.get(), initial), keys));
          });
    }
  }

  private void describe(Item item, YamlMapping keys) {
    with(keys, "id", id -> id(item.path, id));
    with(keys, "decimals", count -> item.decimals(count.integer(0, Item.MAX_DECIMALS)));
    with(keys, "capacity", count -> item.capacity(count.integer(1, Item.MAX_CAPACITY)));
    with(keys, "min", bound -> limit(item, bound, -1));
    with(keys, "max", bound -> limit(item, bound, 1));
    item.access(level(keys, "read", item.readLevel), level(keys, "write", item.writeLevel));
  }

  /** Refuses the numbers on one side of a bound: below it for -1, and above it for 1. */
  private static void limit(Item item, YamlNode bound, int side) {
    if (!(item.type instanceof Type.Int || item.type instanceof Type.Real)) {
      throw new UsageException("Only a number has limits. Leave this out.");
    }
    BigDecimal edge = finite(Value.parse(item.type, bound.text()));
    item.accepting(offered -> finite(offered).compareTo(edge) != side);
    if (!item.accepts(item.value())) {
      throw new UsageException("The value " + item.value() + " is past this limit. Change one.");
    }
  }

  private static BigDecimal finite(Value number) {
    if (!Double.isFinite(number.asDouble())) {
      throw new UsageException("Limits, and the values between them, are finite. Give a number.");
    }
    return new BigDecimal(number.toString());
  }

  private void function(String path, YamlNode node) {
    YamlMapping keys = node.mapping("id", "parameters", "sets", "result", "run");
    Map<String, Type> parameters = types(entries(keys, "parameters"));
    List<Consumer<List<Value>>> effects = new ArrayList<>();
    each(entries(keys, "sets"), (item, value) -> effects.add(effect(item, value, parameters)));
    Consumer<List<Value>> body = arguments -> effects.forEach(effect -> effect.accept(arguments));
    Optional<Integer> result =
        keys.optional("result").map(given -> given.integer(Integer.MIN_VALUE, Integer.MAX_VALUE));
    ThingSetFunction function =
        result.isEmpty()
            ? tree.function(path, body)
            : tree.function(path, Type.INT32, returning(result.get(), body));
    parameters.forEach(function::parameter);
    function.access(ThingSetLevel.EVERYONE, level(keys, "run", ThingSetLevel.EVERYONE));
    with(keys, "id", id -> id(path, id));
  }

  private static Function<List<Value>, Object> returning(int result, Consumer<List<Value>> body) {
    return arguments -> {
      body.accept(arguments);
      return result;
    };
  }

  /** Sets an item to a fixed value, or to the argument of the parameter that is named instead. */
  private Consumer<List<Value>> effect(String path, YamlNode node, Map<String, Type> parameters) {
    Item item = tree.requireItem(path);
    int index = node.isScalar() ? List.copyOf(parameters.keySet()).indexOf(node.text()) : -1;
    if (index < 0) {
      Value fixed = item.fitted(valueOf(node));
      return arguments -> item.set(fixed);
    } else if (!item.type.equals(parameters.get(node.text()))) {
      throw new UsageException("Give " + Texts.quote(node.text()) + " the type " + item.type + ".");
    }
    return arguments -> item.set(arguments.get(index));
  }

  private void subset(String path, YamlNode node) {
    YamlMapping keys = node.mapping("id", "members", "every", "enabled");
    tree.subset(path, keys.required("members").list().stream().map(YamlNode::text).toList());
    boolean on = keys.optional("enabled").map(YamlNode::bool).orElse(false);
    if (on || keys.optional("every").isPresent()) {
      YamlNode every = keys.required("every");
      reportingAt(every, () -> tree.reporting(path, every.duration(), on));
    }
    with(keys, "id", id -> id(path, id));
  }

  private void id(String path, YamlNode id) {
    tree.id(path, id.integer(1, Tree.MAX_ID));
  }

  private static Optional<Type> recordsType(YamlMapping keys) {
    keys.optional("type")
        .ifPresent(type -> type.error("Records have fields and no type. Keep one."));
    List<YamlNode.Entry> entries = entries(keys, "fields");
    Map<String, Type> fields = types(entries);
    return fields.size() < entries.size()
        ? Optional.empty()
        : Optional.of(new Type.Array(new Type.Struct(fields), Type.Array.VARIABLE));
  }

  private static Map<String, Type> types(List<YamlNode.Entry> entries) {
    Map<String, Type> types = new LinkedHashMap<>();
    each(entries, (name, type) -> type.as(DeviceFile::type).ifPresent(t -> types.put(name, t)));
    return types;
  }

  private static Type type(String text) {
    boolean list = text.endsWith("[]");
    String name = list ? text.substring(0, text.length() - 2) : text;
    Type scalar =
        TypeNames.scalarTypes().stream()
            .filter(type -> type.toString().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new UsageException(
                        "%s is no type. Take one of %s, with [] after it for a list."
                            .formatted(Texts.quote(text), TypeNames.scalarTypes())));
    return list ? new Type.Array(scalar, Type.Array.VARIABLE) : scalar;
  }

  private static ThingSetLevel level(YamlMapping keys, String key, ThingSetLevel usual) {
    return keys.optional(key)
        .flatMap(node -> node.asOneOf(LEVELS))
        .map(name -> ThingSetLevel.valueOf(name.toUpperCase(Locale.ROOT)))
        .orElse(usual);
  }

  /** Scalars stay text, to be read by the item's type. */
  private static Value valueOf(YamlNode node) {
    if (node.isList()) {
      return new Value.Array(node.list().stream().map(DeviceFile::valueOf).toList());
    } else if (!node.isMapping()) {
      return Value.of(node.text());
    }
    Map<String, Value> members = new LinkedHashMap<>();
    node.entries().forEach(entry -> members.put(entry.key().text(), valueOf(entry.value())));
    return new Value.Struct(members);
  }

  private static List<YamlNode.Entry> entries(YamlMapping keys, String key) {
    return keys.optional(key).map(YamlNode::entries).orElse(List.of());
  }

  private static void each(List<YamlNode.Entry> entries, BiConsumer<String, YamlNode> step) {
    entries.forEach(
        entry -> reportingAt(entry.key(), () -> step.accept(entry.key().text(), entry.value())));
  }

  private static void with(YamlMapping keys, String key, Consumer<YamlNode> step) {
    keys.optional(key).ifPresent(node -> reportingAt(node, () -> step.accept(node)));
  }

  private static void reportingAt(YamlNode place, Runnable step) {
    try {
      step.run();
    } catch (UsageException e) {
      place.error(String.valueOf(e.getMessage()));
    }
  }
}
