package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.df1.Df1Client;
import dev.ferrule.df1.Df1Server;
import dev.ferrule.modbus.ModbusClient;
import dev.ferrule.modbus.ModbusMemory;
import dev.ferrule.modbus.ModbusServer;
import dev.ferrule.msr.MsrClient;
import dev.ferrule.msr.MsrServer;
import dev.ferrule.s7.S7Client;
import dev.ferrule.s7.S7Server;
import dev.ferrule.thingset.ThingSetClient;
import dev.ferrule.thingset.ThingSetServer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Every protocol's own client and server have the same shape. */
class TypedApiTest {
  /** A client's two faces; {@code request} is any of the protocol's own. */
  private record Client(Device device, Runnable request) {}

  @Test
  void modbus() {
    check(
        "modbus",
        "scenario",
        "hr:0",
        uri -> ModbusServer.builder().unit(1, new ModbusMemory()).start(uri),
        uri -> {
          ModbusClient client = ModbusClient.open(uri);
          return new Client(client.device(), () -> client.readCoils(0, 1));
        });
  }

  @Test
  void s7() {
    check(
        "s7",
        "device",
        "MW0",
        uri -> S7Server.builder().start(uri),
        uri -> {
          S7Client client = S7Client.open(uri);
          return new Client(client.device(), client::dataBlocks);
        });
  }

  @Test
  void df1() {
    check(
        "df1",
        "device",
        "N7:0",
        uri -> Df1Server.builder().start(uri),
        uri -> {
          Df1Client client = Df1Client.open(uri);
          return new Client(client.device(), client::diagnosticStatus);
        });
  }

  @Test
  void thingSet() {
    check(
        "thingset",
        "device",
        "wCount",
        uri -> {
          ThingSetServer.Builder node = ThingSetServer.builder();
          node.item("wCount", Type.INT32, 0);
          return node.start(uri);
        },
        uri -> {
          ThingSetClient client = ThingSetClient.open(uri);
          return new Client(client.device(), client::version);
        });
  }

  @Test
  void msr() {
    check(
        "msr",
        "device",
        "/count",
        uri -> {
          MsrServer.Builder process = MsrServer.builder();
          process.parameter("/count", Type.INT32, 0);
          return process.start(uri);
        },
        uri -> {
          MsrClient client = MsrClient.open(uri);
          return new Client(client.device(), client::ping);
        });
  }

  private static void check(
      String scheme,
      String simulatorOption,
      String point,
      Function<String, Simulator> serve,
      Function<String, Client> open) {
    String uri = scheme + "://127.0.0.1:0?timeout=20s";
    assertThatThrownBy(() -> serve.apply(uri + "&" + simulatorOption + "=x"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("Ferrule.simulate");

    try (Simulator server = serve.apply(uri)) {
      Client client = open.apply(server.uri());
      try (Device device = client.device()) {
        client.request().run();
        device.write(point, 7);
        assertThat(device.read(point).value().asLong()).isEqualTo(7);
        assertThat(device.statistics().connects()).isOne();
      }
      assertThatThrownBy(client.request()::run)
          .isInstanceOf(UsageException.class)
          .hasMessageContaining("is closed");
    }
  }
}
