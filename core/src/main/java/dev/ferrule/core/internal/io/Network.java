package dev.ferrule.core.internal.io;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/** The source of loops and connections: the machine's own, or a virtual one in tests. */
public interface Network {
  /** The machine's sockets, serial ports and clock. */
  static Network system() {
    return SystemNetwork.INSTANCE;
  }

  Loop nextLoop();

  /**
   * Starts connecting, and later calls one of the two callbacks on {@code loop}, which must come
   * from this network. A failure is told in whole sentences, with the next step.
   */
  void connect(
      Endpoint endpoint,
      Loop loop,
      Duration timeout,
      Function<Connection, Receiver> opened,
      Consumer<String> failed);

  /**
   * Serves clients on {@code loop}, turning away those past {@code maxClients}. A serial port is
   * one client, and is opened again if it fails.
   *
   * @throws UsageException if the address or port cannot be had
   */
  Listener listen(
      Endpoint endpoint, Loop loop, int maxClients, Function<Connection, Receiver> accepted);
}
