package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/**
 * A payload, sent as Sparkplug's command to a device, its command to the node, and the state of its
 * primary host. No metric is written more than once.
 */
final class SparkplugTarget implements Target {
  private static final String SECTION =
      "sparkplug: { uri: 'mqtt://broker', group: G, node: N, primaryHost: H }";
  private static final String STATE = "spBv1.0/STATE/H";

  @Override
  public List<byte[]> seeds() {
    Stream<Payload.Metric.Builder> metrics =
        Stream.of(
            metric("MW0:INT", DataType.Int16).setIntValue(0xFFFB),
            metric("MW0:INT", DataType.UInt64).setLongValue(5),
            metric("MD4:REAL", DataType.Float).setFloatValue(1.5f),
            metric("MD4:REAL", DataType.Double).setDoubleValue(0.25),
            metric("M8.0", DataType.Boolean).setBooleanValue(true),
            metric("MW10:INT[2]", DataType.String).setStringValue("[1,2]"),
            Payload.Metric.newBuilder().setName("MW0:INT").setAlias(1).setIntValue(1));
    return Stream.concat(
            metrics.map(metric -> Payload.newBuilder().addMetrics(metric).build().toByteArray()),
            Stream.of(state(false)))
        .toList();
  }

  @Override
  public boolean accepts(byte[] input) {
    try (CommandBench bench =
        new CommandBench(SECTION, "dev.ferrule.sparkplug.internal.EdgeNode")) {
      bench.send(STATE, state(true));
      long writes = bench.send("spBv1.0/G/DCMD/N/plc", input);
      writes += bench.send("spBv1.0/G/NCMD/N", input) + bench.send(STATE, input);
      if (writes > metricsIn(input)) {
        throw new AssertionError(writes + " writes for " + metricsIn(input) + " metrics");
      }
      return writes > 0
          || bench.broker.published.stream().anyMatch(sent -> sent.topic().contains("/NDEATH/"));
    }
  }

  private static int metricsIn(byte[] payload) {
    try {
      return Payload.parseFrom(payload).getMetricsCount();
    } catch (InvalidProtocolBufferException e) {
      return 0;
    }
  }

  private static Payload.Metric.Builder metric(String name, DataType type) {
    return Payload.Metric.newBuilder().setName(name).setDatatype(type.getNumber());
  }

  private static byte[] state(boolean online) {
    return ("{\"online\":" + online + ",\"timestamp\":1700000000000}").getBytes(UTF_8);
  }
}
