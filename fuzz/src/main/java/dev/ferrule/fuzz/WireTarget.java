package dev.ferrule.fuzz;

import dev.ferrule.core.Device;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Both ends of a protocol, and its simulator's device file. An input's first part picks a way to
 * talk and a {@link Role}, and says whether checksums are mended; the others are what is sent.
 */
record WireTarget(List<Protocol> protocols, List<byte[]> moreRequests) implements Target {
  private enum Role {
    REPLIES,
    REQUESTS,
    DEVICE_FILE
  }

  private static final int HEADER_BYTES = 3;

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int i = 0; i < protocols.size(); i++) {
      Recording recording = protocols.get(i).recording();
      seeds.add(seed(i, Role.REPLIES, recording.replies()));
      seeds.add(seed(i, Role.REQUESTS, recording.requests()));
      for (byte[] request : moreRequests) {
        seeds.add(seed(i, Role.REQUESTS, List.of(request)));
      }
      Optional<byte[]> file = protocols.get(i).deviceFile().map(Inputs::source);
      if (file.isPresent()) {
        seeds.add(seed(i, Role.DEVICE_FILE, List.of(file.orElseThrow())));
      }
    }
    return seeds;
  }

  @Override
  public boolean accepts(byte[] input) {
    List<byte[]> parts = Inputs.split(input);
    byte[] header = parts.get(0);
    if (header.length != HEADER_BYTES || parts.size() == 1) {
      return false;
    }
    Protocol protocol = protocols.get(Math.floorMod(header[0], protocols.size()));
    List<byte[]> sent =
        parts.stream().skip(1).map(header[2] == 0 ? part -> part : protocol.seal()).toList();
    return switch (Role.values()[Math.floorMod(header[1], Role.values().length)]) {
      case REPLIES -> answerClient(protocol, sent);
      case REQUESTS -> askServer(protocol, sent);
      case DEVICE_FILE ->
          protocol.deviceFile().isPresent()
              && Inputs.asFile(
                  parts.get(1), file -> Bench.readsAll(protocol.uri() + "&device=" + file));
    };
  }

  private static byte[] seed(int protocol, Role role, List<byte[]> sent) {
    byte[] header = {(byte) protocol, (byte) List.of(Role.values()).indexOf(role), 1};
    return Inputs.join(Stream.concat(Stream.of(header), sent.stream()).toList());
  }

  /** The client gets one part when it connects, and one for each thing that it sends. */
  private static boolean answerClient(Protocol protocol, List<byte[]> replies) {
    VirtualNetwork network = new VirtualNetwork();
    Iterator<byte[]> script = replies.iterator();
    network.listen(
        Protocol.ENDPOINT,
        network.loop(),
        1,
        connection -> {
          sendNext(script, connection);
          return inbox -> {
            inbox.skip(inbox.size());
            sendNext(script, connection);
          };
        });
    return protocol.converse(network, network.loop()::advance);
  }

  /** Whatever one client sends, the server must go on to serve the next. */
  private static boolean askServer(Protocol protocol, List<byte[]> requests) {
    VirtualNetwork network = new VirtualNetwork();
    Simulator simulator = Drivers.simulate(Setup.of(protocol.uri(), network));
    try (simulator) {
      List<Connection> opened = new ArrayList<>();
      network.connect(
          Protocol.ENDPOINT,
          network.loop(),
          Duration.ZERO,
          connection -> {
            opened.add(connection);
            return inbox -> inbox.skip(inbox.size());
          },
          reason -> {});
      network.loop().advance(Duration.ZERO);
      for (Iterator<byte[]> script = requests.iterator(); script.hasNext(); ) {
        sendNext(script, opened.get(0));
        network.loop().advance(Duration.ofMillis(10));
      }
      opened.get(0).close();
      network.loop().advance(Duration.ofMillis(10));
      try (Device next = Drivers.open(Setup.of(protocol.uri(), network))) {
        Reading reading = next.read(next.select(protocol.points().get(0))).get(0);
        if (reading.quality() == Quality.UNREACHABLE) {
          throw new AssertionError("The server no longer answers: " + reading);
        }
        return reading.isGood();
      }
    }
  }

  private static void sendNext(Iterator<byte[]> script, Connection connection) {
    byte[] bytes = script.hasNext() ? script.next() : new byte[0];
    if (bytes.length > 0) {
      connection.write(bytes);
    }
  }
}
