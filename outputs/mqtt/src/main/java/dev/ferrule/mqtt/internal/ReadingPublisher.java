package dev.ferrule.mqtt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.history.internal.StoredReading;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.Receipt;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;

/** Makes messages of stored readings, and receipts of what the broker says to them. */
final class ReadingPublisher {
  private static final int BATCH = 1000;
  private static final int BATCH_OF_POLLS = 20_000;

  private static final int MAX_OPEN_READINGS = 4 * BATCH_OF_POLLS;

  /** What the strictest of the large hosted brokers takes, with room for the topic. */
  private static final int MAX_POLL_BYTES = 120 * 1024;

  /**
   * After this many messages, all are left to be answered before more are sent. The MQTT library
   * links each open message to the next and never clears that link. So in a backlog, one message
   * that reaches the old heap keeps all later ones alive, until a moment when none is open.
   */
  private static final int MOST_WITHOUT_A_BREAK = 400_000;

  private static final Receipt REFUSED =
      new Receipt.Refused("the broker", "Check its access rules and size limit.");
  private static final Receipt BUSY = new Receipt.Keep("its quota is exceeded");
  private static final Receipt FAILED = new Receipt.Keep("it reports an error and gives no reason");

  private final MqttConfig config;
  private final Logger log;
  private final RateLimit rate;
  private final ForbiddenTopics forbiddenTopics;
  private final UnexplainedFailures failures;

  /** The messages that have no answer, oldest first. */
  private final Deque<Open> open = new ArrayDeque<>();

  private final Window window;

  private volatile boolean overrun;
  private int sentWithoutABreak;
  private int asked;
  private int allowed;
  private boolean isSuspicious;

  private record Open(Publication message, CompletableFuture<Receipt> receipt) {}

  ReadingPublisher(MqttConfig config, OutputHost host, RateLimit rate) {
    this.config = config;
    this.log = host.log();
    this.rate = rate;
    window = new Window(host.loop());
    forbiddenTopics = new ForbiddenTopics(host.loop());
    failures = new UnexplainedFailures(host.loop());
  }

  /** Whether messages are sent one at a time, to find the one that makes the broker hang up. */
  boolean isSuspicious() {
    return isSuspicious;
  }

  int room(long lastSent, int unanswered) {
    if (unanswered == 0) {
      open.clear();
      if (overrun) {
        overrun = false;
        window.overrun();
      }
    }
    dropAnswered();
    isSuspicious = forbiddenTopics.suspectsFollow(lastSent);
    int size = window.size();
    sentWithoutABreak = open.isEmpty() ? 0 : sentWithoutABreak;
    int free = (isSuspicious || sentWithoutABreak >= MOST_WITHOUT_A_BREAK ? 1 : size) - open.size();
    allowed = free >= Math.min(BATCH, size) || open.isEmpty() ? Math.min(free, rate.room()) : 0;
    if (config.payload() == MqttConfig.Payload.POINT) {
      asked = Math.min(BATCH, allowed);
    } else {
      asked = allowed > 0 && unanswered < MAX_OPEN_READINGS ? BATCH_OF_POLLS : 0;
    }
    return asked;
  }

  List<CompletableFuture<Receipt>> send(List<StoredReading> batch, BrokerConnection broker) {
    List<CompletableFuture<Receipt>> receipts = new ArrayList<>(batch.size());
    for (int messages = 0; messages < allowed && receipts.size() < batch.size(); messages++) {
      List<StoredReading> rest = batch.subList(receipts.size(), batch.size());
      if (config.payload() == MqttConfig.Payload.POINT) {
        receipts.add(publish(Publication.ofReading(config.topics(), rest.get(0)), broker));
        continue;
      }
      int length = Publication.pollLength(rest);
      if (length == rest.size() && batch.size() == asked && messages > 0) {
        break; // The batch may have ended within this poll.
      }
      Publication.Draft poll = Publication.ofPoll(config.topics(), rest.subList(0, length));
      int limit =
          Math.min(
              MAX_POLL_BYTES,
              broker.abilities().maxPacketBytes() - 2 * poll.message().topic().length() - 16);
      while (length > 1 && poll.payload().getBytes(UTF_8).length > limit) {
        length = (length + 1) / 2;
        poll = Publication.ofPoll(config.topics(), rest.subList(0, length));
      }
      receipts.addAll(Collections.nCopies(length, publish(poll, broker)));
    }
    return receipts;
  }

  /** The connection was lost. */
  void hungUp() {
    overrun = true;
    dropAnswered();
    if (!open.isEmpty()
        && forbiddenTopics.hungUp(open.getFirst().message, open.getLast().message.lastSequence())) {
      log.warn(
          "the broker hangs up on {}, so its readings are dropped and counted for ten minutes. Check its access rules and size limit.",
          Texts.quote(open.getFirst().message.topic()));
    }
    open.clear();
  }

  private void dropAnswered() {
    while (!open.isEmpty()
        && open.getFirst().receipt.isDone()
        && !open.getFirst().receipt.isCompletedExceptionally()) {
      open.removeFirst();
    }
  }

  private CompletableFuture<Receipt> publish(Publication.Draft draft, BrokerConnection broker) {
    Publication message = draft.message();
    if (forbiddenTopics.isBanned(message.topic(), message.length())) {
      return completedFuture(REFUSED);
    }
    rate.count(1);
    sentWithoutABreak++;
    CompletableFuture<Receipt> receipt =
        broker
            .publish(Message.of(message.topic(), draft.payload(), config.retain()))
            .thenApply(answer -> receiptFor(message, answer));
    open.addLast(new Open(message, receipt));
    return receipt;
  }

  private Receipt receiptFor(Publication message, BrokerConnection.Answer answer) {
    return switch (answer) {
      case TAKEN -> {
        forbiddenTopics.taken(message.length());
        failures.taken(message);
        window.taken();
        yield Receipt.TAKEN;
      }
      case BUSY -> {
        overrun = true;
        yield BUSY;
      }
      case FAILED -> failures.givesUp(message) ? REFUSED : FAILED;
      case REFUSED -> REFUSED;
    };
  }
}
