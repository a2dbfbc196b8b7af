package dev.ferrule.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import com.hivemq.client.mqtt.mqtt5.Mqtt5RxClient;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import io.reactivex.Flowable;
import java.util.concurrent.TimeUnit;

/**
 * The gateway's MQTT library alone, sending one ready-made reading as fast as the broker takes it.
 */
final class BarePublisher {
  private static final String READING =
      "{\"point\":\"measurements/Phase 1 Line To Neutral Volts\",\"value\":234.63591,\"unit\":\"Volts\",\"quality\":\"good\",\"time\":\"2026-01-31T12:00:00.123Z\"}";

  private BarePublisher() {}

  static double messagesPerSecond(int port, int seconds) {
    Mqtt5RxClient client = Mqtt5Client.builder().serverHost("127.0.0.1").serverPort(port).buildRx();
    client.toBlocking().connect();
    Mqtt5Publish message =
        Mqtt5Publish.builder()
            .topic("ferrule/m100/measurements/Phase 1 Line To Neutral Volts")
            .qos(MqttQos.AT_LEAST_ONCE)
            .payload(READING.getBytes(UTF_8))
            .build();
    try {
      long acknowledged =
          client
              .publish(Flowable.just(message).repeat())
              .filter(result -> result.getError().isEmpty())
              .take(seconds, TimeUnit.SECONDS)
              .count()
              .blockingGet();
      return (double) acknowledged / seconds;
    } finally {
      client.toBlocking().disconnect();
    }
  }
}
