package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Futures;

/** A request was not sent, since the session that it was made for is over. */
final class SessionEnded extends DeviceException {
  SessionEnded(String server) {
    super(
        Quality.UNREACHABLE,
        "The connection to "
            + server
            + " keeps breaking. Check the network, and the server's log.");
  }

  static boolean caused(Throwable failure) {
    Throwable cause = Futures.cause(failure);
    return cause instanceof SessionEnded || cause.getCause() instanceof SessionEnded;
  }
}
