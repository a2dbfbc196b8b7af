package dev.ferrule.modbus.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.core.internal.io.Tls;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.text.internal.Texts;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The ways that Modbus travels, each with its URI scheme. */
public enum Transport {
  TCP("modbus"),
  TLS("modbus+tls"),
  UDP("modbus+udp"),
  RTU("modbus+rtu"),
  ASCII("modbus+ascii");

  private static final int TCP_PORT = 502;
  private static final int TLS_PORT = 802;

  /**
   * Modbus/TCP Security forbids suites with SHA-1. Those with CBC are here because it requires two
   * of them.
   */
  private static final List<String> SUITES =
      List.of(
          "TLS_AES_128_GCM_SHA256",
          "TLS_AES_256_GCM_SHA384",
          "TLS_CHACHA20_POLY1305_SHA256",
          "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
          "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
          "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256",
          "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384",
          "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256",
          "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256",
          "TLS_RSA_WITH_AES_128_GCM_SHA256",
          "TLS_RSA_WITH_AES_128_CBC_SHA256");

  private final String scheme;

  Transport(String scheme) {
    this.scheme = scheme;
  }

  public static Transport of(String scheme) {
    return Arrays.stream(values())
        .filter(transport -> transport.scheme.equals(scheme))
        .findFirst()
        .orElseThrow();
  }

  public String scheme() {
    return scheme;
  }

  /**
   * Whether frames have a checksum and no transaction id, be it on a port or behind a serial
   * server.
   */
  public boolean isSerial() {
    return this == RTU || this == ASCII;
  }

  int defaultPort() {
    return switch (this) {
      case TCP, UDP -> TCP_PORT;
      case TLS -> TLS_PORT;
      case RTU, ASCII -> 0;
    };
  }

  public SerialFraming framing() {
    return this == ASCII ? SerialFraming.ASCII : SerialFraming.RTU;
  }

  public Endpoint clientEndpoint(DeviceUri uri) {
    return endpoint(uri, host -> Tls.client(LinkOptions.tls(uri), host, SUITES));
  }

  public Endpoint serverEndpoint(DeviceUri uri) {
    return endpoint(uri, host -> Tls.server(LinkOptions.tls(uri), SUITES));
  }

  /**
   * The serial line's settings, to work out how long frames take. Behind a serial server they are
   * known only if the URI gives a baud rate.
   */
  public @Nullable LineSettings line(DeviceUri uri) {
    boolean known =
        isSerial() && (LinkOptions.namesSerialPort(uri) || uri.text("baud").isPresent());
    return known ? LinkOptions.lineSettings(uri, defaultLine()) : null;
  }

  private Endpoint endpoint(DeviceUri uri, Function<String, Tls> tlsForHost) {
    if (isSerial()) {
      return LinkOptions.serialOrTcp(uri, defaultLine());
    } else if (LinkOptions.namesSerialPort(uri)) {
      throw new UsageException(
          Texts.quote(uri.place())
              + " is a serial port. Start the URI with modbus+rtu or modbus+ascii.");
    }
    Endpoint.Tcp plain = LinkOptions.tcp(uri, defaultPort());
    if (this == UDP) {
      return new Endpoint.Udp(plain.host(), plain.port());
    }
    return this == TLS
        ? new Endpoint.Tcp(plain.host(), plain.port(), tlsForHost.apply(plain.host()))
        : plain;
  }

  private LineSettings defaultLine() {
    return new LineSettings(9600, this == ASCII ? 7 : 8, LineSettings.Parity.EVEN, 1);
  }
}
