package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.value.Durations;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One connection at a time to an endpoint, and the requests of all stations that share it. It
 * connects on demand, sends what the queue picks, and decides what follows from each failure.
 */
final class Link<Q, R> {
  private static final long BUSY_WAIT = Duration.ofMillis(100).toNanos();

  /** Noise that never ends delays a request by no more than this. */
  private static final long LONGEST_QUIET = Duration.ofSeconds(1).toNanos();

  /**
   * A timer that is later than this shows that the program was paused, as by the garbage collector
   * or a suspend.
   */
  private static final long TIMER_SLACK = Duration.ofMillis(50).toNanos();

  /** After such a pause, input gets this long to be read before anything is sent. */
  private static final long TIME_TO_READ = Duration.ofMillis(1).toNanos();

  /** How many checks may go before one attempt at a request. */
  private static final int MAX_CHECKS = 8;

  final Network network;
  final Endpoint endpoint;
  final Protocol<Q, R> protocol;
  final Loop loop;
  final LinkMemory memory;

  private final List<Station<Q, R>> stations = new CopyOnWriteArrayList<>();

  /** Kept when a station leaves, since a reply to it may still be on its way. */
  private final Map<String, Health> healthByAddress = new HashMap<>();

  private final RequestQueue<Q, R> queue = new RequestQueue<>();
  private final OpenCalls<Q, R> inFlight = new OpenCalls<>();
  private final ConnectionWatchdog watchdog = new ConnectionWatchdog();
  private final Backoff reconnects = new Backoff();
  private @Nullable LinkConnection<Q, R> connection;

  /** Whose request was the last to go out or to make a connection. */
  private @Nullable Station<Q, R> lastUser;

  private Timer wakeUp = Timer.NONE;
  private long wakeUpAt = Long.MAX_VALUE;

  /** How many callers have {@linkplain #holdDispatch put sending off}. */
  private int holds;

  private long connectionsLost;

  private long lastActiveAt = Long.MIN_VALUE / 2;

  /** The end of the silence that the protocol wants, such as the gap between RTU frames. */
  private long quietUntil;

  /** The end of a guard time that holds up every station. */
  private long guardedUntil;

  private @Nullable Duration idleLimit;

  Link(Network network, Endpoint endpoint, Protocol<Q, R> protocol, LinkMemory memory) {
    this.memory = memory;
    this.network = network;
    this.endpoint = endpoint;
    this.protocol = protocol;
    this.loop = network.nextLoop();
  }

  void join(Station<Q, R> station) {
    station.health = healthByAddress.computeIfAbsent(station.address, address -> new Health());
    stations.add(station);
  }

  void leave(Station<Q, R> station, DeviceException reason, boolean last) {
    holdDispatch();
    stations.remove(station);
    if (lastUser == station) {
      lastUser = null;
    }
    // Its open calls stay open, so that their replies are not taken for somebody else's.
    for (Call<Q, R> call : inFlight.snapshot()) {
      if (call.request.station == station) {
        queue.remove(call.request);
        call.request.fail(reason, call.isCheck ? Outcome.NOT_SENT : Outcome.UNKNOWN);
      }
    }
    failWaiting(other -> other == station, reason);
    if (last && connection != null) {
      connection.drop(reason);
    }
    resumeDispatch();
  }

  void submit(Request<Q, R> request, boolean urgent) {
    Station<Q, R> station = request.station;
    DeviceException lastFailure = station.health.probes.failureUntilNextTry(request.queuedAt);
    if (lastFailure != null && request.kind == Request.Kind.READ) {
      request.fail(lastFailure);
    } else if (!queue.hasRoomFor(request)) {
      request.fail(
          new DeviceException(
              Quality.UNREACHABLE,
              RequestQueue.MAX_WAITING
                  + " requests are already waiting for "
                  + station
                  + ". Send fewer at once."));
    } else if (urgent) {
      expireInTime(request);
      queue.addUrgent(request);
      dispatch();
    } else {
      if (station.reads.isEmpty() && station.health.isDown(station.timing.retries())) {
        probeWithAnotherRead(station);
      }
      expireInTime(request);
      queue.add(request);
      dispatch();
    }
  }

  private void expireInTime(Request<Q, R> request) {
    Permit permit = request.permit;
    if (permit != null && permit.expires()) {
      request.expiry =
          loop.schedule(permit.deadline - loop.nanoTime(), () -> expire(request, permit));
    }
  }

  private void expire(Request<Q, R> request, Permit permit) {
    DeviceException objection = permit.objection(permit.deadline, false);
    if (objection != null && queue.remove(request)) {
      holdDispatch();
      request.fail(objection);
      resumeDispatch();
    }
  }

  /**
   * For a device that is down, lets the rest of a poll join the queue, then moves a different read
   * to the front each time. A device that ignores the poll's first read would otherwise never be
   * seen to be back.
   */
  private void probeWithAnotherRead(Station<Q, R> station) {
    holdDispatch();
    loop.execute(
        () -> {
          queue.rotate(station, station.health.outages);
          resumeDispatch();
        });
  }

  /** Puts off sending until the matching resume, so that no callback is entered twice. */
  void holdDispatch() {
    holds++;
  }

  void resumeDispatch() {
    holds--;
    dispatch();
  }

  private void dispatch() {
    if (holds > 0) {
      return;
    }
    holds++;
    try {
      long now = loop.nanoTime();
      if (now - TIMER_SLACK > wakeUpAt) {
        // The program was paused, so a reply may be waiting unread.
        guardedUntil = Math.max(guardedUntil, now + TIME_TO_READ);
      }
      wakeUp.cancel();
      wakeUpAt = Long.MAX_VALUE;
      while (step(loop.nanoTime())) {
        // Until something has to be waited for.
      }
    } finally {
      holds--;
    }
  }

  /** Does the next thing that can be done now, and returns whether there was one. */
  private boolean step(long now) {
    if (queue.isEmpty()) {
      long paused = lastUser == null ? now : lastActiveAt + lastUser.timing.pause().toNanos();
      return (now < paused && connection != null) ? wakeAt(paused, now) : releaseIfIdle(now);
    } else if (connection == null) {
      return dial(now);
    } else if (inFlight.size() >= maxInFlight(connection) || inFlight.endsWithWrite()) {
      return false;
    }
    Request<Q, R> next = queue.peek(now);
    long due = next == null ? queue.nextChance() : dueAt(next, connection);
    if (next == null || due > now) {
      return wakeAt(due, now);
    }
    send(next, connection, now);
    return true;
  }

  /** Zero during the handshake. Replies with wrong ids can only be matched one at a time. */
  private int maxInFlight(LinkConnection<Q, R> open) {
    return memory.idsAreWrong ? Math.min(1, open.window) : open.window;
  }

  private boolean releaseIfIdle(long now) {
    if (idleLimit == null || connection == null || connection.window == 0 || !inFlight.isEmpty()) {
      return false;
    } else if (now < lastActiveAt + idleLimit.toNanos()) {
      return wakeAt(lastActiveAt + idleLimit.toNanos(), now);
    } else if (stations.stream().anyMatch(station -> station.observer.isListening())) {
      return wakeAt(now + Math.max(TIMER_SLACK, idleLimit.toNanos()), now);
    }
    connection.drop(
        new DeviceException(
            Quality.UNREACHABLE, "The idle connection to " + endpoint + " was released."));
    return true;
  }

  /**
   * Connects if the back-off is over. A write does not wait for that, since somebody wants it now.
   */
  private boolean dial(long now) {
    if (now >= reconnects.dueAt() || queue.hasWrites()) {
      connection = new LinkConnection<>(this);
      lastUser = queue.anyStation();
      connection.dial(lastUser.timing);
      return false;
    }
    DeviceException lastFailure = reconnects.failureUntilNextTry(now);
    if (lastFailure == null) {
      return wakeAt(reconnects.dueAt(), now);
    }
    // They fail in a later task: a caller that asks again at once would keep this dispatch going
    // for ever.
    List<Request<Q, R>> waiting = queue.drain(station -> true);
    for (Request<Q, R> request : waiting) {
      request.station.health.downBecause = lastFailure;
    }
    loop.execute(
        () -> {
          stations.forEach(Station::announceState);
          waiting.forEach(request -> request.fail(lastFailure));
        });
    return false;
  }

  private boolean wakeAt(long time, long now) {
    wakeUp = loop.schedule(time - now, this::dispatch);
    wakeUpAt = time;
    return false;
  }

  private long dueAt(Request<Q, R> request, LinkConnection<Q, R> open) {
    Timing timing = request.station.timing;
    long quiet = Math.min(quietUntil, Math.max(lastActiveAt, request.queuedAt) + LONGEST_QUIET);
    long paused = lastActiveAt + timing.pause().toNanos();
    long settled = open.readyAt + timing.connectPause().toNanos();
    return Math.max(Math.max(quiet, guardedUntil), Math.max(paused, settled));
  }

  private void send(Request<Q, R> request, LinkConnection<Q, R> open, long now) {
    Station<Q, R> station = request.station;
    Call<Q, R> call = new Call<>(this, request, null, ++memory.attempts, now);
    Q check = open.checkBefore(call);
    DeviceException objection = request.objection(now, check == null);
    if (objection == null
        && check != null
        && ++request.checks > MAX_CHECKS * (request.attempts + 1)) {
      objection =
          new DeviceException(
              Quality.INVALID,
              station
                  + " keeps sending replies that nobody asked for. Check that the line has one client.");
    }
    if (objection != null) {
      queue.take(request);
      request.fail(objection);
      return;
    } else if (check == null) {
      queue.take(request);
      station.counters.retries += request.attempts++ > 0 ? 1 : 0;
    } else {
      call = new Call<>(this, request, check, call.number(), now);
    }
    lastUser = station;
    station.counters.requests++;
    station.counters.writes += call.isWrite() ? 1 : 0;
    idleLimit = station.timing.idle();
    lastActiveAt = now;
    inFlight.add(call, now);
    open.send(call);
    startTimeout(call);
  }

  void startTimeout(Call<Q, R> call) {
    LinkConnection<Q, R> open = connection;
    if (open != null && inFlight.contains(call)) {
      long nanos = call.request.station.timing.timeout().toNanos() + call.extraNanos;
      call.dueAt = loop.nanoTime() + nanos;
      call.deadline.cancel();
      call.deadline = loop.schedule(nanos, () -> timedOut(call, open));
    }
  }

  /**
   * Called before input is read. After a pause of the program, input may be handled before the
   * timers that are overdue. A value in it is as old as the pause, so its read times out. A write's
   * acknowledgement stays true, and is still taken.
   */
  void timeOutOverdueReads() {
    long now = loop.nanoTime();
    for (int i = inFlight.size() - 1; i >= 0; i = Math.min(i, inFlight.size()) - 1) {
      Call<Q, R> call = inFlight.get(i);
      if (connection != null && !call.isWrite() && now > call.dueAt + TIMER_SLACK) {
        timedOut(call, connection);
      }
    }
  }

  boolean isOpen(Call<?, ?> call) {
    return inFlight.contains(call);
  }

  /** Whether a reply to anything that was sent may still come. */
  boolean awaitsReplies() {
    return !inFlight.isEmpty()
        || memory.awaitsReplies()
        || healthByAddress.values().stream().anyMatch(Health::missedLastReply);
  }

  private void timedOut(Call<Q, R> call, LinkConnection<Q, R> open) {
    Station<Q, R> station = call.request.station;
    holdDispatch();

    open.timedOut(call);
    failed(call, Failure.TIMED_OUT, silence(station.name, station.timing.timeout()));
    resumeDispatch();
  }

  DeviceException silence(String who, Duration waited) {
    return new DeviceException(
        Quality.UNREACHABLE,
        "No answer from "
            + who
            + " within "
            + Durations.format(waited)
            + ". "
            + protocol.silenceAdvice());
  }

  void succeeded(Call<Q, R> call, R reply) {
    if (end(call)) {
      connectionWorks();
      deviceAnswered(call);
      if (!call.isCheck) {
        if (call.request.attempts > 1) {
          call.request.station.counters.retryHelped(call.request.station.name, loop.nanoTime());
        }
        call.request.succeed(reply);
      }
    }
  }

  void failed(Call<Q, R> call, Failure failure, DeviceException cause) {
    if (!end(call)) {
      return;
    }
    Request<Q, R> request = call.request;
    Station<Q, R> station = request.station;
    if (call.isCheck) {
      queue.remove(request);
      request.attempts++;
    }
    station.counters.timeouts += failure == Failure.TIMED_OUT ? 1 : 0;
    station.counters.garbledReplies += failure == Failure.GARBLED ? 1 : 0;
    if (failure.replyMayFollow()) {
      startGuardTime(station);
    }
    if (failure.connectionWorks()) {
      connectionWorks();
    }
    boolean down = false;
    if (failure.deviceAnswered()) {
      deviceAnswered(call);
    } else {
      down = unanswered(call, failure, cause);
    }
    if (failure == Failure.BUSY || failure == Failure.POSTPONED) {
      station.health.busyUntil = lastActiveAt + BUSY_WAIT * request.attempts;
    }
    if (down || failure == Failure.REFUSED || !request.mayRepeat(!call.isCheck)) {
      List<Request<Q, R>> waiting =
          down ? queue.drain(other -> other.health == station.health) : List.of();
      request.fail(cause, call.isCheck ? Outcome.NOT_SENT : failure.outcomeOfWrite());
      waiting.forEach(other -> other.fail(cause));
    } else if (request.kind == Request.Kind.READ) {
      // The retry goes behind the station's other reads. If those are answered, the device is up
      // and only this request fails.
      queue.add(request);
    } else {
      queue.addUrgent(request);
    }
  }

  private boolean end(Call<Q, R> call) {
    if (!inFlight.contains(call)) {
      return false;
    }
    call.deadline.cancel();
    lastActiveAt = loop.nanoTime();
    inFlight.remove(call, lastActiveAt);
    return true;
  }

  /**
   * Leaves time for a late reply. The whole line waits only if the device was answering, so that a
   * dead one does not slow its neighbours down further.
   */
  private void startGuardTime(Station<Q, R> station) {
    long until = lastActiveAt + station.timing.guard().toNanos();
    station.health.guardedUntil = until;
    if (station.health.isAnswering()) {
      station.counters.lineNanos += Math.max(0, until - Math.max(guardedUntil, lastActiveAt));
      guardedUntil = until;
    }
  }

  private void connectionWorks() {
    watchdog.answered(lastActiveAt);
    reconnects.reset();
    if (connection != null) {
      connection.everAnswered = true;
      connection.timeoutsInARow = 0;
    }
  }

  private void deviceAnswered(Call<Q, R> call) {
    Station<Q, R> station = call.request.station;
    boolean wasUp = station.health.status() == LinkState.Status.UP;
    station.health.answered();
    if (!wasUp) {
      stations.forEach(Station::announceState);
    }
    station.counters.answers++;
    station.counters.answerNanos += lastActiveAt - call.sentAt;
  }

  /** Notes that a device gave no answer, and returns whether it is now given up on. */
  private boolean unanswered(Call<Q, R> call, Failure failure, DeviceException cause) {
    Station<Q, R> station = call.request.station;
    Health health = station.health;
    long now = lastActiveAt;
    boolean counted = health.missedReply(call.sentAt, now);
    boolean down = health.isDown(station.timing.retries());
    queue.deferSilentStationsUntil(now + (now - call.sentAt));
    if (counted && down) {
      // On a shared line, a probe may take only a small part of the neighbours' time.
      boolean shared = stations.stream().anyMatch(other -> other.health != health);
      health.probes.failed(now, cause, shared ? 4 * (now - call.sentAt) : 0);
      health.outages++;
      health.downBecause = cause;
      stations.forEach(Station::announceState);
    }
    if (counted && failure == Failure.TIMED_OUT && health.shouldHaveAnswered()) {
      reconnectIfDead(now, cause);
    }
    return down;
  }

  private void reconnectIfDead(long now, DeviceException cause) {
    boolean anyAnswers = stations.stream().anyMatch(station -> station.health.isAnswering());
    if (connection != null && watchdog.timedOut(++connection.timeoutsInARow, anyAnswers, now)) {
      connection.drop(cause);
    }
  }

  void connected() {
    forEachStation(
        station -> {
          station.counters.connects++;
          station.announceState();
          station.observer.connected();
        });
  }

  /** The next dispatch dials again. */
  void forgetConnection() {
    connection = null;
  }

  void lost(LinkConnection<Q, R> gone, DeviceException failure) {
    connection = null;
    if (!gone.everAnswered && gone.timeoutsInARow == 0) {
      reconnects.failed(loop.nanoTime(), failure, 0);
    }
    if (gone.window == 0) {
      forEachStation(station -> station.health.downBecause = failure);
      stations.forEach(Station::announceState);
      failWaiting(station -> true, failure);
      return;
    }
    connectionsLost++;
    inFlight.snapshot().forEach(call -> failed(call, Failure.CONNECTION_LOST, failure));
    forEachStation(station -> station.observer.disconnected(failure));
  }

  private void failWaiting(Predicate<Station<Q, R>> chosen, DeviceException failure) {
    queue.drain(chosen).forEach(request -> request.fail(failure));
  }

  void keepQuiet(Duration time) {
    quietUntil = Math.max(quietUntil, loop.nanoTime() + time.toNanos());
  }

  void forEachStation(Consumer<Station<Q, R>> action) {
    stations.forEach(action);
  }

  long connectionsLost() {
    return connectionsLost;
  }

  Trace trace() {
    return lastUser == null ? Trace.OFF : lastUser.trace;
  }

  /** A reply that names no sender is put down to the device that was asked last. */
  void countLateReply(@Nullable String address) {
    for (Station<Q, R> station : stations) {
      if (address == null ? station == lastUser : station.address.equals(address)) {
        station.counters.lateReplies++;
      }
    }
  }
}
