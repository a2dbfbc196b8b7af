package dev.ferrule.core.internal.io;

import org.jspecify.annotations.Nullable;

/** Where a byte stream goes. */
public sealed interface Endpoint {
  /** A host and port, in the clear or, with {@code tls}, encrypted from the first byte. */
  record Tcp(String host, int port, @Nullable Tls tls) implements Endpoint {
    public Tcp(String host, int port) {
      this(host, port, null);
    }

    @Override
    public String toString() {
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
  }

  /** A serial port and its line settings. */
  record Serial(String path, LineSettings settings) implements Endpoint {
    @Override
    public String toString() {
      return path;
    }
  }
}
