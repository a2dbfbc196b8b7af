package dev.ferrule.gateway.internal.web;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.WriteAnswer;
import dev.ferrule.fleet.internal.WriteService;
import dev.ferrule.text.internal.Texts;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Carries out a posted write. One with an {@code id} is carried out once: a browser posts again,
 * unasked, if a connection that it had used before is cut without an answer.
 */
final class WriteRoute {
  private static final int MAX_ID_LENGTH = 128;
  private static final int MAX_IDS = 1000;
  private static final int MAX_LENGTH_WITH_ID = 8192;

  private record Earlier(String request, CompletableFuture<WriteAnswer> answer) {}

  private final Backend backend;
  private final Map<String, Earlier> byId = new LeastRecentlyUsed<>(MAX_IDS);

  WriteRoute(Backend backend) {
    this.backend = backend;
  }

  void write(Context request) {
    FleetDevice device = DeviceRoutes.device(backend, request);
    Map<String, Value> posted =
        Bodies.posted(request, List.of("point", "value"), List.of("unit", "id"));
    Value unit = posted.get("unit");
    Value id = posted.get("id");
    String point = requireNonNull(posted.get("point")).toString();
    Value value = requireNonNull(posted.get("value"));
    Supplier<CompletableFuture<WriteAnswer>> write =
        () ->
            backend
                .writes()
                .write(
                    device,
                    point,
                    value,
                    unit == null ? null : unit.toString(),
                    "HTTP " + request.ip(),
                    WriteService.LONGEST_WAIT);
    WriteAnswer answer =
        (id == null
                ? write.get()
                : once(
                    id.toString(),
                    Json.toJson(Value.from(List.of(device.name(), point, value))),
                    write))
            .join();
    int status =
        switch (answer.verdict()) {
          case WRITTEN -> 200;
          case INVALID -> 400;
          case FORBIDDEN -> 403;
          // Not 502 or 504, which proxies and clients take as a cue to send it again.
          case FAILED -> 409;
        };
    Bodies.sendJson(request.status(status), answer.toJson());
  }

  private synchronized CompletableFuture<WriteAnswer> once(
      String id, String request, Supplier<CompletableFuture<WriteAnswer>> write) {
    if (id.length() > MAX_ID_LENGTH || request.length() > MAX_LENGTH_WITH_ID) {
      throw new UsageException(
          "An id may have %s characters, and its write %s."
              .formatted(MAX_ID_LENGTH, MAX_LENGTH_WITH_ID));
    }
    Earlier earlier = byId.computeIfAbsent(id, any -> new Earlier(request, write.get()));
    if (!earlier.request.equals(request)) {
      throw new UsageException(
          "The id " + Texts.quote(id) + " was used for another write. Give each its own.");
    }
    return earlier.answer;
  }
}
