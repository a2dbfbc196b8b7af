package dev.ferrule.fuzz.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Device;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The program stands still, as in a long garbage collection, while a sound device answers. */
class StandstillTest implements Network {
  private final VirtualNetwork world = new VirtualNetwork();
  private final Host host = new Host(world.loop());

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theLineIsNotBlamed(boolean inputFirst) {
    Drivers.simulate(Setup.of("modbus://meter", world));
    Device meter = Drivers.open(Setup.of("modbus://meter", this));
    meter.read("hr:1");

    CompletableFuture<Reading> read = meter.readAsync("hr:1");
    host.execute(() -> host.freeze(Duration.ofSeconds(5).toNanos(), inputFirst));

    assertThat(host.await(read).isGood()).isTrue();
    assertThat(meter.statistics().retries()).isEqualTo(1);
    assertThat(meter.statistics().garbledReplies()).isZero();
    assertThat(meter.statistics().connects()).isEqualTo(1);
  }

  @Override
  public Loop nextLoop() {
    return host;
  }

  @Override
  public void connect(
      Endpoint endpoint,
      Loop loop,
      Duration timeout,
      Function<Connection, Receiver> opened,
      Consumer<String> failed) {
    world.connect(
        endpoint,
        world.loop(),
        timeout,
        connection -> {
          Receiver program = opened.apply(connection);
          return inbox -> host.input(() -> program.received(inbox));
        },
        failed);
  }

  @Override
  public Listener listen(
      Endpoint endpoint, Loop loop, int maxClients, Function<Connection, Receiver> accepted) {
    return world.listen(endpoint, loop, maxClients, accepted);
  }
}
