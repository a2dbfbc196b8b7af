package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.fleet.internal.Latest;
import dev.ferrule.fleet.internal.Member;
import dev.ferrule.gateway.internal.store.Store;
import io.javalin.http.Context;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.prometheus.metrics.model.snapshots.SummarySnapshot;
import io.prometheus.metrics.model.snapshots.SummarySnapshot.SummaryDataPointSnapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Prometheus metrics, made afresh for each scrape so that nothing stale is left in them. */
record Metrics(Parts parts) {
  private record Sample(Labels labels, Member device, Statistics statistics) {}

  /** Sends each metric as it comes: those of a large fleet would not fit the heap together. */
  private record Page(OutputStream out) {
    void add(MetricSnapshot metric) throws IOException {
      PrometheusTextFormatWriter.create().write(out, MetricSnapshots.of(metric));
    }
  }

  void serve(Context request) throws IOException {
    List<Sample> devices =
        Futures.join(Futures.all(parts.fleet().members().stream().map(Metrics::sample).toList()));
    Store store = parts.store();
    Page metrics =
        new Page(request.contentType(PrometheusTextFormatWriter.CONTENT_TYPE).outputStream());
    metrics.add(values(devices));
    metrics.add(
        gauge(
            "device_up",
            "Whether the device answers",
            each(devices, sample -> isUp(sample.device) ? 1 : 0)));
    metrics.add(
        counter(
            "requests",
            "Requests sent, repeats included",
            each(devices, sample -> sample.statistics.requests())));
    metrics.add(
        counter(
            "writes",
            "Requests sent that change the device",
            each(devices, sample -> sample.statistics.writes())));
    metrics.add(
        counter(
            "request_errors",
            "Requests that failed for good",
            each(devices, sample -> sample.statistics.failures())));
    metrics.add(
        counter(
            "request_timeouts",
            "Requests not answered in time",
            each(devices, sample -> sample.statistics.timeouts())));
    metrics.add(
        counter(
            "connects", "Connections made", each(devices, sample -> sample.statistics.connects())));
    metrics.add(
        counter(
            "missed_cycles",
            "Polls and updates left out",
            each(devices, sample -> sample.device.missedCycles())));
    metrics.add(latency(devices));
    metrics.add(
        gauge(
            "history_up",
            "Whether readings can be stored",
            only(store.trouble().isEmpty() ? 1 : 0)));
    metrics.add(counter("history_stored", "Readings stored", only(store.stored())));
    metrics.add(
        counter(
            "history_dropped", "Readings lost before they could be stored", only(store.dropped())));
    if (parts.publisher().isPresent()) {
      metrics.add(
          gauge(
              "mqtt_up",
              "Whether the broker is connected",
              only(parts.publisher().get().isConnected() ? 1 : 0)));
      metrics.add(gauge("mqtt_waiting", "Readings in the outbox", only(store.outbox().waiting())));
      metrics.add(
          counter(
              "mqtt_dropped",
              "Readings that will never be published",
              only(store.outbox().dropped())));
    }
  }

  private static CompletableFuture<Sample> sample(Member device) {
    Labels labels = Labels.of("device", device.name());
    return device.statisticsAsync().thenApply(statistics -> new Sample(labels, device, statistics));
  }

  private static MetricSnapshot values(List<Sample> devices) {
    Map<Labels, Number> values = new HashMap<>();
    for (Sample sample : devices) {
      for (Reading reading : sample.device.latest().readings()) {
        Value value = reading.isGood() ? reading.value() : null;
        Labels labels =
            sample.labels.merge(
                Labels.of("point", reading.point().name(), "unit", reading.point().unit()));
        if (value instanceof Value.Bool flag) {
          values.put(labels, flag.value() ? 1 : 0);
        } else if (value instanceof Value.Int || value instanceof Value.Real) {
          // Through its digits, so that a float shows as 230.4 here too.
          values.put(labels, Double.valueOf(value.toString()));
        }
      }
    }
    return gauge(
        "value", "The latest value of a number or boolean; absent unless it is good", values);
  }

  private static MetricSnapshot latency(List<Sample> devices) {
    SummarySnapshot.Builder summary =
        SummarySnapshot.builder()
            .name("ferrule_request_duration_seconds")
            .help("The time from request to answer");
    devices.forEach(
        sample ->
            summary.dataPoint(
                SummaryDataPointSnapshot.builder()
                    .labels(sample.labels)
                    .count(sample.statistics.answers())
                    .sum(sample.statistics.answerTime().toNanos() / 1e9)
                    .build()));
    return summary.build();
  }

  private static MetricSnapshot gauge(String name, String help, Map<Labels, Number> values) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name("ferrule_" + name).help(help);
    values.forEach(
        (labels, value) ->
            gauge.dataPoint(
                GaugeDataPointSnapshot.builder()
                    .labels(labels)
                    .value(value.doubleValue())
                    .build()));
    return gauge.build();
  }

  private static MetricSnapshot counter(String name, String help, Map<Labels, Number> values) {
    CounterSnapshot.Builder counter = CounterSnapshot.builder().name("ferrule_" + name).help(help);
    values.forEach(
        (labels, value) ->
            counter.dataPoint(
                CounterDataPointSnapshot.builder()
                    .labels(labels)
                    .value(value.doubleValue())
                    .build()));
    return counter.build();
  }

  private static Map<Labels, Number> each(List<Sample> devices, Function<Sample, Number> figure) {
    return devices.stream().collect(Collectors.toMap(Sample::labels, figure));
  }

  private static Map<Labels, Number> only(Number figure) {
    return Map.of(Labels.EMPTY, figure);
  }

  private static boolean isUp(Member device) {
    Latest.State state = device.latest().state();
    return state == Latest.State.OK || state == Latest.State.DEGRADED;
  }
}
