package dev.ferrule.core.internal.device;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.WriteStep.Member;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Permit;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks writes, all before any, then sends each once and in order, with the care asked for. */
final class Writes {
  private static final Duration READ_BACK_PAUSE = Duration.ofMillis(100);
  private static final int MAX_REMEMBERED_POINTS = 65_536;

  private final Session session;
  private final Loop loop;
  private final Plans plans;
  private final Map<String, Long> lastSentAt = new LinkedHashMap<>(4, 0.75f, true);

  Writes(Session session, Plans plans) {
    this.session = session;
    this.loop = session.loop();
    this.plans = plans;
  }

  CompletableFuture<List<WriteResult>> write(
      List<Write> writes, WriteOptions options, Permit permit) {
    boolean anyReadable = writes.stream().anyMatch(write -> write.point().access().readable());
    Run run = new Run(options, permit, anyReadable, new WriteResult[writes.size()]);
    return Futures.all(
            IntStream.range(0, writes.size()).mapToObj(i -> run.check(i, writes.get(i))).toList())
        .thenCompose(checked -> run.sendAll(WriteStep.inOrder(checked)));
  }

  /** A failure that does not say what became of the write leaves that unknown. */
  private static WriteException afterSending(Throwable failure) {
    Throwable cause = Futures.cause(failure);
    if (cause instanceof WriteException known) {
      return known;
    }
    return new WriteException(
        Outcome.UNKNOWN,
        cause instanceof DeviceException device
            ? device
            : new DeviceException(Quality.INVALID, cause + ".", cause));
  }

  /** The writes of one call. */
  private final class Run {
    private final WriteOptions options;
    private final Permit permit;
    private final boolean anyReadable;
    private final WriteResult[] results;

    /** The first write that failed. Nothing is sent after it. */
    private @Nullable WriteResult failed;

    Run(WriteOptions options, Permit permit, boolean anyReadable, WriteResult[] results) {
      this.options = options;
      this.permit = permit;
      this.anyReadable = anyReadable;
      this.results = results;
    }

    CompletableFuture<Member> check(int position, Write write) {
      return Futures.attempt(
              () -> {
                requireAllowed(write.point());
                return session.prepare(
                    write.point(), TypeCheck.conform(write.value(), write.point().type()));
              })
          .handle(
              (prepared, failure) ->
                  new Member(
                      position,
                      write,
                      prepared,
                      failure == null ? null : WriteStep.objection(write.point(), failure)));
    }

    CompletableFuture<List<WriteResult>> sendAll(List<WriteStep> steps) {
      failed = steps.stream().flatMap(step -> step.fault().stream()).findFirst().orElse(null);
      return Futures.inOrder(steps, step -> sendNext(step).thenApply(done -> note(step, done)))
          .thenApply(all -> List.of(results));
    }

    private CompletableFuture<List<WriteResult>> sendNext(WriteStep step) {
      if (failed != null) {
        return completedFuture(step.withheld(failed));
      } else if (options.isDryRun()) {
        return completedFuture(step.previewed());
      } else if (step.members().get(0).position() == 0) {
        return send(step);
      }
      // Encoded again, since an earlier write may have changed its scale factor.
      return Futures.all(
              step.members().stream()
                  .map(member -> check(member.position(), member.write()))
                  .toList())
          .thenCompose(fresh -> send(WriteStep.of(fresh)));
    }

    private List<WriteResult> note(WriteStep step, List<WriteResult> done) {
      for (int i = 0; i < done.size(); i++) {
        results[step.members().get(i).position()] = done.get(i);
        if (failed == null && done.get(i).error().isPresent()) {
          failed = done.get(i);
        }
      }
      return done;
    }

    private void requireAllowed(Point point) {
      if (!point.access().writable()) {
        throw new UsageException("It is read-only; browse shows which points can be written.");
      } else if (!anyReadable
          && (options.isOnlyIfChanged() || options.settlingTime().isPresent())) {
        throw new UsageException(
            "It cannot be read, so it cannot be compared or verified. Write it plainly.");
      }
      requireRested(point);
    }

    private void requireRested(Point point) {
      Long last = lastSentAt.get(point.name());
      if (last != null && loop.nanoTime() - last < options.minimumInterval().toNanos()) {
        throw new UsageException(
            "It was written less than "
                + Durations.format(options.minimumInterval())
                + " ago. Try later.");
      }
    }

    private CompletableFuture<List<WriteResult>> send(WriteStep step) {
      PreparedWrite request = step.request();
      if (request == null) {
        return completedFuture(step.withheld(step.fault().orElseThrow()));
      }
      return isUnchanged(step)
          .thenCompose(
              skip ->
                  skip
                      ? completedFuture(step.results(Outcome.NOT_SENT, null))
                      : transmit(step, request))
          .exceptionally(
              failure ->
                  step.results(
                      Outcome.NOT_SENT,
                      WriteStep.objection(step.members().get(0).point(), failure)));
    }

    private CompletableFuture<Boolean> isUnchanged(WriteStep step) {
      if (!options.isOnlyIfChanged()
          || !step.members().stream().allMatch(member -> member.point().access().readable())) {
        return completedFuture(false);
      }
      return Futures.inOrder(
              step.members(), member -> plans.read(member.point()).thenApply(member::isShownBy))
          .thenApply(shown -> !shown.contains(false));
    }

    private CompletableFuture<List<WriteResult>> transmit(WriteStep step, PreparedWrite request) {
      // Once more, as another caller's write may have gone out while this one was being checked.
      step.members().forEach(member -> requireRested(member.point()));
      for (Member member : step.members()) {
        lastSentAt.put(member.point().name(), loop.nanoTime());
        if (lastSentAt.size() > MAX_REMEMBERED_POINTS) {
          lastSentAt.remove(lastSentAt.keySet().iterator().next());
        }
      }
      return permit
          .during(request::send)
          .handle((sent, failure) -> Optional.ofNullable(failure).map(Writes::afterSending))
          .thenCompose(failure -> conclude(step, failure.orElse(null)));
    }

    /** Reads back what can be read, if that is asked for. It can also settle an unknown outcome. */
    private CompletableFuture<List<WriteResult>> conclude(
        WriteStep step, @Nullable WriteException failure) {
      Outcome outcome = failure == null ? Outcome.WRITTEN : failure.outcome();
      if (options.settlingTime().isEmpty()
          || outcome == Outcome.REFUSED
          || outcome == Outcome.NOT_SENT) {
        return completedFuture(step.results(outcome, failure));
      }
      long deadline = loop.nanoTime() + options.settlingTime().get().toNanos();
      return Futures.inOrder(
          step.members(),
          member ->
              member.point().access().readable()
                  ? readBack(member, deadline).thenApply(reading -> judge(member, reading, failure))
                  : completedFuture(member.result(outcome, failure)));
    }

    /** Reads until the point shows its new value, or the time is up. */
    private CompletableFuture<Reading> readBack(Member member, long deadline) {
      return Futures.attempt(() -> plans.read(member.point()))
          // Whatever goes wrong now, the write has left.
          .exceptionally(
              failure ->
                  Reading.without(
                      member.point(),
                      loop.now(),
                      Quality.INVALID,
                      String.valueOf(Futures.cause(failure).getMessage())))
          .thenCompose(
              reading ->
                  member.isShownBy(reading) || loop.nanoTime() >= deadline
                      ? completedFuture(reading)
                      : loop.after(READ_BACK_PAUSE)
                          .thenCompose(rested -> readBack(member, deadline)));
    }
  }

  private static WriteResult judge(
      Member member, Reading reading, @Nullable WriteException unknown) {
    if (member.isShownBy(reading)) {
      return member.result(Outcome.WRITTEN, null);
    } else if (unknown != null) {
      return member.result(unknown.outcome(), unknown);
    }
    String found =
        reading.isGood()
            ? "reads back as "
                + reading.value()
                + ". Check its limits, and whether it needs a mode, a password or more time."
            : "cannot be read back: " + reading.reason();
    String message =
        "The device acknowledged %s, but %s %s"
            .formatted(member.value(), Texts.quote(member.point().name()), found);
    return member.result(
        Outcome.WRITTEN,
        new WriteException(
            Outcome.WRITTEN, reading.isGood() ? Quality.REJECTED : reading.quality(), message));
  }
}
