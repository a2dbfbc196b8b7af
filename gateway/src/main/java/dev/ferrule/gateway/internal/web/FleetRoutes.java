package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Statistics;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.DeviceState;
import dev.ferrule.fleet.internal.Diagnostics;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.PlannedDevice;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The list of devices, and how well each of them answers. */
record FleetRoutes(Backend backend, Loop loop, Search.Recent searches, FaultHistory faults) {
  private static final List<DeviceState> WORST_FIRST =
      List.of(DeviceState.UNREACHABLE, DeviceState.DEGRADED, DeviceState.STARTING, DeviceState.OK);
  private static final int BUSIEST = 5;

  private record Share(String name, double share) {}

  void devices(Context request) throws IOException {
    List<FleetDevice> found =
        backend.fleet().devices().stream().filter(searches.of(request)::finds).toList();
    List<FleetDevice> devices =
        Paging.cut(request, Paging.order(request, found, FleetDevice::state, WORST_FIRST));
    List<Optional<Diagnostics>> diagnostics =
        loop.await(Futures.all(devices.stream().map(FleetDevice::diagnostics).toList()));
    Map<String, Double> busy = backend.fleet().busyByLine();
    Bodies.sendEach(
        request,
        IntStream.range(0, devices.size())
            .mapToObj(i -> describe(devices.get(i), diagnostics.get(i), busy)));
  }

  void diagnostics(Context request) {
    FleetDevice device = DeviceRoutes.device(backend, request);
    Optional<Diagnostics> diagnostics = loop.await(device.diagnostics());
    Map<String, Object> members = describe(device, diagnostics, backend.fleet().busyByLine());
    if (diagnostics.isPresent()) {
      Statistics traffic = diagnostics.get().statistics();
      if (traffic.answers() > 0) {
        members.put("replySeconds", traffic.answerTime().toNanos() / 1e9 / traffic.answers());
      }
      members.put("minutes", faults.minutes(device, traffic));
    }
    device.plan().ifPresent(plan -> describeLine(plan.line(), members));
    Bodies.send(request, members);
  }

  private void describeLine(String line, Map<String, Object> members) {
    List<Share> shares =
        backend.fleet().devices().stream()
            .filter(other -> other.plan().map(PlannedDevice::line).equals(Optional.of(line)))
            .map(other -> new Share(other.name(), other.lineShare()))
            .sorted(Comparator.comparingDouble(Share::share).reversed())
            .toList();
    members.put("lineDevices", shares.size());
    members.put(
        "busiest",
        shares.stream()
            .limit(BUSIEST)
            .map(other -> Map.of("name", other.name, "lineShare", rounded(other.share)))
            .toList());
  }

  private static Map<String, Object> describe(
      FleetDevice device, Optional<Diagnostics> diagnostics, Map<String, Double> busy) {
    Map<String, Object> members = new LinkedHashMap<>(Map.of("name", device.name()));
    members.put("uri", device.uri());
    members.put("state", device.state().toString());
    members.put("points", device.points().size());
    members.put("revision", device.revision());
    members.put("missedCycles", device.missedCycles());
    device
        .lastTrouble()
        .ifPresent(
            trouble -> {
              members.put("lastError", trouble.message());
              members.put("lastErrorTime", Json.time(trouble.time()));
            });
    diagnostics.ifPresent(
        known -> {
          Statistics traffic = known.statistics();
          members.put("requests", traffic.requests());
          members.put("errors", traffic.failures());
          members.put("timeouts", traffic.timeouts());
          members.put("retries", traffic.retries());
          members.put("garbled", traffic.garbledReplies());
          members.put("late", traffic.lateReplies());
          members.put("connects", traffic.connects());
          members.put("missedKeepAlives", known.missedKeepAlives());
        });
    device
        .plan()
        .ifPresent(
            plan -> {
              members.put("line", plan.line());
              members.put("lineBusy", rounded(busy.getOrDefault(plan.line(), 0.0)));
              members.put("lineShare", rounded(device.lineShare()));
            });
    return members;
  }

  private static double rounded(double share) {
    return Math.round(1000 * share) / 1000.0;
  }
}
