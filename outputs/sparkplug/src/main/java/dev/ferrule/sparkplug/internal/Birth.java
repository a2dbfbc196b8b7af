package dev.ferrule.sparkplug.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.fleet.internal.FleetDevice;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.jspecify.annotations.Nullable;

/** What one DBIRTH has declared. Data must keep to it, or else needs a new one. */
final class Birth {
  /** A reading is stamped when it is asked for, which may be this long before it is known. */
  private static final Duration SLOWEST_READING = Duration.ofSeconds(30);

  /** One metric, and what the host knows of it. */
  static final class Metric {
    final Point point;
    final DataType type;
    final long alias;

    /** Readings up to then are older than what the host has. */
    private Instant historyEnds;

    private boolean wasGood;
    private boolean suitsOldReadings;

    Metric(Point point, DataType type, long alias, Instant historyEnds, boolean wasGood) {
      this.point = point;
      this.type = type;
      this.alias = alias;
      this.historyEnds = historyEnds;
      this.wasGood = wasGood;
    }
  }

  private final Map<String, Metric> byName = new LinkedHashMap<>();
  private final Payload.Builder payload = Payload.newBuilder();
  private final long revision;

  /**
   * @param device nothing for one that is gone, but still has readings waiting
   * @param waiting readings that it must be able to carry, though their points are gone or changed
   */
  Birth(
      Optional<FleetDevice> device,
      Collection<Reading> waiting,
      Predicate<Point> writable,
      ToLongFunction<String> aliases,
      Instant now) {
    revision = device.map(FleetDevice::revision).orElse(-1L);
    Map<String, Point> points = new LinkedHashMap<>();
    device.ifPresent(found -> found.points().forEach(point -> points.put(point.name(), point)));
    Map<String, Reading> samples = new HashMap<>();
    for (Reading reading : waiting) {
      points.putIfAbsent(reading.point().name(), reading.point());
      if (reading.isGood()) {
        samples.put(reading.point().name(), reading);
      }
    }
    points.forEach(
        (name, point) -> {
          Reading latest = device.flatMap(found -> found.reading(name)).orElse(null);
          Value value = latest != null && latest.isGood() ? latest.value() : null;
          DataType type =
              Metrics.typeFor(point, samples.containsKey(name) ? samples.get(name).value() : value);
          if (value != null && !Metrics.fits(value, type)) {
            type = DataType.String;
          }
          Instant historyEnds =
              latest != null
                  ? latest.time()
                  : device.isPresent() ? now.minus(SLOWEST_READING) : Instant.MAX;
          Metric metric =
              new Metric(point, type, aliases.applyAsLong(name), historyEnds, value != null);
          Reading sample = samples.get(name);
          metric.suitsOldReadings =
              sample != null
                  && !sample.time().isAfter(historyEnds)
                  && type != Metrics.typeFor(point, value);
          byName.put(name, metric);
          Payload.Metric.Builder born =
              fill(payload.addMetricsBuilder(), metric, value, latest == null ? now : latest.time())
                  .setName(name)
                  .setDatatype(type.getNumber());
          Metrics.addQuality(born, latest == null ? null : latest.quality());
          Metrics.describe(born, point, writable.test(point));
        });
  }

  /** Gives the birth's payload and forgets it, since it is too large to keep. */
  Payload.Builder takePayload() {
    Payload.Builder taken = payload.build().toBuilder();
    payload.clear();
    return taken;
  }

  boolean isOf(FleetDevice device) {
    return revision == device.revision();
  }

  boolean canCarry(Reading reading) {
    Metric metric = byName.get(reading.point().name());
    if (metric == null || !reading.isGood()) {
      return metric != null;
    }
    // A metric whose type was chosen for the backlog needs a new birth once current readings come.
    return metric.suitsOldReadings
        ? !reading.time().isAfter(metric.historyEnds) && Metrics.fits(reading.value(), metric.type)
        : Metrics.fits(reading.value(), metric.type);
  }

  /** Adds a reading to a data message. The birth must have a metric of a type that fits it. */
  void addData(Payload.Builder data, Reading reading) {
    Metric metric = requireNonNull(byName.get(reading.point().name()));
    Payload.Metric.Builder added =
        fill(
            data.addMetricsBuilder(),
            metric,
            reading.isGood() ? reading.value() : null,
            reading.time());
    // The standard advises against a type in data messages, but without one Tahu's host logs an
    // error for each metric.
    added.setDatatype(metric.type.getNumber());
    if (!reading.isGood() || !metric.wasGood) {
      Metrics.addQuality(added, reading.quality());
    }
    if (reading.time().isAfter(metric.historyEnds)) {
      // The backlog is over: no later reading counts as historical, even if the clock is put back.
      metric.historyEnds = Instant.MIN;
      metric.wasGood = reading.isGood();
    } else {
      added.setIsHistorical(true);
    }
  }

  /** Any thread may ask. */
  Optional<Metric> find(Payload.Metric commanded) {
    return commanded.hasName()
        ? Optional.ofNullable(byName.get(commanded.getName()))
        : byName.values().stream()
            .filter(metric -> commanded.hasAlias() && metric.alias == commanded.getAlias())
            .findFirst();
  }

  private static Payload.Metric.Builder fill(
      Payload.Metric.Builder filled, Metric metric, @Nullable Value value, Instant time) {
    filled.setAlias(metric.alias).setTimestamp(time.toEpochMilli());
    if (value == null) {
      filled.setIsNull(true);
    } else {
      Metrics.setValue(filled, value, metric.type);
    }
    return filled;
  }
}
