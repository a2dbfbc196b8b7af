package dev.ferrule.sparkplug.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.ferrule.broker.internal.CommandAge;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/** Carries out DCMD messages. Sparkplug has no answer to one, so outcomes are only logged. */
record DeviceCommands(OutputHost host) {
  private static final String ORIGIN = "Sparkplug";

  /**
   * {@code deadline} is the loop's time by which it must be sent; none if it may be old already.
   */
  void carryOut(Message message, Optional<Session> session, OptionalLong deadline) {
    String name = DeviceUri.decode(message.topic().substring(message.topic().lastIndexOf('/') + 1));
    FleetDevice device = host.fleet().device(name).orElse(null);
    if (device == null) {
      ignore(message, "there is no such device");
      return;
    }
    for (Payload.Metric metric : metricsOf(message)) {
      Optional<Birth.Metric> born =
          session.flatMap(open -> open.birthOf(name)).flatMap(birth -> birth.find(metric));
      if (born.isEmpty() && !metric.hasName()) {
        ignore(message, "no birth has the alias " + metric.getAlias());
        continue;
      }
      String point = born.map(known -> known.point.name()).orElse(metric.getName());
      Value value = Value.of("");
      try {
        value = Metrics.valueOf(metric, born.map(known -> known.type).orElse(DataType.Unknown));
        long left =
            deadline.orElseThrow(() -> new UsageException(CommandAge.STALE))
                - host.loop().nanoTime();
        host.writes().write(device, point, value, ORIGIN, Duration.ofNanos(left));
      } catch (UsageException e) {
        host.writes().refuse(device, point, value, ORIGIN, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Whether an NCMD asks for all births again. */
  boolean asksForRebirth(Message message) {
    return metricsOf(message).stream()
        .anyMatch(metric -> metric.getName().equals(Session.REBIRTH) && metric.getBooleanValue());
  }

  private List<Payload.Metric> metricsOf(Message message) {
    try {
      if (!message.retained()) {
        return Payload.parseFrom(message.payload()).getMetricsList();
      }
      ignore(message, "it is retained. Send commands without the retain flag");
    } catch (InvalidProtocolBufferException e) {
      ignore(message, "it is no Sparkplug B payload");
    }
    return List.of();
  }

  private void ignore(Message message, String reason) {
    host.log().warn("ignored the command on {}: {}.", Texts.quote(message.topic()), reason);
  }
}
