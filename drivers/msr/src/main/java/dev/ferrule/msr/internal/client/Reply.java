package dev.ferrule.msr.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a request's commands brought, without the acks; or one message that was pushed. */
record Reply(Peer peer, List<Tag> messages) {
  /**
   * The server's refusal of a command, if there is one. Events use the same elements, but have a
   * name or a path.
   */
  static Optional<DeviceException> refusal(List<Tag> messages) {
    return messages.stream()
        .filter(tag -> (tag.is("warn") || tag.is("error")) && !tag.has("name") && !tag.has("path"))
        .findFirst()
        .map(
            warning ->
                new DeviceException(
                    Quality.REJECTED,
                    "The server refused: "
                        + Texts.quote(warning.text("text"))
                        + ". Check the value, and whether it wants a login or TLS."));
  }

  Optional<DeviceException> refusal() {
    return refusal(messages);
  }

  Stream<Tag> all(String name) {
    return messages.stream().filter(tag -> tag.is(name));
  }
}
