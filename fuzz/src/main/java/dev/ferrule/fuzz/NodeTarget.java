package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Value;
import java.util.List;

/** {@code NAME VALUE} as a user types them: OPC UA's paths, globs and node ids, and its values. */
final class NodeTarget implements Target {
  private static final String SEEDS =
      """
      Line/Speed 72.5
      Line/Sp%65ed 1e1
      L*/M** Off
      ns=2;s=Names ["a","é"]
      nsu=urn:plant;s=Grid [[1,-2],[3,4]]
      nsu=urn%3Aplant;s=Since 2026-01-31T06:00:00Z
      Line/Any 12
      Line/Span {"Low":1,"High":2.5}
      Line/Recipe {"Mode":"On","Steps":[1,2],"End":{"Weight":0.5}}
      Line/Start B-7
      """;

  @Override
  public List<byte[]> seeds() {
    return Inputs.lines(SEEDS);
  }

  @Override
  public boolean accepts(byte[] input) {
    String[] words = new String(input, UTF_8).split(" ", 2);
    if (words.length < 2) {
      return false;
    }
    try (OpcUaBench bench = new OpcUaBench((body, framing) -> framing.apply(body))) {
      Device device = bench.device;
      boolean succeeded = bench.sendsOnce(() -> device.call(words[0], words[1]));
      for (Point point : Checks.unlessRefused(() -> device.select(words[0])).orElse(List.of())) {
        Bench.read(device, List.of(point));
        succeeded |=
            bench.sendsOnce(() -> device.write(point.name(), Value.parse(point.type(), words[1])));
      }
      return succeeded;
    }
  }
}
