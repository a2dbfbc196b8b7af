package dev.ferrule.mqtt.internal;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gets the results of commands to the broker, across a lost connection too: a sender that hears
 * nothing might send its command again. Those that there is no room for are only in the log.
 */
final class CommandResults {
  private static final int MAX_BYTES = 16 << 20;
  private static final int BYTES_BESIDES_THE_TEXT = 512;

  /** The result itself may be what the broker hangs up on. */
  private static final int MAX_ATTEMPTS = 3;

  private static final class Result {
    final String topic;
    final String json;
    int attempts;

    Result(String topic, String json) {
      this.topic = topic;
      this.json = json;
    }

    int bytes() {
      return BYTES_BESIDES_THE_TEXT + topic.length() + json.length();
    }
  }

  private final Set<Result> untaken = new LinkedHashSet<>();
  private @Nullable BrokerConnection broker;
  private int expected;
  private int bytes;

  synchronized void connected(BrokerConnection fresh) {
    broker = fresh;
    List.copyOf(untaken).forEach(this::send);
  }

  synchronized void expect(String topic, CompletableFuture<String> answer) {
    expected++;
    answer.thenAccept(known -> add(new Result(topic, known)));
  }

  synchronized boolean areAllTaken() {
    return expected == 0 && untaken.isEmpty();
  }

  private synchronized void add(Result result) {
    expected--;
    if (bytes + result.bytes() <= MAX_BYTES) {
      bytes += result.bytes();
      untaken.add(result);
      send(result);
    }
  }

  private void send(Result result) {
    if (result.attempts++ == MAX_ATTEMPTS) {
      forget(result);
    } else if (broker != null) {
      broker
          .publish(Message.of(result.topic, result.json, false))
          .thenAccept(
              answer -> {
                if (answer == BrokerConnection.Answer.TAKEN
                    || answer == BrokerConnection.Answer.REFUSED) {
                  forget(result);
                }
              });
    }
  }

  private synchronized void forget(Result result) {
    if (untaken.remove(result)) {
      bytes -= result.bytes();
    }
  }
}
