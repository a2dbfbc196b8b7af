package dev.ferrule.msr.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.msr.internal.frames.Tag;
import java.util.ArrayList;
import java.util.List;

/** The messages that have come for one request. */
final class Answers {
  private static final int MAX_MESSAGES = 100_000;

  private final List<Tag> messages = new ArrayList<>();
  private long footprint;

  void add(Tag message) {
    if (messages.size() == MAX_MESSAGES) {
      throw new DeviceException(
          Quality.INVALID,
          "The server's answer has over %s messages, which is the limit. --trace shows them."
              .formatted(MAX_MESSAGES));
    }
    messages.add(message);
    footprint += message.footprint();
  }

  List<Tag> messages() {
    return messages;
  }

  long footprint() {
    return footprint;
  }
}
