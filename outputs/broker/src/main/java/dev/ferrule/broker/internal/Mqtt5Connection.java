package dev.ferrule.broker.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5UnsubAckException;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuthBuilder;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAckRestrictions;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5PublishResult;
import dev.ferrule.core.internal.Futures;
import io.reactivex.disposables.Disposable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection in version 5, in which a broker says what it can do. */
final class Mqtt5Connection implements BrokerConnection {
  /** Twice the longest command, so that one just past that limit can be refused in words. */
  private static final int MAX_INCOMING_BYTES = 128 * 1024;

  private final Mqtt5AsyncClient client;
  private final PublishQueue<Mqtt5Publish> outgoing = new PublishQueue<>();
  private final Abilities abilities;
  private final boolean acknowledges;
  private final String unusedFilter;

  Mqtt5Connection(
      MqttClientBuilder builder, BrokerConfig config, Message will, Consumer<Message> inbox)
      throws IOException, InterruptedException {
    unusedFilter = will.topic();
    client =
        builder
            .useMqttVersion5()
            .simpleAuth(login(config))
            .willPublish(toPublish(will, true, true))
            .buildAsync();
    Mqtt5ConnAckRestrictions said;
    try {
      // No topic aliases: a broker allows far fewer than we have topics, so they would only be
      // reassigned constantly. No receive maximum either: Mosquitto exceeds it in bursts, which
      // ends the connection.
      said =
          BrokerTimeouts.await(
                  client
                      .connectWith()
                      .cleanStart(true)
                      .keepAlive(BrokerTimeouts.KEEP_ALIVE_SECONDS)
                      .restrictions()
                      .sendTopicAliasMaximum(0)
                      .maximumPacketSize(MAX_INCOMING_BYTES)
                      .applyRestrictions()
                      .send())
              .getRestrictions();
    } catch (IOException | InterruptedException e) {
      client.disconnect();
      throw e;
    }
    abilities = new Abilities(said.isRetainAvailable(), false, said.getMaximumPacketSize());
    acknowledges = said.getMaximumQos() != MqttQos.AT_MOST_ONCE;
    client.publishes(
        MqttGlobalPublishFilter.ALL,
        message ->
            inbox.accept(
                new Message(
                    message.getTopic().toString(),
                    message.getPayloadAsBytes(),
                    true,
                    message.isRetain())),
        Runnable::run);
    Disposable unused =
        client.toRx().publish(outgoing.flow()).subscribe(this::answered, outgoing::failed);
  }

  @Override
  public boolean isConnected() {
    return client.getState().isConnected();
  }

  @Override
  public Abilities abilities() {
    return abilities;
  }

  @Override
  public CompletableFuture<Answer> publish(Message message) {
    return outgoing.send(() -> toPublish(message, acknowledges, abilities.retains()));
  }

  /** A clean session repeats nothing at QoS 1, and some brokers never answer a request for 2. */
  @Override
  public CompletableFuture<Boolean> subscribe(String filter) {
    return client
        .subscribeWith()
        .topicFilter(filter)
        .qos(MqttQos.AT_LEAST_ONCE)
        .noLocal(true)
        .retainAsPublished(true)
        .send()
        .thenApply(agreed -> true)
        .exceptionallyCompose(
            failure ->
                Futures.cause(failure) instanceof Mqtt5SubAckException
                    ? completedFuture(false)
                    : failedFuture(failure));
  }

  @Override
  public CompletableFuture<?> roundTrip() {
    return client
        .unsubscribeWith()
        .topicFilter(unusedFilter)
        .send()
        .thenApply(answer -> true)
        .exceptionallyCompose(
            failure ->
                Futures.cause(failure) instanceof Mqtt5UnsubAckException
                    ? completedFuture(true)
                    : failedFuture(failure));
  }

  @Override
  public void close() {
    outgoing.close();
    BrokerTimeouts.briefly(
        client
            .disconnectWith()
            .reasonCode(Mqtt5DisconnectReasonCode.DISCONNECT_WITH_WILL_MESSAGE)
            .send());
  }

  private void answered(Mqtt5PublishResult result) {
    Throwable error = result.getError().orElse(null);
    if (error instanceof Mqtt5PubAckException refusal) {
      outgoing.answered(
          result.getPublish(),
          switch (refusal.getMqttMessage().getReasonCode()) {
            case QUOTA_EXCEEDED -> Answer.BUSY;
            case NOT_AUTHORIZED, TOPIC_NAME_INVALID, PAYLOAD_FORMAT_INVALID -> Answer.REFUSED;
            default -> Answer.FAILED;
          });
    } else {
      outgoing.ended(result.getPublish(), error);
    }
  }

  private static Mqtt5Publish toPublish(Message message, boolean acknowledges, boolean retains) {
    return Mqtt5Publish.builder()
        .topic(message.topic())
        .payload(message.payload())
        .qos(message.acknowledged() && acknowledges ? MqttQos.AT_LEAST_ONCE : MqttQos.AT_MOST_ONCE)
        .retain(message.retained() && retains)
        .build();
  }

  private static @Nullable Mqtt5SimpleAuth login(BrokerConfig config) {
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
