package dev.ferrule.opcua.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What an {@code opc.tcp} URI says to both ends. */
public final class OpcUaOptions {
  public static final int DEFAULT_PORT = 4840;

  static final Set<String> NAMES =
      LinkOptions.union(
          List.of(
              LinkOptions.TLS,
              LinkOptions.PASSWORD,
              Set.of(
                  "security",
                  "trust",
                  "pki",
                  "user",
                  "user-cert",
                  "user-key",
                  "subscribe",
                  "source-time")));

  /** How messages are protected. */
  public enum Security {
    /** As strongly as the server offers. */
    AUTO,
    NONE,
    SIGN,
    ENCRYPT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private OpcUaOptions() {}

  public static Endpoint.Tcp socket(DeviceUri uri) {
    return LinkOptions.tcp(uri.withoutPath(), DEFAULT_PORT);
  }

  /** With its leading slash; empty if there is none. */
  public static String path(DeviceUri uri) {
    return uri.place().substring(uri.withoutPath().place().length());
  }

  public static Security security(DeviceUri uri) {
    return uri.choice("security", Security.class).orElse(Security.AUTO);
  }

  /** The fingerprints under {@code trust}. */
  public static Set<String> trusted(DeviceUri uri) {
    try {
      return uri.text("trust").stream()
          .flatMap(list -> Arrays.stream(list.split(",", -1)))
          .map(Certificates::parseFingerprint)
          .collect(Collectors.toSet());
    } catch (UsageException e) {
      throw uri.invalid("trust", String.valueOf(e.getMessage()));
    }
  }

  /** Where the client's own certificate is kept, and those that it trusts. */
  public static Path pkiFolder(DeviceUri uri) {
    return uri.file("pki").orElseGet(() -> configFolder().resolve("ferrule").resolve("opcua"));
  }

  private static Path configFolder() {
    Optional<Path> named = variable("XDG_CONFIG_HOME").or(() -> variable("APPDATA"));
    if (named.isPresent()) {
      return named.get();
    }
    return variable("HOME").orElse(Path.of(System.getProperty("user.home"))).resolve(".config");
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(text -> !text.isEmpty()).map(Path::of);
  }
}
