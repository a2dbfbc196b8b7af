package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.fleet.internal.DeviceState;
import dev.ferrule.fleet.internal.Diagnostics;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.history.internal.History;
import dev.ferrule.output.internal.OutputStatus;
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
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Prometheus metrics, made afresh for each scrape so that nothing stale is left in them. */
record Metrics(Backend backend, Loop loop) {

  private record TrafficCounter(String name, String help, Function<Statistics, Number> figure) {}

  private static final List<TrafficCounter> TRAFFIC =
      List.of(
          new TrafficCounter("requests", "Requests sent, repeats included", Statistics::requests),
          new TrafficCounter("writes", "Requests sent that change the device", Statistics::writes),
          new TrafficCounter(
              "request_errors", "Requests that failed for good", Statistics::failures),
          new TrafficCounter(
              "request_timeouts", "Requests not answered in time", Statistics::timeouts),
          new TrafficCounter("request_retries", "Reads that were sent again", Statistics::retries),
          new TrafficCounter(
              "replies_garbled",
              "Replies that were damaged or did not fit their request",
              Statistics::garbledReplies),
          new TrafficCounter(
              "replies_late",
              "Replies that came after their request was given up",
              Statistics::lateReplies),
          new TrafficCounter("connects", "Connections made", Statistics::connects),
          new TrafficCounter(
              "line_busy_seconds",
              "How long the device's requests held its line",
              traffic -> traffic.lineTime().toNanos() / 1e9));

  /** Sends each metric as it comes: those of a large fleet would not fit the heap together. */
  private record Page(OutputStream out) {
    void add(MetricSnapshot metric) throws IOException {
      PrometheusTextFormatWriter.create().write(out, MetricSnapshots.of(metric));
    }
  }

  void serve(Context request) throws IOException {
    List<FleetDevice> devices = backend.fleet().devices();
    Page page = new Page(Bodies.stream(request, PrometheusTextFormatWriter.CONTENT_TYPE));
    page.add(values(devices));
    addDevices(page, devices.stream().collect(Collectors.toMap(Metrics::labels, device -> device)));
    addTraffic(page, diagnostics(devices));
    addHistory(page, backend.history().status());
    addOutputs(page, backend.outputs());
  }

  private void addDevices(Page page, Map<Labels, FleetDevice> devices) throws IOException {
    page.add(
        gauge(
            "device_up",
            "Whether the device answers",
            each(devices, device -> device.isUp() ? 1 : 0)));
    page.add(
        gauge(
            "device_degraded",
            "Whether some point fails, or many replies do",
            each(devices, device -> device.state() == DeviceState.DEGRADED ? 1 : 0)));
    page.add(
        counter(
            "missed_cycles",
            "Polls and updates left out",
            each(devices, FleetDevice::missedCycles)));
    Map<String, Double> busyByLine = backend.fleet().busyByLine();
    Map<Labels, Number> busy = new HashMap<>();
    devices.forEach(
        (labels, device) ->
            device
                .plan()
                .ifPresent(
                    plan ->
                        busy.put(
                            labels.add("line", plan.line()),
                            busyByLine.getOrDefault(plan.line(), 0.0))));
    page.add(
        gauge(
            "line_busy_ratio",
            "How much of its time the device's line has lately spent on requests",
            busy));
  }

  private static void addTraffic(Page page, Map<Labels, Diagnostics> devices) throws IOException {
    for (TrafficCounter counter : TRAFFIC) {
      page.add(
          counter(
              counter.name,
              counter.help,
              each(devices, device -> counter.figure.apply(device.statistics()))));
    }
    page.add(
        counter(
            "missed_keep_alives",
            "Keep-alive writes that failed or were left out",
            each(devices, Diagnostics::missedKeepAlives)));
    page.add(latency(devices));
  }

  private static void addHistory(Page page, History.Status history) throws IOException {
    page.add(
        gauge(
            "history_up",
            "Whether readings can be stored",
            only(history.trouble().isEmpty() ? 1 : 0)));
    page.add(counter("history_stored", "Readings stored", only(history.stored())));
    page.add(
        counter(
            "history_dropped",
            "Readings lost before they could be stored",
            only(history.dropped())));
    page.add(
        gauge(
            "history_warning",
            "Whether /healthz has a warning about the history",
            only(history.warning().isEmpty() ? 0 : 1)));
    page.add(gauge("history_bytes", "The size of its files", only(history.extent().bytes())));
  }

  /** An output with no name of its own also has metrics that are named after its key. */
  private static void addOutputs(Page page, Map<String, OutputStatus> outputs) throws IOException {
    Map<Labels, OutputStatus> all = new HashMap<>();
    for (Map.Entry<String, OutputStatus> output : outputs.entrySet()) {
      all.put(Labels.of("output", output.getKey()), output.getValue());
      if (!output.getKey().contains("/")) {
        addOutputs(page, output.getKey(), Map.of(Labels.EMPTY, output.getValue()));
      }
    }
    addOutputs(page, "output", all);
  }

  private static void addOutputs(Page page, String prefix, Map<Labels, OutputStatus> outputs)
      throws IOException {
    page.add(
        gauge(
            prefix + "_up",
            "Whether the output is connected",
            each(outputs, output -> output.connected() ? 1 : 0)));
    page.add(
        gauge(
            prefix + "_waiting",
            "Readings that wait for the output",
            each(outputs, OutputStatus::waiting)));
    page.add(
        counter(prefix + "_sent", "Readings that were taken", each(outputs, OutputStatus::sent)));
    page.add(
        counter(
            prefix + "_dropped",
            "Readings that will never be sent",
            each(outputs, OutputStatus::dropped)));
  }

  private Map<Labels, Diagnostics> diagnostics(List<FleetDevice> devices) {
    List<Optional<Diagnostics>> all =
        loop.await(Futures.all(devices.stream().map(FleetDevice::diagnostics).toList()));
    Map<Labels, Diagnostics> byDevice = new HashMap<>();
    for (int i = 0; i < devices.size(); i++) {
      Labels labels = labels(devices.get(i));
      all.get(i).ifPresent(diagnostics -> byDevice.put(labels, diagnostics));
    }
    return byDevice;
  }

  private static Labels labels(FleetDevice device) {
    return Labels.of("device", device.name());
  }

  private static MetricSnapshot values(List<FleetDevice> devices) {
    Map<Labels, Number> values = new HashMap<>();
    for (FleetDevice device : devices) {
      for (Reading reading : device.readings()) {
        Value value = reading.isGood() ? reading.value() : null;
        Labels labels =
            Labels.of(
                "device",
                device.name(),
                "point",
                reading.point().name(),
                "unit",
                reading.point().unit());
        if (value instanceof Value.Bool flag) {
          values.put(labels, flag.value() ? 1 : 0);
        } else if (value instanceof Value.Int || value instanceof Value.Real) {
          // Converted by way of its text, or the float 230.4 would show as 230.39999389648438.
          values.put(labels, Double.valueOf(value.toString()));
        }
      }
    }
    return gauge(
        "value", "The latest value of a number or boolean; absent unless it is good", values);
  }

  private static MetricSnapshot latency(Map<Labels, Diagnostics> devices) {
    SummarySnapshot.Builder summary =
        SummarySnapshot.builder()
            .name("ferrule_request_duration_seconds")
            .help("The time from request to answer");
    devices.forEach(
        (labels, device) ->
            summary.dataPoint(
                SummaryDataPointSnapshot.builder()
                    .labels(labels)
                    .count(device.statistics().answers())
                    .sum(device.statistics().answerTime().toNanos() / 1e9)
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

  private static <T> Map<Labels, Number> each(Map<Labels, T> subjects, Function<T, Number> figure) {
    return subjects.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, subject -> figure.apply(subject.getValue())));
  }

  private static Map<Labels, Number> only(Number figure) {
    return Map.of(Labels.EMPTY, figure);
  }
}
