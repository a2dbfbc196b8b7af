package dev.ferrule.thingset;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Device;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.text.internal.Hex;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** A virtual network with one address, on which a test puts devices and clients. */
final class Bench {
  static final String URI = "thingset://node:9001";

  private static final Endpoint ENDPOINT = new Endpoint.Tcp("node", 9001);

  final VirtualNetwork network = new VirtualNetwork();

  /** Text stands for a line, and hex after {@code 0x} for a binary message. */
  static byte[] bytes(String message) {
    return message.startsWith("0x")
        ? Hex.parse(message.substring(2))
        : (message + "\n").getBytes(UTF_8);
  }

  static String spelled(byte[] bytes) {
    boolean text = bytes.length == 0 || (bytes[0] >= ' ' && bytes[bytes.length - 1] == '\n');
    return text ? new String(bytes, UTF_8).stripTrailing() : "0x" + HexFormat.of().formatHex(bytes);
  }

  Setup setup(String options) {
    return Setup.of(URI + "?" + options, network);
  }

  Simulator simulate(String options) {
    return Drivers.simulate(setup(options));
  }

  ThingSetClient client(String options) {
    return ThingSetClient.open(setup(options));
  }

  Device device(String options) {
    return client(options).device();
  }

  void pass(long millis) {
    network.loop().advance(Duration.ofMillis(millis));
  }

  Terminal terminal() {
    Terminal terminal = new Terminal();
    network.connect(
        ENDPOINT,
        network.loop(),
        Duration.ofSeconds(1),
        terminal::opened,
        reason -> {
          throw new AssertionError(reason);
        });
    pass(0);
    return terminal;
  }

  /** Starts a device that answers each request as given: pairs of a request and its reply. */
  Script script(String... requestsAndReplies) {
    Script script = new Script();
    for (int i = 0; i < requestsAndReplies.length; i += 2) {
      script.on(requestsAndReplies[i], requestsAndReplies[i + 1]);
    }
    network.listen(ENDPOINT, network.loop(), 8, script::opened);
    return script;
  }

  /** The raw end of a connection to a device. */
  final class Terminal {
    private final ByteArrayOutputStream heard = new ByteArrayOutputStream();
    private Connection connection;

    /** Sends a message, and returns all that comes at once. */
    String ask(String message) {
      send(bytes(message));
      return after(0);
    }

    void send(byte[] bytes) {
      connection.write(bytes);
      pass(0);
    }

    String after(long millis) {
      pass(millis);
      byte[] all = heard.toByteArray();
      heard.reset();
      return spelled(all);
    }

    private Receiver opened(Connection opened) {
      connection = opened;
      return inbox -> heard.writeBytes(inbox.take(inbox.size()));
    }
  }

  /** A device that knows no protocol. It is silent on a request that it has no reply for. */
  final class Script {
    final List<String> requests = new ArrayList<>();
    String otherwise = "";

    private final Map<String, String> replies = new HashMap<>();
    private Connection connection;

    void on(String request, String reply) {
      replies.put(request, reply);
    }

    void say(String message) {
      connection.write(bytes(message));
    }

    void hangUp() {
      connection.close();
      pass(0);
    }

    private Receiver opened(Connection opened) {
      connection = opened;
      return inbox -> {
        String request = spelled(inbox.take(inbox.size()));
        requests.add(request);
        String reply = replies.getOrDefault(request, otherwise);
        if (!reply.isEmpty()) {
          opened.write(bytes(reply));
        }
      };
    }
  }
}
