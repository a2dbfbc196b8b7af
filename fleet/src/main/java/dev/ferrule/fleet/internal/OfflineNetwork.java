package dev.ferrule.fleet.internal;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A network on which devices are opened only to be looked at: nothing is contacted, and the links
 * of running devices are not joined. Each link gets a loop of its own, so two devices have the same
 * loop exactly if they share a link.
 */
final class OfflineNetwork implements Network {
  @Override
  public Loop nextLoop() {
    return new VirtualLoop();
  }

  @Override
  public void connect(
      Endpoint endpoint,
      Loop loop,
      Duration timeout,
      Function<Connection, Receiver> opened,
      Consumer<String> failed) {
    loop.execute(() -> failed.accept("No device is contacted while settings are checked."));
  }

  @Override
  public Listener listen(
      Endpoint endpoint, Loop loop, int maxClients, Function<Connection, Receiver> accepted) {
    throw new UnsupportedOperationException("A check serves no device");
  }
}
