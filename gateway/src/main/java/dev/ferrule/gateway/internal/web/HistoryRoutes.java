package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.history.internal.History;
import dev.ferrule.history.internal.Period;
import dev.ferrule.history.internal.Summary;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The routes to a point's past: its readings and its summaries. */
record HistoryRoutes(Backend backend) {
  private static final int MAX_BUCKETS = 10_000;

  void readings(Context request) throws IOException {
    String device = device(request);
    String point = point(request);
    Optional<Instant> since = Parameters.time(request, "from");
    Optional<Instant> until = Parameters.time(request, "to");
    int buckets = buckets(request, since.isPresent() && until.isPresent());
    Instant from = since.orElse(Instant.MIN);
    Instant to = until.orElse(Instant.MAX);
    String unit = request.queryParam("unit");
    History history = backend.history();
    Optional<Reading> edge =
        Parameters.flag(request, "edges") && since.isPresent()
            ? history.lastBefore(device, point, from)
            : Optional.empty();
    List<Instant> stops =
        Parameters.flag(request, "gaps")
            ? history.stops(device, edge.map(Reading::time).orElse(from), to)
            : List.of();
    Bodies.sendReadings(
        request,
        device,
        target -> {
          Gaps gaps =
              new Gaps(
                  stops,
                  reading -> {
                    if (unit == null || unit.equals(reading.point().unit())) {
                      target.visit(reading);
                    }
                  });
          if (edge.isPresent()) {
            gaps.visit(edge.get());
          }
          if (buckets == 0) {
            history.read(device, point, from, to, gaps);
          } else {
            Downsampler downsampler =
                new Downsampler(from, to, buckets, Parameters.flag(request, "ends"), gaps);
            history.outline(device, point, from, to, downsampler.width(), downsampler);
            downsampler.finishBucket();
          }
          gaps.markBefore(Instant.MAX);
        });
  }

  void summary(Context request) throws IOException {
    String device = device(request);
    String point = point(request);
    Period period =
        Parameters.get(request, "every", Period::parse)
            .orElseThrow(() -> new UsageException("Say how often: every=15m, 1h, 1d or 1mo."));
    ZoneId zone = Parameters.zone(request);
    Instant from = Parameters.time(request, "from").orElse(Instant.MIN);
    Instant to = Parameters.time(request, "to").orElse(Instant.MAX);
    List<Summary> summaries = backend.history().summarize(device, point, from, to, period, zone);
    boolean named = Parameters.flag(request, "named");
    List<String> columns = new ArrayList<>(named ? List.of("device", "point") : List.of());
    columns.addAll(Summary.COLUMNS);
    Bodies.sendRows(
        request,
        columns,
        summaries,
        summary -> {
          List<@Nullable Value> cells = new ArrayList<>(summary.cells(zone));
          cells.addAll(0, named ? List.of(Value.of(device), Value.of(point)) : List.of());
          return cells;
        });
  }

  /** One that has been removed or renamed still has its history. */
  private String device(Context request) {
    String name = request.pathParam("device");
    return backend.fleet().device(name).isPresent() || backend.history().points().containsKey(name)
        ? name
        : DeviceRoutes.device(backend, request).name();
  }

  private static String point(Context request) {
    String point = request.queryParam("point");
    if (point == null) {
      throw new UsageException("Say which point, as in ?point=grid/Power.");
    }
    return point;
  }

  /** 0 if all readings are wanted. */
  private static int buckets(Context request, boolean hasRange) {
    String buckets = request.queryParam("buckets");
    if (buckets == null) {
      return 0;
    } else if (!buckets.matches("[1-9]\\d{0,4}")
        || Integer.parseInt(buckets) > MAX_BUCKETS
        || !hasRange) {
      throw new UsageException(
          "buckets is a number from 1 to " + MAX_BUCKETS + ", and needs from and to.");
    }
    return Integer.parseInt(buckets);
  }
}
