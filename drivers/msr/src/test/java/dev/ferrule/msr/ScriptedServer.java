package dev.ferrule.msr;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Device;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A server that shares no code with ours: fixed listings, and whatever a test makes it say. */
final class ScriptedServer {
  static final String OLD = "features=\"pushparameters,binparameters,polite,list,tls\"";
  static final String NEW = "features=\"binparameters,list,login,\nhistory,xsap\"";

  final VirtualNetwork network = new VirtualNetwork();
  final List<Xml> commands = new ArrayList<>();
  String greeting = OLD;
  String parameters =
      "<parameter index=\"4\" name=\"/p\" datasize=\"2\" typ=\"TSHORT\" flags=\"7\"/>";
  String channels =
      "<channel index=\"3\" name=\"/s\" datasize=\"8\" typ=\"TDBL\" task=\"0\" HZ=\"100\"/>";

  /** A command's reply, with ID for its id. The ack follows unless the reply is null. */
  Function<Xml, String> script = command -> "";

  private Connection connection;

  ScriptedServer() {
    network.listen(new Endpoint.Tcp("plant", 2345), network.loop(), 9, this::greet);
  }

  Device open(String options) {
    return Drivers.open(Setup.of("msr://plant" + options, network));
  }

  List<Xml> commands(String name) {
    return commands.stream().filter(command -> command.name().equals(name)).toList();
  }

  /** Sends a byte at a time. */
  void send(String text) {
    for (byte b : text.getBytes(UTF_8)) {
      connection.write(new byte[] {b});
    }
  }

  void push(String text) {
    send(text);
    pass(Duration.ZERO);
  }

  void pass(Duration time) {
    network.loop().advance(time);
  }

  void hangUp() {
    connection.close();
  }

  private Receiver greet(Connection opened) {
    connection = opened;
    send("<connected name=\"MSR\" " + greeting + "/>\r\n");
    return inbox -> Xml.parse(new String(inbox.take(inbox.size()), UTF_8)).forEach(this::answer);
  }

  private void answer(Xml command) {
    commands.add(command);
    boolean all = command.attributes().size() == 1;
    String reply =
        all && command.name().equals("rp")
            ? "<parameters ID>" + parameters + "</parameters>"
            : all && command.name().equals("rk")
                ? "<channels ID>" + channels + "</channels>"
                : script.apply(command);
    if (reply != null) {
      send((reply + "<ack ID/>\r\n").replace(" ID", " id=\"" + command.get("id") + "\""));
    }
  }
}
