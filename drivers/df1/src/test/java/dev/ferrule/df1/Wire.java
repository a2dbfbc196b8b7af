package dev.ferrule.df1;

import dev.ferrule.core.Device;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.df1.internal.Check;
import dev.ferrule.text.internal.Hex;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A virtual line with our client or server at one end, and a script at the other. */
final class Wire {
  static final Endpoint PLACE = new Endpoint.Tcp("plc", 1);
  static final String URI = "df1://plc:1?";

  final VirtualNetwork network = new VirtualNetwork();
  final VirtualLoop loop = network.loop();
  private final List<String> heard = new ArrayList<>();
  private final List<String> serverTrace = new ArrayList<>();

  static String frame(String message) {
    return " " + Hex.spaced(Check.CRC.frame(Hex.parse(message))) + " ";
  }

  Device open(String options) {
    return Drivers.open(Setup.of(URI + options, network));
  }

  /** Plays the processor: gets each write of the client in hex, and gives what to send back. */
  void script(UnaryOperator<String> processor) {
    network.listen(
        PLACE,
        loop,
        1,
        connection ->
            inbox -> {
              String bytes = Hex.spaced(inbox.take(inbox.size()));
              heard.add(bytes);
              connection.write(Hex.parse(processor.apply(bytes)));
            });
  }

  List<String> heard() {
    loop.advance(Duration.ZERO);
    return heard;
  }

  Simulator simulate(String options) {
    return Drivers.simulate(
        new Setup(DeviceUri.parse(URI + options), network, new Trace(serverTrace::add)));
  }

  /**
   * The commands that the simulator carried out, from their function on, if the checksum is a CRC.
   */
  List<String> commands() {
    return serverTrace.stream()
        .filter(line -> line.startsWith("< 10 02") && line.contains("Df1Message"))
        .map(
            line ->
                line.substring(
                    "< 10 02 01 00 0F 00 00 00 ".length(),
                    line.indexOf("  ") - " 10 03 00 00".length()))
        .toList();
  }

  List<String> serverTrace() {
    return serverTrace;
  }

  Tap tapServer(String options) {
    simulate(options);
    return new Tap();
  }

  /** A bare connection to the simulator. */
  final class Tap {
    private final Inbox received = new Inbox();
    private Connection connection;

    Tap() {
      network.connect(
          PLACE,
          loop,
          Duration.ZERO,
          opened -> {
            connection = opened;
            return inbox -> received.append(inbox.take(inbox.size()));
          },
          reason -> {});
      loop.advance(Duration.ZERO);
    }

    String send(String hex) {
      connection.write(Hex.parse(hex));
      return after(Duration.ZERO);
    }

    String after(Duration time) {
      loop.advance(time);
      return Hex.spaced(received.take(received.size()));
    }
  }
}
