package dev.ferrule.modbus.internal.server;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.AsyncModbusHandler;
import dev.ferrule.modbus.ModbusHandler;
import dev.ferrule.modbus.internal.Quirks;
import dev.ferrule.modbus.internal.SerialFraming;
import dev.ferrule.modbus.internal.Transport;
import dev.ferrule.schema.internal.DeviceSettings;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Starts listening, with the framing that the URI's scheme calls for. */
public final class Server {
  public static final int DEFAULT_MAX_CLIENTS = 1024;

  private Server() {}

  public static Simulator start(Setup setup, Map<Integer, ModbusHandler> handlers, int maxClients) {
    return start(setup, handlers, maxClients, DeviceSettings.DEFAULT, setup.network().nextLoop());
  }

  public static Simulator start(
      Setup setup,
      Map<Integer, ModbusHandler> handlers,
      int maxClients,
      DeviceSettings device,
      Loop loop) {
    DeviceUri uri = setup.uri();
    Transport transport = Transport.of(uri.scheme());
    Map<Integer, Responder> units = new LinkedHashMap<>();
    handlers.forEach((id, handler) -> units.put(id, new Responder(handler, true)));
    LineSettings line = transport.line(uri);
    Duration gap = line == null ? Duration.ZERO : transport.framing().gap(line);
    Quirks quirks = Quirks.in(uri, device);
    SerialFraming framing = quirks.swappedCrc() ? SerialFraming.RTU_SWAPPED : transport.framing();
    Roles roles = Roles.in(uri);
    boolean echo = uri.flag("echo").orElse(false);
    Function<Connection, Receiver> serve =
        connection ->
            switch (transport) {
              case RTU, ASCII ->
                  new SerialService(
                      connection, units, framing, gap, echo, quirks.broadcasts(), setup.trace());
              case TCP, UDP ->
                  new TcpService(connection, units, quirks.broadcasts(), setup.trace());
              case TLS ->
                  afterHandshake(
                      () ->
                          new TcpService(
                              connection,
                              roles.units(handlers, connection.peerCertificate()),
                              quirks.broadcasts(),
                              setup.trace()));
            };
    Listener listener =
        setup.network().listen(transport.serverEndpoint(uri), loop, maxClients, serve);
    return setup.simulator(listener.endpoint(), listener::close);
  }

  public static Simulator start(Setup setup, AsyncModbusHandler handler, int maxClients) {
    DeviceUri uri = setup.uri();
    Transport transport = Transport.of(uri.scheme());
    if (transport.isSerial()) {
      throw new UsageException(
          "This server speaks Modbus TCP. Give it a URI like modbus://127.0.0.1:5502.");
    } else if (uri.text("write-roles").isPresent()) {
      throw uri.invalid("write-roles", "This server knows no roles. Leave it out.");
    }
    Network network = setup.network();
    Listener listener =
        network.listen(
            transport.serverEndpoint(uri),
            network.nextLoop(),
            maxClients,
            connection -> new AsyncTcpService(connection, handler));
    return setup.simulator(listener.endpoint(), listener::close);
  }

  /** A client's certificate is known only once its first bytes come through. */
  private static Receiver afterHandshake(Supplier<Receiver> start) {
    return new Receiver() {
      private @Nullable Receiver service;

      @Override
      public void received(Inbox inbox) {
        if (service == null) {
          service = start.get();
        }
        service.received(inbox);
      }
    };
  }
}
