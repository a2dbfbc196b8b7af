package dev.ferrule.modbus.internal.server;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.ModbusHandler;
import dev.ferrule.modbus.internal.Transport;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** Starts listening, with the framing that the URI's scheme calls for. */
public final class Server {
  public static final int DEFAULT_MAX_CLIENTS = 1024;

  private Server() {}

  public static Simulator start(Setup setup, Map<Integer, ModbusHandler> handlers, int maxClients) {
    DeviceUri uri = setup.uri();
    Transport transport = Transport.of(uri.scheme());
    Map<Integer, Responder> units = new LinkedHashMap<>();
    handlers.forEach((id, handler) -> units.put(id, new Responder(handler)));
    LineSettings line = transport.line(uri);
    Duration gap = line == null ? Duration.ZERO : transport.framing().gap(line);
    boolean echo = uri.flag("echo").orElse(false);
    Function<Connection, Receiver> serve =
        connection ->
            transport.isSerial()
                ? new SerialService(
                    connection, units, transport.framing(), gap, echo, setup.trace())
                : new TcpService(connection, units, setup.trace());
    Network network = setup.network();
    Listener listener =
        network.listen(transport.serverEndpoint(uri), network.nextLoop(), maxClients, serve);
    return setup.simulator(listener.endpoint(), listener::close);
  }
}
