package dev.ferrule.msr.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.Sublists;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.msr.internal.NumberType;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads points once, with all their digits. */
final class Reads {
  /** How many variables one request asks for. */
  static final int BATCH = 32;

  /** A reading, and the signal to take a sample of in its place if it has been rounded. */
  private record Answer(Reading reading, @Nullable Variable rounded) {}

  private final Requests requests;
  private final Subscriptions subscriptions;

  Reads(Requests requests, Subscriptions subscriptions) {
    this.requests = requests;
    this.subscriptions = subscriptions;
  }

  Poll plan(List<Point> points) {
    List<List<Point>> batches = Sublists.of(points, BATCH);
    return () ->
        Futures.all(batches.stream().map(this::read).toList())
            .thenCompose(all -> makeExact(all.stream().flatMap(List::stream).toList()));
  }

  static Reading reading(Point point, Variable variable, Tag tag, Peer peer, Instant time) {
    try {
      ByteBuffer bytes = variable.bytesIn(tag, peer.info.byteOrder());
      return Reading.good(variable.pointFor(point), time, variable.layout().decode(bytes, 0));
    } catch (DeviceException e) {
      return Poller.failed(point, time, e);
    }
  }

  static DeviceException unanswered(Variable variable) {
    return new DeviceException(
        Quality.INVALID,
        "The server lists " + Texts.quote(variable.name()) + ", but sent no value. Try --trace.");
  }

  private CompletableFuture<List<Answer>> read(List<Point> batch) {
    return requests
        .read(
            peer ->
                batch.stream()
                    .flatMap(point -> peer.find(point.name()).stream())
                    .map(Variable::readCommand)
                    .toList())
        .handle(
            (reply, failure) ->
                batch.stream()
                    .map(
                        point ->
                            failure == null
                                ? answer(point, reply)
                                : failed(point, Futures.deviceFailure(failure)))
                    .toList());
  }

  private Answer answer(Point point, Reply reply) {
    Variable variable = reply.peer().find(point.name()).orElse(null);
    if (variable == null) {
      return failed(point, Peer.noSuchVariable(point.name()));
    }
    Tag tag = reply.messages().stream().filter(variable::isShownBy).findFirst().orElse(null);
    if (tag == null) {
      return failed(point, reply.refusal().orElse(unanswered(variable)));
    }
    Instant time = Times.parse(tag.text("time")).orElse(requests.loop().now());
    Reading reading = reading(point, variable, tag, reply.peer(), time);
    // A sample can replace it only if the signal's task has a cycle within the timeout.
    boolean rounded =
        reading.isGood()
            && !tag.has("hexvalue")
            && variable.layout().element() == NumberType.TDBL
            && variable.listed().rate() * (double) requests.timeout.toMillis() >= 1000;
    return new Answer(reading, rounded ? variable : null);
  }

  private Answer failed(Point point, DeviceException reason) {
    return new Answer(Poller.failed(point, requests.loop().now(), reason), null);
  }

  /**
   * An older server answers for a signal with 16 digits, one too few for a double. A sample in
   * Base64 takes their place, if it comes within the timeout.
   */
  private CompletableFuture<List<Reading>> makeExact(List<Answer> answers) {
    Set<String> rounded = new LinkedHashSet<>();
    for (Answer answer : answers) {
      if (answer.rounded != null) {
        rounded.add(answer.rounded.name());
      }
    }
    CompletableFuture<Map<String, Samples>> sampled =
        rounded.isEmpty() ? completedFuture(Map.of()) : sampleOnce(rounded);
    return sampled.thenApply(exact -> answers.stream().map(answer -> best(answer, exact)).toList());
  }

  private static Reading best(Answer answer, Map<String, Samples> exact) {
    Samples samples = answer.rounded == null ? null : exact.get(answer.rounded.name());
    return samples == null ? answer.reading : samples.reading(answer.reading.point(), 0);
  }

  private CompletableFuture<Map<String, Samples>> sampleOnce(Set<String> names) {
    Map<String, Samples> found = new HashMap<>();
    Set<String> awaited = new HashSet<>(names);
    CompletableFuture<Map<String, Samples>> result = new CompletableFuture<>();
    SignalFeed.Listener collector =
        new SignalFeed.Listener() {
          @Override
          public void samples(List<Samples> block) {
            block.forEach(samples -> found.putIfAbsent(samples.signal().name(), samples));
            block.forEach(samples -> heardOf(samples.signal()));
          }

          @Override
          public void unusable(Variable signal, DeviceException reason) {
            heardOf(signal);
          }

          private void heardOf(Variable signal) {
            if (awaited.remove(signal.name()) && awaited.isEmpty()) {
              result.complete(found);
            }
          }
        };
    Timer limit =
        requests.loop().schedule(requests.timeout.toNanos(), () -> result.complete(found));
    Runnable stop =
        subscriptions.add(
            peer ->
                List.of(
                    new SignalFeed(
                        requests, peer, peer.signals(names), rate -> 1, false, collector)),
            reason -> result.complete(found));
    return result.whenComplete(
        (samples, failure) -> {
          limit.cancel();
          stop.run();
        });
  }
}
