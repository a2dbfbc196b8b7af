package dev.ferrule.broker.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.hivemq.client.mqtt.exceptions.MqttEncodeException;
import io.reactivex.Flowable;
import io.reactivex.processors.FlowableProcessor;
import io.reactivex.processors.UnicastProcessor;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The messages on their way to a broker. One flow for all keeps their order, and lets them share
 * system calls.
 *
 * @param <P> the client's own kind of message
 */
final class PublishQueue<P> {
  private record Sent<P>(P message, CompletableFuture<BrokerConnection.Answer> answer) {}

  private final FlowableProcessor<P> flow = UnicastProcessor.<P>create().toSerialized();

  /** Oldest first. Answers nearly always come in that order, so finding one takes no search. */
  private final Deque<Sent<P>> unanswered = new ArrayDeque<>();

  private @Nullable Throwable failure;

  Flowable<P> flow() {
    return flow;
  }

  CompletableFuture<BrokerConnection.Answer> send(Supplier<P> build) {
    P message;
    try {
      message = build.get();
    } catch (IllegalArgumentException tooLong) {
      return completedFuture(BrokerConnection.Answer.REFUSED);
    }
    CompletableFuture<BrokerConnection.Answer> answer = new CompletableFuture<>();
    synchronized (this) {
      if (failure != null) {
        return failedFuture(failure);
      }
      unanswered.addLast(new Sent<>(message, answer));
    }
    flow.onNext(message);
    return answer;
  }

  /** {@code error} is null for a message that was taken. */
  void ended(P message, @Nullable Throwable error) {
    if (error == null || error instanceof MqttEncodeException) {
      answered(
          message, error == null ? BrokerConnection.Answer.TAKEN : BrokerConnection.Answer.REFUSED);
    } else {
      take(message).completeExceptionally(error);
    }
  }

  void answered(P message, BrokerConnection.Answer answer) {
    take(message).complete(answer);
  }

  void failed(Throwable cause) {
    List<CompletableFuture<BrokerConnection.Answer>> all;
    synchronized (this) {
      failure = cause;
      all = unanswered.stream().map(Sent::answer).toList();
    }
    all.forEach(answer -> answer.completeExceptionally(cause));
  }

  void close() {
    flow.onComplete();
  }

  private synchronized CompletableFuture<BrokerConnection.Answer> take(P message) {
    for (Iterator<Sent<P>> all = unanswered.iterator(); ; ) {
      Sent<P> sent = all.next();
      if (sent.message.equals(message)) {
        all.remove();
        return sent.answer;
      }
    }
  }
}
