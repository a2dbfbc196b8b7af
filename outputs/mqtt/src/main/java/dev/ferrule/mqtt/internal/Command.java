package dev.ferrule.mqtt.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.text.internal.Texts;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What is sent to a point's topic {@code command}. */
record Command(String id, Value value, Optional<Instant> expires) {
  private static final int MAX_ID_LENGTH = 128;
  private static final String ADVICE =
      "Send it like {\"id\":\"a1\",\"value\":3.5,\"expires\":\"2030-01-01T12:00:00Z\"}.";

  /** Throws a {@link UsageException} for what is no command. */
  static Command parse(String json) {
    if (!(Json.parse(json) instanceof Value.Struct struct)) {
      throw new UsageException("A command is a JSON object. " + ADVICE);
    }
    Map<String, Value> members = new HashMap<>(struct.members());
    Value id = members.remove("id");
    Value value = members.remove("value");
    Value expires = members.remove("expires");
    if (!members.isEmpty()) {
      // Unknown members are refused, or a misspelled "expires" would give a command that never
      // expires.
      throw new UsageException(
          "A command has no " + Texts.quote(members.keySet().iterator().next()) + ". " + ADVICE);
    } else if (id == null || value == null) {
      throw new UsageException("A command needs an id and a value. " + ADVICE);
    } else if (!(id instanceof Value.Text || id instanceof Value.Int)
        || id.toString().isEmpty()
        || id.toString().length() > MAX_ID_LENGTH) {
      throw new UsageException("An id is text of 1 to " + MAX_ID_LENGTH + " characters. " + ADVICE);
    }
    try {
      return new Command(
          id.toString(),
          value,
          Optional.ofNullable(expires)
              .map(time -> OffsetDateTime.parse(time.toString()).toInstant()));
    } catch (DateTimeException e) {
      throw new UsageException("'expires' is a time with its zone. " + ADVICE, e);
    }
  }

  /** The id of a command that is otherwise wrong, so that its sender can tell the result. */
  static Optional<String> idIn(String json) {
    try {
      return Json.parse(json) instanceof Value.Struct struct
          ? Optional.ofNullable(struct.members().get("id"))
              .map(id -> Texts.clip(id.toString(), MAX_ID_LENGTH))
          : Optional.empty();
    } catch (UsageException e) {
      return Optional.empty();
    }
  }
}
