package dev.ferrule.gateway.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.exceptions.MqttEncodeException;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuthBuilder;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5PublishResult;
import com.hivemq.client.mqtt.mqtt5.message.publish.puback.Mqtt5PubAckReasonCode;
import dev.ferrule.core.internal.io.Failures;
import io.reactivex.disposables.Disposable;
import io.reactivex.processors.FlowableProcessor;
import io.reactivex.processors.UnicastProcessor;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection to the broker, with a clean session. The outbox does all repeating, so neither the
 * client nor the broker keeps anything, and no command is ever delivered late or twice.
 */
final class Broker implements AutoCloseable {
  private static final int KEEP_ALIVE_SECONDS = 15;
  private static final int PATIENCE_SECONDS = 30;

  /** Twice the longest command, so that one just past that limit can be refused in words. */
  private static final int MAX_INCOMING_BYTES = 128 * 1024;

  /** The broker has no room for a message now, and may take it later. */
  static final class Overloaded extends IOException {
    private static final long serialVersionUID = 1;

    Overloaded() {
      super("its quota is exceeded");
    }
  }

  private final Mqtt5AsyncClient client;
  private final String statusTopic;

  /** One flow for all messages keeps their order, and lets them share system calls. */
  private final FlowableProcessor<Mqtt5Publish> outgoing =
      UnicastProcessor.<Mqtt5Publish>create().toSerialized();

  private final Map<Mqtt5Publish, CompletableFuture<Boolean>> unanswered =
      Collections.synchronizedMap(new IdentityHashMap<>());
  private volatile @Nullable Throwable flowFailure;

  Broker(MqttConfig config) throws IOException, InterruptedException {
    statusTopic = config.topics().status();
    Mqtt5ClientBuilder builder =
        Mqtt5Client.builder()
            .identifier(config.clientId())
            .serverAddress(
                InetSocketAddress.createUnresolved(config.broker().host(), config.broker().port()))
            .sslConfig(config.tls())
            .simpleAuth(login(config))
            .willPublish(message(statusTopic, "offline", true));
    client = builder.buildAsync();
    try {
      // A broker's few topic aliases would only be given out again and again, at its cost.
      // There is no receive maximum: Mosquitto's bursts overrun one, which ends the connection.
      await(
          client
              .connectWith()
              .cleanStart(true)
              .keepAlive(KEEP_ALIVE_SECONDS)
              .restrictions()
              .sendTopicAliasMaximum(0)
              .maximumPacketSize(MAX_INCOMING_BYTES)
              .applyRestrictions()
              .send());
      Disposable unused =
          client.toRx().publish(outgoing).subscribe(this::answered, this::flowFailed);
      await(publish(statusTopic, "online", true));
    } catch (IOException | InterruptedException e) {
      client.disconnect();
      throw e;
    }
  }

  boolean isConnected() {
    return client.getState().isConnected();
  }

  /** Publishes at least once. Gives whether the broker took it; fails if the connection is lost. */
  CompletableFuture<Boolean> publish(String topic, String payload, boolean retained) {
    Mqtt5Publish message;
    try {
      message = message(topic, payload, retained);
    } catch (IllegalArgumentException tooLong) {
      return completedFuture(false);
    }
    CompletableFuture<Boolean> outcome = new CompletableFuture<>();
    unanswered.put(message, outcome);
    outgoing.onNext(message);
    Throwable failure = flowFailure;
    return failure == null ? outcome : failedFuture(failure);
  }

  private void answered(Mqtt5PublishResult result) {
    CompletableFuture<Boolean> outcome = requireNonNull(unanswered.remove(result.getPublish()));
    Throwable failure = result.getError().orElse(null);
    if (isOverload(failure)) {
      outcome.completeExceptionally(new Overloaded());
    } else if (failure == null || isRefusal(failure)) {
      outcome.complete(failure == null);
    } else {
      outcome.completeExceptionally(failure);
    }
  }

  private void flowFailed(Throwable failure) {
    flowFailure = failure;
    synchronized (unanswered) {
      unanswered.values().forEach(outcome -> outcome.completeExceptionally(failure));
    }
  }

  /** Subscribes to what others publish. A message that was sent to be retained says so, always. */
  void subscribe(String filter, Consumer<Mqtt5Publish> listener)
      throws IOException, InterruptedException {
    await(
        client
            .subscribeWith()
            .topicFilter(filter)
            .qos(MqttQos.EXACTLY_ONCE)
            .noLocal(true)
            .retainAsPublished(true)
            .callback(listener)
            .send());
  }

  static <T> T await(CompletableFuture<T> future) throws IOException, InterruptedException {
    try {
      return future.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Overloaded overloaded
          ? overloaded
          : new IOException(Failures.rootMessage(e), e);
    } catch (TimeoutException e) {
      throw new IOException("no answer within " + PATIENCE_SECONDS + " s", e);
    }
  }

  /**
   * Has the broker publish the will, so that {@code offline} is said in one way however it ends.
   */
  @Override
  public void close() {
    outgoing.onComplete();
    client
        .disconnectWith()
        .reasonCode(Mqtt5DisconnectReasonCode.DISCONNECT_WITH_WILL_MESSAGE)
        .send()
        .exceptionally(alreadyGone -> null)
        .completeOnTimeout(null, 1, TimeUnit.SECONDS)
        .join();
  }

  private static boolean isOverload(@Nullable Throwable failure) {
    return failure instanceof Mqtt5PubAckException answer
        && answer.getMqttMessage().getReasonCode() == Mqtt5PubAckReasonCode.QUOTA_EXCEEDED;
  }

  /** Failures of one message, which would be the same however often it was sent. */
  private static boolean isRefusal(Throwable failure) {
    return failure instanceof Mqtt5PubAckException || failure instanceof MqttEncodeException;
  }

  private static Mqtt5Publish message(String topic, String payload, boolean retained) {
    return Mqtt5Publish.builder()
        .topic(topic)
        .payload(payload.getBytes(UTF_8))
        .qos(MqttQos.AT_LEAST_ONCE)
        .retain(retained)
        .build();
  }

  private static @Nullable Mqtt5SimpleAuth login(MqttConfig config) {
    if (config.username().isEmpty() && config.password().isEmpty()) {
      return null;
    }
    Mqtt5SimpleAuthBuilder.Complete login =
        Mqtt5SimpleAuth.builder().username(config.username().orElse(""));
    return config
        .password()
        .map(password -> login.password(password.getBytes(UTF_8)))
        .orElse(login)
        .build();
  }
}
