package dev.ferrule.msr.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Sublists;
import dev.ferrule.msr.MsrServerInfo;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The server at the other end of one connection. Its indices mean nothing on any other. */
final class Peer {
  /** The longest command that pdserv is sure to take, although it announces far more. */
  private static final int SAFE_INPUT_LIMIT = 8192;

  private static final int COMMAND_OVERHEAD = 160;
  private static final int CHARACTERS_PER_INDEX = 11;

  final MsrServerInfo info;
  final int inputLimit;

  /** How many watches have each parameter monitored. */
  final Map<Integer, Integer> monitors = new HashMap<>();

  /**
   * Whether the server has no data groups. The greeting does not say; it shows when samples come
   * without one.
   */
  boolean ignoresGroups;

  private final Map<String, Variable> parameters = new LinkedHashMap<>();
  private final Map<String, Variable> signals = new LinkedHashMap<>();

  /** The names that were asked for though the listings lack them. */
  private final Set<String> askedFor = new HashSet<>();

  private int groups;

  Peer(Tag greeting, Tag parameterList, Tag signalList) {
    this.info = info(greeting);
    int announced = greeting.number("recievebufsize");
    this.inputLimit = announced > 0 ? announced : SAFE_INPUT_LIMIT;
    parameterList.children().forEach(tag -> enter(parameters, Variable.of(tag, 0)));
    // A signal may show a lower rate than its task's, but is sampled at the task's all the same.
    Map<String, Double> taskRates = new HashMap<>();
    signalList.children().forEach(tag -> taskRates.merge(tag.text("task"), rate(tag), Math::max));
    taskRates.remove("");
    for (Tag tag : signalList.children()) {
      enter(signals, Variable.of(tag, taskRates.getOrDefault(tag.text("task"), rate(tag))));
    }
  }

  static MsrServerInfo info(Tag greeting) {
    boolean big = greeting.text(greeting.has("endian") ? "endian" : "arch").equalsIgnoreCase("big");
    return new MsrServerInfo(
        greeting.text("host"),
        greeting.text("app"),
        greeting.text("appversion"),
        Arrays.stream(greeting.text("features").split("[,\\s]", -1))
            .filter(feature -> !feature.isEmpty())
            .toList(),
        big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  List<Variable> variables() {
    return Stream.concat(parameters.values().stream(), signals.values().stream())
        .filter(variable -> !askedFor.contains(variable.name()))
        .toList();
  }

  /** The commands that ask for a variable which may be hidden; none if it is known. */
  List<Tag> lookUp(String name) {
    if (find(name).isPresent()) {
      return List.of();
    }
    askedFor.add(name);
    return List.of(
        new Tag("rp").with("name", name).with("hex", 1),
        new Tag("rk").with("name", name).with("hex", 1));
  }

  /** Adds a hidden variable that {@link #lookUp} asked for, if this message describes one. */
  void learnFrom(Tag tag) {
    if (!askedFor.isEmpty()
        && askedFor.contains(tag.text("name"))
        && (tag.is("parameter") || tag.is("channel"))) {
      enter(tag.is("channel") ? signals : parameters, Variable.of(tag, rate(tag)));
    }
  }

  void notFound(String name) {
    askedFor.remove(name);
  }

  /** Where a parameter and a signal share a name, it means the parameter. */
  Optional<Variable> find(String name) {
    return Optional.ofNullable(parameters.get(name)).or(() -> signal(name));
  }

  Optional<Variable> signal(String name) {
    return Optional.ofNullable(signals.get(name));
  }

  /** Those of the signals that it has. */
  List<Variable> signals(Collection<String> names) {
    return names.stream().flatMap(name -> signal(name).stream()).toList();
  }

  static DeviceException noSuchVariable(String name) {
    return new DeviceException(
        Quality.REJECTED, "The server has no " + Texts.quote(name) + " now. Browse it again.");
  }

  /** Whether a message gives a listed variable another index than the listing did. */
  boolean isContradictedBy(Tag tag) {
    Map<String, Variable> listed =
        tag.is("parameter") ? parameters : tag.is("channel") ? signals : Map.of();
    Variable known = listed.get(tag.text("name"));
    return known != null && !known.isShownBy(tag);
  }

  /** A data group that this connection has not used. */
  int newGroup() {
    return ++groups;
  }

  /** The variables' indices as lists, each short enough for one command. */
  List<String> indexLists(List<Variable> variables) {
    int room = Math.min(inputLimit, SAFE_INPUT_LIMIT) - COMMAND_OVERHEAD;
    return Sublists.of(variables, Math.max(1, room / CHARACTERS_PER_INDEX)).stream()
        .map(
            batch ->
                batch.stream()
                    .map(variable -> String.valueOf(variable.index()))
                    .collect(Collectors.joining(",")))
        .toList();
  }

  private static void enter(Map<String, Variable> table, Variable variable) {
    if (variable.index() >= 0 && !variable.name().isEmpty()) {
      table.putIfAbsent(variable.name(), variable);
    }
  }

  private static double rate(Tag tag) {
    try {
      double rate = Double.parseDouble(tag.text("hz"));
      return Double.isFinite(rate) ? Math.max(0, rate) : 0;
    } catch (NumberFormatException e) {
      return 0;
    }
  }
}
