package dev.ferrule.msr.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.msr.MsrEvent;
import dev.ferrule.msr.MsrParameter;
import dev.ferrule.msr.MsrSignal;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.Layouts;
import dev.ferrule.msr.internal.NumberType;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the YAML file that describes a simulated process. */
public final class DeviceFile {
  private static final int MAX_RATE = 100_000;
  private static final int MAX_BYTES = 2 << 20;
  private static final Pattern TYPE =
      Pattern.compile("(\\w+) *(?:\\[(\\d{1,7})])?(?:\\[(\\d{1,7})])?");

  private final Simulation simulation = new Simulation();
  private final Declarations process = simulation.process;

  /** The variables so far, which later settings may follow. */
  private final Map<String, DoubleSupplier> sources = new LinkedHashMap<>();

  private int bytes;

  private DeviceFile() {}

  public static Simulation read(Path file) {
    return new DeviceFile().parse(SourceFile.read(file));
  }

  /** The built-in device. */
  public static Simulation oscillator() {
    String name = "oscillator.yaml";
    try (InputStream in = requireNonNull(DeviceFile.class.getResourceAsStream(name))) {
      return new DeviceFile().parse(SourceFile.decode(name, in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Simulation parse(SourceFile file) {
    Problems problems = new Problems();
    YamlMapping top =
        YamlNode.parse(file, problems)
            .mapping("version", "application", "atomized", "parameters", "tasks");
    top.optional("version").ifPresent(version -> version.oneOf(List.of(1)));
    top.optional("application").ifPresent(name -> process.application(name.text(), ""));
    if (top.optional("atomized").map(YamlNode::bool).orElse(false)) {
      process.atomize();
    }
    forEach(top, "parameters", this::parameter);
    forEach(top, "tasks", this::task);
    if (sources.isEmpty() && !problems.hasErrors()) {
      top.node().error("There is nothing to serve. Add 'parameters', or 'tasks' with 'signals'.");
    }
    problems.throwIfErrors();
    return simulation;
  }

  private void parameter(YamlNode node) {
    YamlMapping keys =
        node.mapping("name", "type", "value", "min", "max", "persistent", "unit", "description");
    Layout layout = layout(keys);
    Value zero = layout.decode(Declared.allocate(layout.size()), 0);
    Value initial =
        keys.optional("value")
            .flatMap(at -> attempt(at, () -> TypeCheck.conform(value(at), layout.type())))
            .orElse(zero);
    Optional<Predicate<Value>> limits = limits(keys);
    if (limits.isPresent() && !limits.get().test(initial)) {
      keys.optional("value").orElse(node).error("Give a 'value' between 'min' and 'max'.");
    }
    boolean persistent = keys.optional("persistent").map(YamlNode::bool).orElse(false);
    keys.required("name")
        .as(
            name -> {
              MsrParameter parameter = process.parameter(name, layout.type(), initial);
              parameter.describe(text(keys, "unit"), text(keys, "description"));
              limits.ifPresent(parameter::accepting);
              sources.put(name, parameter::getDouble);
              return persistent ? parameter.persistent() : parameter;
            });
  }

  private static Optional<Predicate<Value>> limits(YamlMapping keys) {
    Optional<Double> min = keys.optional("min").flatMap(node -> node.as(DeviceFile::number));
    Optional<Double> max = keys.optional("max").flatMap(node -> node.as(DeviceFile::number));
    double low = min.orElse(Double.NEGATIVE_INFINITY);
    double high = max.orElse(Double.POSITIVE_INFINITY);
    if (min.isEmpty() && max.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(value -> isWithin(value, low, high));
  }

  private static boolean isWithin(Value value, double min, double max) {
    if (value instanceof Value.Array list) {
      return list.elements().stream().allMatch(element -> isWithin(element, min, max));
    } else if (value instanceof Value.Struct struct) {
      return struct.members().values().stream().allMatch(member -> isWithin(member, min, max));
    }
    // Converted through its decimal digits, so that the float32 0.1 is not above a limit of 0.1.
    double number = Double.parseDouble(value.toString());
    return number >= min && number <= max;
  }

  private void task(YamlNode node) {
    YamlMapping keys = node.mapping("rate", "signals", "events");
    double rate = keys.required("rate").as(DeviceFile::rate).orElse(1.0);
    attempt(node, () -> new Simulation.Cycles(process.task(rate), rate))
        .ifPresent(
            cycles -> {
              simulation.tasks.add(cycles);
              forEach(keys, "signals", signal -> signal(signal, cycles));
              forEach(keys, "events", event -> event(event, cycles));
            });
  }

  private void signal(YamlNode node, Simulation.Cycles cycles) {
    YamlMapping keys =
        node.mapping(
            "name", "type", "wave", "offset", "amplitude", "frequency", "unit", "description");
    Layout layout = layout(keys);
    Wave.Settings settings =
        new Wave.Settings(
            choice(keys, "wave", Wave.Shape.CONSTANT),
            setting(keys, "offset", 0),
            setting(keys, "amplitude", 1),
            setting(keys, "frequency", 1));
    keys.required("name")
        .as(
            name -> {
              MsrSignal signal = cycles.task.signal(name, layout.type());
              signal.describe(text(keys, "unit"), text(keys, "description"));
              Wave wave = new Wave(signal, layout, settings);
              sources.put(name, wave);
              return wave;
            })
        .ifPresent(cycles.waves::add);
  }

  private void event(YamlNode node, Simulation.Cycles cycles) {
    YamlMapping keys = node.mapping("name", "priority", "text", "when", "above");
    MsrEvent.Priority priority = choice(keys, "priority", MsrEvent.Priority.WARNING);
    DoubleSupplier watched = keys.required("when").as(this::source).orElse(() -> 0);
    DoubleSupplier limit = setting(keys, "above", 0);
    keys.required("name")
        .as(name -> cycles.task.event(name, priority, text(keys, "text")))
        .ifPresent(
            alarm ->
                cycles.triggers.add(() -> alarm.set(watched.getAsDouble() > limit.getAsDouble())));
  }

  private DoubleSupplier setting(YamlMapping keys, String key, double usual) {
    return keys.optional(key).flatMap(node -> node.as(this::source)).orElse(() -> usual);
  }

  private DoubleSupplier source(String text) {
    if (!text.startsWith("/")) {
      double number = number(text);
      return () -> number;
    }
    DoubleSupplier source = sources.get(text);
    if (source == null) {
      throw new UsageException(
          "No parameter or earlier signal is named "
              + Texts.quote(text)
              + "."
              + Suggestions.didYouMean(text, sources.keySet()));
    }
    return source;
  }

  private Layout layout(YamlMapping keys) {
    Layout layout =
        keys.optional("type")
            .flatMap(node -> attempt(node, () -> Layouts.of(type(node))))
            .orElse(NumberType.TDBL);
    bytes += layout.size();
    if (bytes > MAX_BYTES) {
      throw new InvalidFileException(
          keys.node().location(),
          "With this, the variables are over the limit of 2 MiB in all. Make some smaller.");
    }
    return layout;
  }

  private static Type type(YamlNode node) {
    if (!node.isMapping()) {
      return node.as(DeviceFile::namedType).orElse(Type.FLOAT64);
    }
    Map<String, Type> members = new LinkedHashMap<>();
    node.entries().forEach(member -> members.put(member.key().text(), type(member.value())));
    return new Type.Struct(members);
  }

  private static Type namedType(String text) {
    List<Type> numbers = Arrays.stream(NumberType.values()).map(NumberType::type).toList();
    Matcher matcher = TYPE.matcher(text);
    String name = matcher.matches() ? matcher.group(1) : "";
    Type type =
        numbers.stream()
            .filter(number -> number.toString().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new UsageException(
                        "%s is not a type. Give one of %s, with [N] for a vector or [ROWS][COLUMNS] for a matrix."
                            .formatted(Texts.quote(text), numbers)));
    for (int group = 3; group >= 2; group--) {
      if (matcher.group(group) != null) {
        type = new Type.Array(type, Integer.parseInt(matcher.group(group)));
      }
    }
    return type;
  }

  /** With all scalars as text, for the type to read. */
  private static Value value(YamlNode node) {
    if (node.isList()) {
      return new Value.Array(node.list().stream().map(DeviceFile::value).toList());
    } else if (!node.isMapping()) {
      return Value.of(node.text());
    }
    Map<String, Value> members = new LinkedHashMap<>();
    node.entries().forEach(member -> members.put(member.key().text(), value(member.value())));
    return new Value.Struct(members);
  }

  private static double rate(String text) {
    double rate = number(text);
    if (!(rate >= 0.001 && rate <= MAX_RATE)) {
      throw new UsageException("Give from 0.001 to " + MAX_RATE + " cycles a second.");
    }
    return rate;
  }

  private static double number(String text) {
    return Value.parse(Type.FLOAT64, text).asDouble();
  }

  private static <E extends Enum<E>> E choice(YamlMapping keys, String key, E usual) {
    List<E> choices = List.of(usual.getDeclaringClass().getEnumConstants());
    return keys.optional(key).map(node -> node.oneOf(choices)).orElse(usual);
  }

  private static String text(YamlMapping keys, String key) {
    return keys.optional(key).map(YamlNode::text).orElse("");
  }

  private static void forEach(YamlMapping keys, String key, Consumer<YamlNode> action) {
    keys.optional(key).ifPresent(list -> list.list().forEach(action));
  }

  /** Notes an objection as a mistake at {@code node}. */
  private static <T> Optional<T> attempt(YamlNode node, Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (UsageException e) {
      node.error(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }
}
