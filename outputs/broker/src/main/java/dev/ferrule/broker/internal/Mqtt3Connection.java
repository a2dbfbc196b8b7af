package dev.ferrule.broker.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3SubAckException;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuthBuilder;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import dev.ferrule.core.internal.Futures;
import io.reactivex.disposables.Disposable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection in version 3.1.1. The broker cannot announce what it supports, so that is inferred
 * from the last will that it accepted.
 */
final class Mqtt3Connection implements BrokerConnection {
  private final Mqtt3AsyncClient client;
  private final PublishQueue<Mqtt3Publish> outgoing = new PublishQueue<>();
  private final Message will;
  private final Abilities abilities;

  Mqtt3Connection(
      MqttClientBuilder builder,
      BrokerConfig config,
      Message will,
      boolean retains,
      Consumer<Message> inbox)
      throws IOException, InterruptedException {
    this.will = will;
    abilities = new Abilities(retains, true, Integer.MAX_VALUE);
    client =
        builder
            .useMqttVersion3()
            .simpleAuth(login(config))
            .willPublish(toPublish(will))
            .buildAsync();
    try {
      BrokerTimeouts.await(
          client
              .connectWith()
              .cleanSession(true)
              .keepAlive(BrokerTimeouts.KEEP_ALIVE_SECONDS)
              .send());
    } catch (IOException | InterruptedException e) {
      client.disconnect();
      throw e;
    }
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
        client
            .toRx()
            .publish(outgoing.flow())
            .subscribe(
                result -> outgoing.ended(result.getPublish(), result.getError().orElse(null)),
                outgoing::failed);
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
    return outgoing.send(() -> toPublish(message));
  }

  @Override
  public CompletableFuture<Boolean> subscribe(String filter) {
    return client
        .subscribeWith()
        .topicFilter(filter)
        .qos(MqttQos.AT_LEAST_ONCE)
        .send()
        .thenApply(agreed -> true)
        .exceptionallyCompose(
            failure ->
                Futures.cause(failure) instanceof Mqtt3SubAckException
                    ? completedFuture(false)
                    : failedFuture(failure));
  }

  @Override
  public CompletableFuture<?> roundTrip() {
    return client.unsubscribeWith().topicFilter(will.topic()).send();
  }

  /** In MQTT 3.1.1 a clean disconnect cancels the last will, so its message is published first. */
  @Override
  public void close() {
    if (isConnected()) {
      BrokerTimeouts.briefly(publish(will));
    }
    outgoing.close();
    BrokerTimeouts.briefly(client.disconnect());
  }

  private Mqtt3Publish toPublish(Message message) {
    return Mqtt3Publish.builder()
        .topic(message.topic())
        .payload(message.payload())
        .qos(
            message.acknowledged() && will.acknowledged()
                ? MqttQos.AT_LEAST_ONCE
                : MqttQos.AT_MOST_ONCE)
        .retain(message.retained() && abilities.retains())
        .build();
  }

  private static @Nullable Mqtt3SimpleAuth login(BrokerConfig config) {
    if (config.username().isEmpty() && config.password().isEmpty()) {
      return null;
    }
    Mqtt3SimpleAuthBuilder.Complete login =
        Mqtt3SimpleAuth.builder().username(config.username().orElse(""));
    return config
        .password()
        .map(password -> login.password(password.getBytes(UTF_8)))
        .orElse(login)
        .build();
  }
}
