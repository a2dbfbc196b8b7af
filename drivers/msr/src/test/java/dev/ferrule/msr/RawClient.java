package dev.ferrule.msr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;

/** Types commands at a server on a virtual network, and reads its output with the JDK's parser. */
final class RawClient {
  private final VirtualNetwork network;
  private final ByteArrayOutputStream unread = new ByteArrayOutputStream();
  private Connection connection;
  boolean closed;
  final List<Xml> greeting;

  RawClient(VirtualNetwork network) {
    this.network = network;
    network.connect(
        new Endpoint.Tcp("plant", 2345),
        network.loop(),
        Duration.ofSeconds(1),
        opened -> {
          connection = opened;
          return new Receiver() {
            @Override
            public void received(Inbox inbox) {
              unread.writeBytes(inbox.take(inbox.size()));
            }

            @Override
            public void closed(String reason) {
              closed = true;
            }
          };
        },
        reason -> closed = true);
    greeting = ask("");
  }

  List<Xml> ask(String commands) {
    return Xml.parse(askText(commands));
  }

  void hangUp() {
    connection.close();
    network.loop().advance(Duration.ZERO);
  }

  Xml askOne(String command) {
    List<Xml> replies = ask(command);
    assertThat(replies).hasSize(1);
    return replies.get(0);
  }

  String value(String parameter) {
    return askOne("<rp name='" + parameter + "'/>").get("value");
  }

  /** Sends a byte at a time, and returns all that has come since the last call. */
  String askText(String commands) {
    for (byte b : commands.getBytes(UTF_8)) {
      connection.write(new byte[] {b});
    }
    network.loop().advance(Duration.ofMillis(10));
    String text = unread.toString(UTF_8);
    unread.reset();
    return text;
  }
}
