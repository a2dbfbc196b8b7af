package dev.ferrule.gateway.internal.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.FerruleException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteResult;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.value.Footprint;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.Member;
import dev.ferrule.text.internal.Texts;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * The one way from a request to a write: allowed only if listed, and logged whatever becomes of it.
 */
public final class WriteDesk {
  /** How a request ended, more finely than its outcome says. */
  public enum Verdict {
    WRITTEN,
    FORBIDDEN,
    INVALID,
    FAILED
  }

  /** The answer to a request; {@code error} is empty if it was written. */
  public record Answer(Verdict verdict, String point, Value value, Outcome outcome, String error) {
    public String toJson() {
      Map<String, Object> members = new LinkedHashMap<>(Map.of("point", point));
      members.put("value", value);
      members.put("outcome", outcome.toString());
      if (!error.isEmpty()) {
        members.put("error", error);
      }
      return Json.toJson(Value.from(members));
    }
  }

  /** About what a request takes in memory besides its name and value. */
  private static final long REQUEST_BYTES = 512;

  private final Consumer<String> log;
  private final WriteQueues queues =
      new WriteQueues(System::nanoTime, Network.system().nextLoop()::offload);

  public WriteDesk(Consumer<String> log) {
    this.log = log;
  }

  /** Carries out one request in its turn. {@code origin} says who asked. */
  public CompletableFuture<Answer> write(Member device, String point, Value value, String origin) {
    if (!device.matchesWritable(point)) {
      return completedFuture(logged(device, forbidden(point, value), origin));
    }
    CompletableFuture<Answer> answer = new CompletableFuture<>();
    long bytes = REQUEST_BYTES + point.length() + Footprint.of(value);
    queues.add(
        device.place(),
        device.name(),
        new WriteQueues.Job() {
          @Override
          public long bytes() {
            return bytes;
          }

          @Override
          public CompletableFuture<?> carryOut() {
            return attempt(device, point, value, origin).thenAccept(answer::complete);
          }

          @Override
          public void refuse(String reason) {
            answer.complete(WriteDesk.this.refuse(device, point, value, origin, reason));
          }
        });
    return answer;
  }

  /** Answers a request that is not to be carried out. */
  public Answer refuse(Member device, String point, Value value, String origin, String reason) {
    return logged(
        device, new Answer(Verdict.FAILED, point, value, Outcome.NOT_SENT, reason), origin);
  }

  /** Refuses the requests that are waiting, and all further ones. */
  public void close() {
    queues.close();
  }

  private CompletableFuture<Answer> attempt(
      Member device, String point, Value value, String origin) {
    return device
        .write(point, value)
        .thenApply(
            result ->
                result.map(done -> ended(point, done)).orElseGet(() -> forbidden(point, value)))
        .exceptionally(failure -> withoutResult(point, value, failure))
        // Away from the device's loop, since the log may block.
        .thenApplyAsync(answer -> logged(device, answer, origin), device.loop()::offload);
  }

  private Answer logged(Member device, Answer answer, String origin) {
    log.accept(
        "write %s %s = %s from %s: %s. %s"
            .formatted(
                device.name(),
                Texts.quote(answer.point),
                Texts.clip(Json.toJson(answer.value), 200),
                origin,
                answer.outcome,
                answer.error)
            .strip());
    return answer;
  }

  private static Answer ended(String point, WriteResult result) {
    return result
        .error()
        .map(error -> failed(point, result.value(), result.outcome(), error))
        .orElseGet(() -> new Answer(Verdict.WRITTEN, point, result.value(), result.outcome(), ""));
  }

  private static Answer forbidden(String point, Value value) {
    String reason = "The gateway's file does not list this point under 'writable'.";
    return new Answer(Verdict.FORBIDDEN, point, value, Outcome.NOT_SENT, reason);
  }

  private static Answer withoutResult(String point, Value value, Throwable failure) {
    if (Futures.cause(failure) instanceof FerruleException error) {
      return failed(point, value, Outcome.NOT_SENT, error);
    }
    String reason = "Internal error; please report it: " + Futures.cause(failure);
    return new Answer(Verdict.FAILED, point, value, Outcome.UNKNOWN, reason);
  }

  private static Answer failed(String point, Value value, Outcome outcome, FerruleException error) {
    return new Answer(
        error instanceof UsageException ? Verdict.INVALID : Verdict.FAILED,
        point,
        value,
        outcome,
        String.valueOf(error.getMessage()));
  }
}
