package dev.ferrule.fleet.internal;

import dev.ferrule.core.Statistics;
import java.time.Duration;

/**
 * Learns from a device's counters how much of its line it takes, and whether its replies are poor.
 */
final class TrafficMonitor {
  private static final long SHARE_WINDOW = Duration.ofSeconds(10).toNanos();

  // Poor replies start at 3 faults and 1 in 20, and end below 1 in 100 or after a clean run. The
  // gap
  // between the two keeps the state from flapping.
  private static final int LEAST_FAULTS = 3;
  private static final double POOR = 0.05;
  private static final double WELL = 0.01;
  private static final int CLEAN_REQUESTS = 30;
  private static final long CLEAN_TIME = Duration.ofSeconds(30).toNanos();

  /** Past this many requests, the older ones count half. */
  private static final int REMEMBERED_REQUESTS = 200;

  private record Mark(long time, long lineNanos) {}

  private Mark older;
  private Mark newer;
  private volatile double lineShare;

  private long requestsBefore;
  private long faultsBefore;
  private double requests;
  private double faults;
  private long cleanRequests;
  private long lastFaultAt;
  private boolean poor;

  TrafficMonitor(long now) {
    older = new Mark(now, 0);
    newer = older;
  }

  void sample(Statistics statistics, long now) {
    measureLine(statistics.lineTime().toNanos(), now);
    long newRequests = statistics.requests() - requestsBefore;
    long newFaults = statistics.garbledReplies() + statistics.timeouts() - faultsBefore;
    requestsBefore += newRequests;
    faultsBefore += newFaults;

    requests += newRequests;
    faults += newFaults;
    cleanRequests = newFaults > 0 ? 0 : cleanRequests + newRequests;
    lastFaultAt = newFaults > 0 ? now : lastFaultAt;
    if (faults == 0 || (cleanRequests >= CLEAN_REQUESTS && now - lastFaultAt >= CLEAN_TIME)) {
      forgetFaults();
    } else {
      poor = poor ? faults >= WELL * requests : faults >= LEAST_FAULTS && faults >= POOR * requests;
    }
    if (requests > REMEMBERED_REQUESTS) {
      requests /= 2;
      faults /= 2;
    }
  }

  /** Called after an outage, whose timeouts say nothing about the quality of the line. */
  void forgetFaults() {
    requests = 0;
    faults = 0;
    poor = false;
  }

  boolean areRepliesPoor() {
    return poor;
  }

  long percentFaulty() {
    return Math.round(100 * faults / Math.max(faults, requests));
  }

  /** From 0 to 1, over the last 10 to 20 seconds or the last two polls. Any thread may ask. */
  double lineShare() {
    return lineShare;
  }

  private void measureLine(long lineNanos, long now) {
    if (now - newer.time >= SHARE_WINDOW) {
      older = newer;
      newer = new Mark(now, lineNanos);
    }
    // The first poll alone would look like a full line.
    long window = Math.max(now - older.time, Duration.ofSeconds(1).toNanos());
    lineShare = Math.min(1, (double) (lineNanos - older.lineNanos) / window);
  }
}
