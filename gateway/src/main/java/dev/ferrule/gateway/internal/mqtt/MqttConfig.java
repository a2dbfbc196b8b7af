package dev.ferrule.gateway.internal.mqtt;

import com.hivemq.client.mqtt.MqttClientSslConfig;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.Settings;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code mqtt} section.
 *
 * @param tls null for a connection in the clear
 * @param commands whether writable points can be written by MQTT too
 */
public record MqttConfig(
    Endpoint.Tcp broker,
    @Nullable MqttClientSslConfig tls,
    String clientId,
    Optional<String> username,
    Optional<String> password,
    Topics topics,
    int outboxLimit,
    boolean homeAssistant,
    boolean commands) {

  public static Optional<MqttConfig> read(YamlNode node, Settings settings) {
    YamlMapping keys =
        node.mapping(
            "uri",
            "topic",
            "clientId",
            "username",
            "password",
            "ca",
            "cert",
            "key",
            "outboxLimit",
            "homeAssistant",
            "commands");
    Topics topics =
        keys.optional("topic")
            .flatMap(topic -> settings.as(topic, Topics::under))
            .orElse(Topics.under("ferrule"));
    // Random, so that two gateways never knock each other off. Kept for each new connection, which
    // so
    // ends the old one: left to time out, its will would say "offline" after the new "online".
    String clientId =
        keys.optional("clientId")
            .map(settings::text)
            .orElseGet(() -> "ferrule" + HexFormat.of().toHexDigits(new SecureRandom().nextLong()));
    Optional<String> username = keys.optional("username").map(settings::text);
    Optional<String> password = keys.optional("password").map(settings::text);
    int outboxLimit =
        keys.optional("outboxLimit")
            .map(limit -> settings.integer(limit, 1, Integer.MAX_VALUE))
            .orElse(10_000_000);
    boolean homeAssistant = keys.optional("homeAssistant").map(YamlNode::bool).orElse(false);
    boolean commands = keys.optional("commands").map(YamlNode::bool).orElse(true);
    return settings.as(
        keys.required("uri"),
        text -> {
          if (text.contains("@")) {
            throw new UsageException(
                "Give the login in the keys username and password, not in the URI.");
          }
          DeviceUri uri = DeviceUri.parse(text);
          boolean secure = uri.scheme().equals("mqtts");
          if (text.contains("?") || !(secure || uri.scheme().equals("mqtt"))) {
            throw new UsageException(
                "Write it like mqtt://HOST:1883 or mqtts://HOST:8883, with all else in keys beside it.");
          } else if (!secure
              && Stream.of("ca", "cert", "key").anyMatch(key -> keys.optional(key).isPresent())) {
            throw new UsageException("ca, cert and key are for TLS. Start the URI with mqtts.");
          }
          MqttClientSslConfig tls = secure ? BrokerTls.from(keys, settings) : null;
          return new MqttConfig(
              LinkOptions.tcp(uri, secure ? 8883 : 1883),
              tls,
              clientId,
              username,
              password,
              topics,
              outboxLimit,
              homeAssistant,
              commands);
        });
  }

  @Override
  public String toString() {
    return "the broker at " + broker;
  }
}
