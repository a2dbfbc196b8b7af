package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.Member;
import dev.ferrule.gateway.internal.store.Store;
import io.javalin.http.Context;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The health of the gateway and of each device. */
record Status(Parts parts) {
  /**
   * Only a history that cannot be stored fails the check: a restart would mend no device or broker.
   */
  void health(Context request) {
    Map<String, Long> states =
        parts.fleet().members().stream()
            .collect(
                Collectors.groupingBy(
                    device -> device.latest().state().toString(),
                    TreeMap::new,
                    Collectors.counting()));
    Store store = parts.store();
    boolean storing = store.trouble().isEmpty();
    boolean allWell =
        Set.of("ok", "starting").containsAll(states.keySet())
            && parts.publisher().map(mqtt -> mqtt.trouble().isEmpty()).orElse(true);
    Map<String, Object> health = new LinkedHashMap<>();
    health.put("status", storing ? (allWell ? "ok" : "degraded") : "failing");
    health.put("time", Json.time(Instant.now().truncatedTo(ChronoUnit.MILLIS)));
    health.put("devices", states);
    health.put(
        "history",
        withError(Map.of("stored", store.stored(), "dropped", store.dropped()), store.trouble()));
    parts
        .publisher()
        .ifPresent(
            mqtt ->
                health.put(
                    "mqtt",
                    withError(
                        Map.of(
                            "connected",
                            mqtt.isConnected(),
                            "waiting",
                            store.outbox().waiting(),
                            "dropped",
                            store.outbox().dropped()),
                        mqtt.trouble())));
    Bodies.send(request.status(storing ? 200 : 503), health);
  }

  void devices(Context request) {
    Bodies.send(request, parts.fleet().members().stream().map(Status::describe).toList());
  }

  private static Map<String, Object> describe(Member device) {
    Map<String, Object> members = new LinkedHashMap<>(Map.of("name", device.name()));
    members.put("uri", device.uri());
    members.put("state", device.latest().state().toString());
    members.put("points", device.latest().points().size());
    members.put("missedCycles", device.missedCycles());
    device
        .latest()
        .lastTrouble()
        .ifPresent(
            trouble -> {
              members.put("lastError", trouble.message());
              members.put("lastErrorTime", Json.time(trouble.time()));
            });
    return members;
  }

  private static Map<String, Object> withError(Map<String, Object> facts, String error) {
    Map<String, Object> members = new TreeMap<>(facts);
    if (!error.isEmpty()) {
      members.put("error", error);
    }
    return members;
  }
}
