package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.AlarmChange;
import dev.ferrule.fleet.internal.Rule;
import dev.ferrule.history.internal.History;
import dev.ferrule.output.internal.OutputStatus;
import dev.ferrule.text.InvalidFileException;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The routes about the gateway as a whole. */
record StatusRoutes(Backend backend, Loop loop) {

  /**
   * Only a history that cannot be stored fails the check. Supervisors restart on a failed check,
   * and that would not mend a device or a broker.
   */
  void health(Context request) {
    Map<String, Long> states =
        backend.fleet().devices().stream()
            .collect(
                Collectors.groupingBy(
                    device -> device.state().toString(), TreeMap::new, Collectors.counting()));
    History.Status history = backend.history().status();
    Map<String, OutputStatus> outputs = backend.outputs();
    Optional<History.Status> alarmHistory = backend.alarmHistory();
    List<History.Status> histories =
        Stream.concat(Stream.of(history), alarmHistory.stream()).toList();
    boolean storing = histories.stream().allMatch(each -> each.trouble().isEmpty());
    boolean allWell =
        Set.of("ok", "starting").containsAll(states.keySet())
            && histories.stream().allMatch(each -> each.warning().isEmpty())
            && outputs.values().stream().allMatch(output -> output.trouble().isEmpty());

    Map<String, Object> health = new LinkedHashMap<>();
    health.put("status", storing ? (allWell ? "ok" : "degraded") : "failing");
    health.put("time", Json.time(loop.now()));
    health.put("devices", states);
    health.put("alarms", countAlarms());
    health.put("history", describe(history));
    alarmHistory.ifPresent(status -> health.put("alarmHistory", describe(status)));
    Map<String, Object> described = new LinkedHashMap<>();
    outputs.forEach((name, output) -> described.put(name, describe(output)));
    // An output with no name of its own also stands under its key, where checks look for it.
    described.forEach(
        (name, output) -> {
          if (!name.contains("/")) {
            health.putIfAbsent(name, output);
          }
        });
    health.put("outputs", described);
    Bodies.send(request.status(storing ? 200 : 503), health);
  }

  void alarms(Context request) throws IOException {
    List<Rule.Alarm> alarms = backend.fleet().alarms();
    List<Rule.Alarm> ordered =
        Paging.order(
            request, alarms, alarm -> state(reading(alarm)), List.of("set", "unknown", "clear"));
    Bodies.sendEach(request, Paging.cut(request, ordered).stream().map(this::describe));
  }

  void reload(Context request) {
    try {
      Bodies.send(request, backend.reload().describe());
    } catch (InvalidFileException e) {
      List<String> mistakes = Reload.mistakesOf(e);
      Bodies.send(
          request.status(400),
          new TreeMap<>(
              Map.of(
                  "error",
                  "Nothing has changed. " + String.join("\n", mistakes),
                  "mistakes",
                  mistakes)));
    }
  }

  private Map<String, Object> describe(Rule.Alarm alarm) {
    Optional<Reading> reading = reading(alarm);
    Optional<AlarmChange> change = backend.fleet().lastChange(alarm.point());
    Map<String, Object> members = new LinkedHashMap<>(Map.of("name", alarm.point()));
    members.put("description", alarm.description());
    members.put("when", alarm.watchesDevices() ? "unreachable: " + alarm.when() : alarm.when());
    members.put("state", state(reading));
    reading.filter(known -> !known.isGood()).ifPresent(bad -> members.put("error", bad.reason()));
    change.ifPresent(
        last -> {
          Map<String, Object> details = new LinkedHashMap<>(Map.of("time", Json.time(last.time())));
          details.putAll(last.toReading().value().asStruct());
          members.put("lastChange", details);
        });
    return members;
  }

  private Map<String, Long> countAlarms() {
    return backend.fleet().alarms().stream()
        .collect(
            Collectors.groupingBy(
                alarm -> state(reading(alarm)), TreeMap::new, Collectors.counting()));
  }

  private Optional<Reading> reading(Rule.Alarm alarm) {
    return backend.fleet().device(alarm.device()).flatMap(device -> device.reading(alarm.point()));
  }

  private static String state(Optional<Reading> alarm) {
    return alarm
        .filter(Reading::isGood)
        .map(good -> good.value().asBoolean() ? "set" : "clear")
        .orElse("unknown");
  }

  private static Map<String, Object> describe(History.Status history) {
    Map<String, Object> facts = history.extent().describe();
    facts.put("stored", history.stored());
    facts.put("dropped", history.dropped());
    if (!history.warning().isEmpty()) {
      facts.put("warning", history.warning());
    }
    return withError(facts, history.trouble());
  }

  private static Map<String, Object> describe(OutputStatus output) {
    return withError(
        Map.of(
            "connected",
            output.connected(),
            "sent",
            output.sent(),
            "waiting",
            output.waiting(),
            "dropped",
            output.dropped()),
        output.trouble());
  }

  private static Map<String, Object> withError(Map<String, Object> facts, String error) {
    Map<String, Object> members = new TreeMap<>(facts);
    if (!error.isEmpty()) {
      members.put("error", error);
    }
    return members;
  }
}
