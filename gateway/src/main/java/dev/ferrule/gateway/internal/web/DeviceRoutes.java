package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The routes under {@code /api/devices/NAME}. */
record DeviceRoutes(Backend backend, LiveTraces traces) {
  private static final Duration USUAL_TRACE = Duration.ofSeconds(2);
  private static final Duration LONGEST_TRACE = Duration.ofSeconds(20);

  void points(Context request) {
    FleetDevice device = device(request);
    Bodies.send(request, device.points().stream().map(point -> describe(point, device)).toList());
  }

  void readings(Context request) throws IOException {
    FleetDevice device = device(request);
    Bodies.sendReadings(
        request,
        device.name(),
        visitor -> {
          for (Reading reading : device.readings()) {
            visitor.visit(reading);
          }
        });
  }

  void trace(Context request) {
    FleetDevice device = device(request);
    Duration time = Parameters.get(request, "for", Durations::parse).orElse(USUAL_TRACE);
    if (time.compareTo(LONGEST_TRACE) > 0) {
      throw new UsageException(
          "for is "
              + Durations.format(LONGEST_TRACE)
              + " at most. To go on, ask again with after=NEXT.");
    }
    LiveTraces.Excerpt excerpt =
        traces.listen(
            device,
            Parameters.get(request, "after", text -> Value.parse(Type.INT64, text).asLong()),
            time);
    List<Map<String, String>> lines =
        excerpt.lines().stream()
            .<Map<String, String>>map(
                line -> new TreeMap<>(Map.of("time", Json.time(line.time()), "text", line.text())))
            .toList();
    Bodies.send(
        request,
        new TreeMap<>(
            Map.of("lines", lines, "dropped", excerpt.dropped(), "next", excerpt.next())));
  }

  private FleetDevice device(Context request) {
    return device(backend, request);
  }

  static FleetDevice device(Backend backend, Context request) {
    return device(backend, request.pathParam("device"));
  }

  static FleetDevice device(Backend backend, String name) {
    Fleet fleet = backend.fleet();
    return fleet
        .device(name)
        .orElseThrow(
            () ->
                new HttpError(
                    404,
                    "No device is named "
                        + Texts.quote(name)
                        + "."
                        + Suggestions.didYouMean(
                            name, fleet.devices().stream().map(FleetDevice::name).toList())));
  }

  static Map<String, Object> describe(Point point, FleetDevice device) {
    Map<String, Object> members = new LinkedHashMap<>(Map.of("point", point.name()));
    members.put("type", point.type().toString());
    members.put("unit", point.unit());
    members.put("access", point.access().toString());
    members.put("description", point.description());
    point.limits().min().ifPresent(min -> members.put("min", min));
    point.limits().max().ifPresent(max -> members.put("max", max));
    if (!point.choices().isEmpty()) {
      members.put("choices", point.choices());
    }
    members.put("kind", point.kind().toString());
    members.put("writable", device.isWritable(point));
    return members;
  }
}
