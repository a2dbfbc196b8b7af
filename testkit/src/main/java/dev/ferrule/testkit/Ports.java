package dev.ferrule.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Loopback ports for programs that cannot be told to pick their own. They lie below the range that
 * the system picks from, or else a listener on port 0 or a client could take one before its use.
 */
public final class Ports {
  private static final int FIRST = 20_000;
  private static final int COUNT = 12_000;

  // Builds that run side by side start far apart.
  private static final AtomicLong next = new AtomicLong(ProcessHandle.current().pid() * 101);

  private Ports() {}

  /** A port on which nothing listens right now, and which differs from those given before. */
  public static int free() {
    for (int tried = 0; tried < COUNT; tried++) {
      int port = FIRST + (int) (next.getAndIncrement() % COUNT);
      if (isFree(port)) {
        return port;
      }
    }
    throw new IllegalStateException("All " + COUNT + " ports from " + FIRST + " are in use");
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (BindException taken) {
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
