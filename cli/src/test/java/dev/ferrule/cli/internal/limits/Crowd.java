package dev.ferrule.cli.internal.limits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;

/** Bare connections to a server on loopback, which read nothing unless the test does. */
final class Crowd implements AutoCloseable {
  final URI server;

  private final List<Socket> sockets = new ArrayList<>();

  /** Waits until {@code program} says where it listens. */
  Crowd(Peer program) {
    server = URI.create(program.awaitLine("listening on ").replaceAll("listening on |\\?.*", ""));
  }

  /** Connects and sends {@code text}, a byte for each character. */
  Socket join(String text) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.getPort());
    sockets.add(socket);
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    return socket;
  }

  void leave() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    leave();
  }
}
