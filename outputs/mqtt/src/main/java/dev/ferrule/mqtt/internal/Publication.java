package dev.ferrule.mqtt.internal;

import dev.ferrule.core.internal.value.Json;
import dev.ferrule.history.internal.StoredReading;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What is kept of a message until its answer: its size, and which stored readings it holds. */
record Publication(String device, String topic, int length, long firstSequence, long lastSequence) {
  /** A message that is yet to be sent. */
  record Draft(Publication message, String payload) {}

  static Draft ofReading(Topics topics, StoredReading stored) {
    String topic = topics.reading(stored.device(), stored.reading().point().name());
    String payload = Json.toJson(stored.reading());
    return new Draft(
        new Publication(
            stored.device(), topic, payload.length(), stored.sequence(), stored.sequence()),
        payload);
  }

  static Draft ofPoll(Topics topics, List<StoredReading> poll) {
    String device = poll.get(0).device();
    String payload =
        Json.render(
            out -> {
              out.writeStartArray();
              for (StoredReading stored : poll) {
                Json.write(out, stored.reading());
              }
              out.writeEndArray();
            });
    long last = poll.get(poll.size() - 1).sequence();
    return new Draft(
        new Publication(
            device, topics.poll(device), payload.length(), poll.get(0).sequence(), last),
        payload);
  }

  /**
   * How many of these readings belong to the first one's poll: a point that repeats starts the
   * next.
   */
  static int pollLength(List<StoredReading> readings) {
    Set<String> points = new HashSet<>();
    int length = 0;
    while (length < readings.size()
        && readings.get(length).device().equals(readings.get(0).device())
        && points.add(readings.get(length).reading().point().name())) {
      length++;
    }
    return length;
  }
}
