package dev.ferrule.broker.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.OutputSection;
import dev.ferrule.output.internal.StateFile;
import dev.ferrule.output.internal.TlsFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * How to reach a broker.
 *
 * @param tls null for a connection in the clear
 */
public record BrokerConfig(
    Endpoint.Tcp address,
    @Nullable TlsFiles tls,
    Version version,
    Optional<String> clientId,
    Optional<String> username,
    Optional<String> password) {
  /** The MQTT version. */
  public enum Version {
    AUTO("auto"),
    V5("5"),
    V3("3.1.1");

    private final String label;

    Version(String label) {
      this.label = label;
    }

    @Override
    public String toString() {
      return label;
    }
  }

  /** The keys that {@link #in} reads, and then an output's own. */
  public static List<String> keysWith(String... own) {
    return Stream.concat(
            Stream.of("uri", "version", "clientId", "username", "password", "ca", "cert", "key"),
            Stream.of(own))
        .toList();
  }

  public static Optional<BrokerConfig> in(OutputSection section) {
    YamlMapping keys = section.keys();
    Settings settings = section.settings();
    Version version =
        keys.optional("version")
            .map(node -> settings.oneOf(node, List.of(Version.values())))
            .orElse(Version.AUTO);
    Optional<String> clientId = section.text("clientId");
    Optional<String> username = section.text("username");
    Optional<String> password = section.text("password");
    return settings.as(
        keys.required("uri"),
        text -> {
          DeviceUri uri = parse(text);
          boolean secure = uri.scheme().equals("mqtts");
          if (!secure && TlsFiles.KEYS.stream().anyMatch(key -> keys.optional(key).isPresent())) {
            throw new UsageException("ca, cert and key are for TLS. Start the URI with mqtts.");
          }
          return new BrokerConfig(
              LinkOptions.tcp(uri, secure ? 8883 : 1883),
              secure ? TlsFiles.ofClient(keys, settings) : null,
              version,
              clientId,
              username,
              password);
        });
  }

  /** All its connections have one client id. */
  public BrokerConnection.Dialer dialer(OutputHost host) {
    return new HiveMqConnector(
        this, clientId.orElseGet(() -> keptClientId(host.folder(), host.log())));
  }

  /**
   * The id is random, since a broker disconnects the older of two clients with one id. It is kept
   * on disk, so that after a restart the broker ends the old connection at once. Left to time out,
   * that connection's last will ("offline") would be published after the new "online".
   */
  static String keptClientId(Optional<Path> folder, Logger log) {
    String fresh = "ferrule" + HexFormat.of().toHexDigits(new SecureRandom().nextLong());
    StateFile file = new StateFile(folder, "client-id");
    try {
      List<String> kept = file.lines();
      if (kept.size() == 1 && kept.get(0).matches("ferrule\\p{XDigit}{16}")) {
        return kept.get(0);
      }
      file.replace(List.of(fresh));
    } catch (IOException e) {
      log.warn(
          "cannot keep its client id: {}. Check the data folder, or give clientId.", e.toString());
    }
    return fresh;
  }

  @Override
  public String toString() {
    return "the broker at " + address;
  }

  private static DeviceUri parse(String text) {
    if (text.contains("@")) {
      throw new UsageException("Give the login in the keys username and password, not in the URI.");
    }
    DeviceUri uri = DeviceUri.parse(text);
    if (text.contains("?") || !List.of("mqtt", "mqtts").contains(uri.scheme())) {
      throw new UsageException(
          "Write it like mqtt://HOST:1883 or mqtts://HOST:8883, with all else in keys beside it.");
    }
    return uri;
  }
}
