package dev.ferrule.broker.internal;

import static java.util.Objects.requireNonNull;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.exceptions.ConnectionFailedException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import dev.ferrule.output.internal.TlsFiles;
import io.reactivex.schedulers.Schedulers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a broker takes by offering less and less: version 5 and then 3.1.1, each with a will
 * that is retained, that is not, and that is at QoS 0.
 */
record HiveMqConnector(BrokerConfig config, String clientId) implements BrokerConnection.Dialer {
  /**
   * Refusals that another MQTT version or last will may avoid. All others, such as a wrong login,
   * would only be repeated.
   */
  private static final Set<String> ABOUT_THE_OFFER =
      Set.of(
          "UNSUPPORTED_PROTOCOL_VERSION",
          "RETAIN_NOT_SUPPORTED",
          "QOS_NOT_SUPPORTED",
          "MALFORMED_PACKET",
          "PROTOCOL_ERROR");

  @Override
  public BrokerConnection connect(Message will, Consumer<Message> inbox)
      throws IOException, InterruptedException {
    List<Message> wills = new ArrayList<>(List.of(will));
    if (will.retained()) {
      wills.add(new Message(will.topic(), will.payload(), true, false));
    }
    wills.add(new Message(will.topic(), will.payload(), false, false));
    IOException first = null;
    for (BrokerConfig.Version version :
        config.version() == BrokerConfig.Version.AUTO
            ? List.of(BrokerConfig.Version.V5, BrokerConfig.Version.V3)
            : List.of(config.version())) {
      for (Message offered : wills) {
        boolean retains = offered.retained() == will.retained();
        try {
          return version == BrokerConfig.Version.V5
              ? new Mqtt5Connection(builder(), config, offered, inbox)
              : new Mqtt3Connection(builder(), config, offered, retains, inbox);
        } catch (IOException e) {
          Optional<String> refusal = refusalIn(e);
          if (e.getCause() instanceof ConnectionFailedException
              || refusal.filter(code -> !ABOUT_THE_OFFER.contains(code)).isPresent()) {
            throw e;
          }
          first = first == null ? e : first;
          if (e.getCause() instanceof TimeoutException
              || refusal.equals(Optional.of("UNSUPPORTED_PROTOCOL_VERSION"))) {
            break;
          }
        }
      }
    }
    throw requireNonNull(first);
  }

  private static Optional<String> refusalIn(IOException failure) {
    if (failure.getCause() instanceof Mqtt5ConnAckException answer) {
      return Optional.of(answer.getMqttMessage().getReasonCode().name());
    }
    return failure.getCause() instanceof Mqtt3ConnAckException answer
        ? Optional.of(answer.getMqttMessage().getReturnCode().name())
        : Optional.empty();
  }

  private MqttClientBuilder builder() throws IOException {
    // Answers are handled on the I/O thread. Handing each to another would cost more than the work.
    return MqttClient.builder()
        .executorConfig()
        .applicationScheduler(Schedulers.from(Runnable::run))
        .applyExecutorConfig()
        .identifier(clientId)
        .serverAddress(
            InetSocketAddress.createUnresolved(config.address().host(), config.address().port()))
        .sslConfig(tls(config.tls()));
  }

  /** The broker's certificate and name are always checked. */
  private static @Nullable MqttClientSslConfig tls(@Nullable TlsFiles files) throws IOException {
    try {
      return files == null
          ? null
          : MqttClientSslConfig.builder()
              .trustManagerFactory(files.trustManagers())
              .keyManagerFactory(files.keyManagers())
              .build();
    } catch (GeneralSecurityException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
