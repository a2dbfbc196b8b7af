package dev.ferrule.sparkplug.internal;

import dev.ferrule.broker.internal.BrokerConfig;
import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.output.internal.Output;
import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.OutputStatus;
import dev.ferrule.text.internal.Texts;
import java.util.Optional;

/**
 * The {@code sparkplug} section.
 *
 * @param primaryHost the application without which nothing is sent
 */
record SparkplugConfig(
    BrokerConfig broker,
    String group,
    String node,
    Optional<String> primaryHost,
    boolean commands,
    int outboxLimit)
    implements OutputConfig {
  private static final String ROOT = "spBv1.0/";

  @Override
  public Output open(OutputHost host) {
    return open(host, broker.dialer(host));
  }

  Output open(OutputHost host, BrokerConnection.Dialer dialer) {
    EdgeNode edge = new EdgeNode(this, host, dialer);
    Output forwarder = host.forwardReadings(edge, outboxLimit);
    return new Output() {
      @Override
      public OutputStatus status() {
        OutputStatus own = forwarder.status();
        return own.connected() && edge.awaitsHost()
            ? new OutputStatus(false, awaitingHost(), own.sent(), own.waiting(), own.dropped())
            : own;
      }

      @Override
      public void close() {
        forwarder.close();
      }
    };
  }

  @Override
  public Optional<String> claim() {
    return Optional.of(
        "the edge node " + Texts.quote(group + "/" + node) + " at " + broker.address());
  }

  String awaitingHost() {
    return "Readings wait until the primary host "
        + Texts.quote(primaryHost.orElse(""))
        + " is online.";
  }

  /** {@code kind} is NBIRTH, NDEATH or NCMD. */
  String nodeTopic(String kind) {
    return ROOT + group + "/" + kind + "/" + node;
  }

  /** A device's name has no slash, and its wildcards are percent-encoded. */
  String deviceTopic(String kind, String device) {
    return nodeTopic(kind)
        + "/"
        + device.replace("%", "%25").replace("#", "%23").replace("+", "%2B");
  }

  Optional<String> stateTopic() {
    return primaryHost.map(id -> ROOT + "STATE/" + id);
  }
}
