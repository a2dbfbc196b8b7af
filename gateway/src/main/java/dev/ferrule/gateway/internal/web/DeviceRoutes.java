package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.fleet.internal.Member;
import dev.ferrule.gateway.internal.store.Stored;
import dev.ferrule.gateway.internal.write.WriteDesk;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The routes under {@code /api/devices/NAME}. */
record DeviceRoutes(Parts parts) {
  private static final int MAX_BUCKETS = 10_000;

  void points(Context request) {
    Member device = device(request);
    Bodies.send(
        request, device.latest().points().stream().map(point -> describe(point, device)).toList());
  }

  void readings(Context request) throws IOException {
    Member device = device(request);
    Bodies.sendReadings(
        request,
        visitor -> {
          for (Reading reading : device.latest().readings()) {
            visitor.visit(Stored.of(device.name(), reading));
          }
        });
  }

  void history(Context request) throws IOException {
    String device = device(request).name();
    String point = request.queryParam("point");
    if (point == null) {
      throw new UsageException("Say which point, as in ?point=grid/Power.");
    }
    Instant from = time(request, "from").orElse(Instant.MIN);
    Instant to = time(request, "to").orElse(Instant.MAX);
    String buckets = request.queryParam("buckets");
    if (buckets == null) {
      Bodies.sendReadings(
          request, visitor -> parts.store().history(device, point, from, to, visitor));
      return;
    } else if (!buckets.matches("[1-9]\\d{0,4}")
        || Integer.parseInt(buckets) > MAX_BUCKETS
        || from.equals(Instant.MIN)
        || to.equals(Instant.MAX)) {
      throw new UsageException(
          "buckets is a number from 1 to " + MAX_BUCKETS + ", and needs from and to.");
    }
    Bodies.sendReadings(
        request,
        visitor -> {
          Thinning thinning =
              new Thinning(
                  from, Duration.between(from, to).dividedBy(Integer.parseInt(buckets)), visitor);
          parts.store().history(device, point, from, to, thinning);
          thinning.finishBucket();
        });
  }

  void write(Context request) throws IOException {
    Member device = device(request);
    List<Value> posted = Bodies.posted(request, "point", "value");
    WriteDesk.Answer answer =
        parts
            .writes()
            .write(device, posted.get(0).toString(), posted.get(1), "HTTP " + request.ip())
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

  private Member device(Context request) {
    String name = request.pathParam("device");
    return parts
        .fleet()
        .member(name)
        .orElseThrow(
            () ->
                new Refusal(
                    404,
                    "No device is named "
                        + Texts.quote(name)
                        + "."
                        + Suggestions.didYouMean(
                            name, parts.fleet().members().stream().map(Member::name).toList())));
  }

  private static Optional<Instant> time(Context request, String parameter) {
    // A plus sign that was not escaped arrives as a space.
    return Optional.ofNullable(request.queryParam(parameter))
        .filter(text -> !text.isEmpty())
        .map(text -> Instant.from(Value.parse(Type.Time.INSTANT, text.replace(' ', '+')).asTime()));
  }

  private static Map<String, Object> describe(Point point, Member device) {
    Map<String, Object> members = new LinkedHashMap<>(Map.of("point", point.name()));
    members.put("type", point.type().toString());
    members.put("unit", point.unit());
    members.put("access", point.access().toString());
    members.put("description", point.description());
    members.put("writable", device.mayWrite(point));
    return members;
  }
}
