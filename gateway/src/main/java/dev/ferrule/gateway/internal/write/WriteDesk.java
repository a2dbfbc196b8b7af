package dev.ferrule.gateway.internal.write;

import dev.ferrule.core.FerruleException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.Member;
import dev.ferrule.text.internal.Texts;
import java.util.LinkedHashMap;
import java.util.Map;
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

  private final Consumer<String> log;

  public WriteDesk(Consumer<String> log) {
    this.log = log;
  }

  /** Carries out one request, and waits for its outcome. {@code origin} says who asked. */
  public Answer write(Member device, String point, Value value, String origin) {
    Answer answer = attempt(device, point, value);
    log.accept(
        "write %s %s = %s from %s: %s. %s"
            .formatted(
                device.name(),
                Texts.quote(point),
                Texts.clip(Json.toJson(answer.value), 200),
                origin,
                answer.outcome,
                answer.error)
            .strip());
    return answer;
  }

  private static Answer attempt(Member device, String point, Value value) {
    try {
      return device
          .write(point, value)
          .map(
              result ->
                  result
                      .error()
                      .map(error -> failed(point, result.value(), result.outcome(), error))
                      .orElseGet(
                          () ->
                              new Answer(
                                  Verdict.WRITTEN, point, result.value(), result.outcome(), "")))
          .orElseGet(
              () ->
                  new Answer(
                      Verdict.FORBIDDEN,
                      point,
                      value,
                      Outcome.NOT_SENT,
                      "The gateway's file does not list this point under 'writable'."));
    } catch (FerruleException e) {
      return failed(point, value, Outcome.NOT_SENT, e);
    }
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
