package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Statistics;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.Diagnostics;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.FleetView;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Each device's errors and retries, minute by minute for the last hour. */
final class FaultHistory implements AutoCloseable {
  private static final Duration STEP = Duration.ofMinutes(1);
  private static final int MINUTES = 60;
  private static final List<String> KINDS =
      List.of("errors", "retries", "timeouts", "garbled", "late");

  /** Only a device that has had a fault takes this room. */
  private static final class Counts {
    long[] totals = new long[KINDS.size()];

    /** A ring of minutes, each with a count of each kind. */
    final int[] ring = new int[MINUTES * KINDS.size()];
  }

  private final FleetView fleet;
  private final Loop loop;

  /** When each minute in the ring began, and last the one that has not ended. */
  private final List<Instant> starts = new ArrayList<>();

  private Map<FleetDevice, Counts> byDevice = Map.of();
  private long minutesEnded;
  private Timer timer = Timer.NONE;
  private boolean closed;

  FaultHistory(FleetView fleet, Loop loop) {
    this.fleet = fleet;
    this.loop = loop;
  }

  synchronized void start() {
    starts.add(loop.now());
    if (!closed) {
      timer = loop.schedule(STEP.toNanos(), this::sample);
    }
  }

  /** Oldest first. The last minute ends now, with the counters in {@code current}. */
  synchronized List<Map<String, Object>> minutes(FleetDevice device, Statistics current) {
    Counts counts = byDevice.getOrDefault(device, new Counts());
    long[] totals = totals(current);
    int ended = starts.size() - 1;
    List<Map<String, Object>> minutes = new ArrayList<>();
    for (int i = 0; i <= ended; i++) {
      Map<String, Object> minute = new LinkedHashMap<>();
      minute.put("from", Json.time(starts.get(i)));
      minute.put("to", Json.time(i < ended ? starts.get(i + 1) : loop.now()));
      for (int kind = 0; kind < KINDS.size(); kind++) {
        minute.put(
            KINDS.get(kind),
            i < ended
                ? counts.ring[place(minutesEnded - ended + i, kind)]
                : Math.max(0, totals[kind] - counts.totals[kind]));
      }
      minutes.add(minute);
    }
    return minutes;
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
  }

  private void sample() {
    List<FleetDevice> devices = fleet.devices();
    Futures.all(devices.stream().map(FleetDevice::diagnostics).toList())
        .thenAcceptAsync(all -> endMinute(devices, all), loop::offload);
  }

  private synchronized void endMinute(List<FleetDevice> devices, List<Optional<Diagnostics>> all) {
    Map<FleetDevice, Counts> faulty = new HashMap<>();
    for (int i = 0; i < devices.size(); i++) {
      long[] totals = all.get(i).map(known -> totals(known.statistics())).orElse(new long[0]);
      if (Arrays.stream(totals).anyMatch(total -> total > 0)) {
        Counts counts = Optional.ofNullable(byDevice.get(devices.get(i))).orElseGet(Counts::new);
        for (int kind = 0; kind < totals.length; kind++) {
          counts.ring[place(minutesEnded, kind)] = (int) (totals[kind] - counts.totals[kind]);
        }
        counts.totals = totals;
        faulty.put(devices.get(i), counts);
      }
    }
    byDevice = faulty;
    if (++minutesEnded > MINUTES) {
      starts.remove(0);
    }
    start();
  }

  private static int place(long minute, int kind) {
    return (int) (minute % MINUTES) * KINDS.size() + kind;
  }

  private static long[] totals(Statistics traffic) {
    return new long[] {
      traffic.failures(),
      traffic.retries(),
      traffic.timeouts(),
      traffic.garbledReplies(),
      traffic.lateReplies()
    };
  }
}
