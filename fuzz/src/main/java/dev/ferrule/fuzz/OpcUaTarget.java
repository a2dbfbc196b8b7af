package dev.ferrule.fuzz;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The OPC UA client, against a server that is correct but for the replies that an input replaces.
 * Each part of an input is a {@link Layer}, the number of a reply, and the bytes to send instead.
 */
final class OpcUaTarget implements Target {
  private enum Layer {
    /** The server frames it correctly, so that it reaches the conversion of values. */
    BODY,
    CHUNK
  }

  private static final int HEADER_BYTES = 2;

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    session(
        (body, framing) -> {
          int reply = seeds.size() / 2;
          seeds.add(part(Layer.BODY, reply, body));
          seeds.add(part(Layer.CHUNK, reply, framing.apply(body)));
          return framing.apply(body);
        });
    return seeds;
  }

  @Override
  public boolean accepts(byte[] input) {
    Map<Integer, byte[]> parts = new HashMap<>();
    Inputs.split(input).stream()
        .filter(part -> part.length >= HEADER_BYTES)
        .forEach(part -> parts.put(Byte.toUnsignedInt(part[1]), part));
    AtomicInteger replies = new AtomicInteger();
    return session(
        (body, framing) -> {
          byte[] part = parts.get(replies.getAndIncrement());
          if (part == null) {
            return framing.apply(body);
          }
          byte[] instead = Arrays.copyOfRange(part, HEADER_BYTES, part.length);
          return part[0] % 2 == 0 ? framing.apply(instead) : instead;
        });
  }

  /** Whether all of browsing, reading, writing, calling and watching succeed. */
  private static boolean session(OpcUaConnection.Tampering tampering) {
    try (OpcUaBench bench = new OpcUaBench(tampering)) {
      Device device = bench.device;
      List<Point> points = Checks.unlessRefused(() -> device.select("Line/*")).orElse(List.of());
      if (points.isEmpty()) {
        return false;
      }
      boolean succeeded = true;
      for (Reading reading : Bench.read(device, points)) {
        succeeded &=
            reading.isGood()
                && bench.sendsOnce(() -> device.write(reading.point().name(), reading.value()));
      }
      succeeded &= bench.sendsOnce(() -> device.call("Line/Start", "B-7"));
      return bench.watch(points) && succeeded;
    }
  }

  private static byte[] part(Layer layer, int reply, byte[] bytes) {
    return ByteBuffer.allocate(HEADER_BYTES + bytes.length)
        .put((byte) (layer == Layer.BODY ? 0 : 1))
        .put((byte) reply)
        .put(bytes)
        .array();
  }
}
