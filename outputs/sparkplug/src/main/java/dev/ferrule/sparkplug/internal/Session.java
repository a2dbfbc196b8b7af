package dev.ferrule.sparkplug.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.fleet.internal.DeviceState;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.output.internal.OutputHost;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/**
 * What the host has been told since one NBIRTH: the count of messages, and the devices that have
 * had a DBIRTH and no DDEATH.
 */
final class Session {
  static final String REBIRTH = "Node Control/Rebirth";
  private static final int MAX_METRICS_IN_DATA = 1000;

  private final SparkplugConfig config;
  private final OutputHost host;
  private final BrokerConnection broker;
  private final Map<String, Birth> living = new ConcurrentHashMap<>();
  private final AtomicReference<String> refusedTopic = new AtomicReference<>("");
  private CompletableFuture<?> lastWritten = completedFuture(true);
  private int sequence;

  /** Publishes the node's birth. */
  Session(SparkplugConfig config, OutputHost host, BrokerConnection broker, int bdSeq) {
    this.config = config;
    this.host = host;
    this.broker = broker;
    long now = host.loop().now().toEpochMilli();
    Payload.Builder birth = withBdSeq(bdSeq, now);
    birth
        .addMetricsBuilder()
        .setName(REBIRTH)
        .setTimestamp(now)
        .setDatatype(DataType.Boolean_VALUE)
        .setBooleanValue(false);
    publish(config.nodeTopic("NBIRTH"), birth);
  }

  /** All that a node's death holds, and the start of its birth. */
  static Payload.Builder withBdSeq(int bdSeq, long now) {
    Payload.Builder payload = Payload.newBuilder().setTimestamp(now);
    payload
        .addMetricsBuilder()
        .setName("bdSeq")
        .setTimestamp(now)
        .setDatatype(DataType.Int64_VALUE)
        .setLongValue(bdSeq);
    return payload;
  }

  /** Any thread may ask. */
  Optional<Birth> birthOf(String device) {
    return Optional.ofNullable(living.get(device));
  }

  /** Announces a device's birth, its new points or its death, if the host does not know yet. */
  void update(String name) {
    FleetDevice device = host.fleet().device(name).orElse(null);
    if (device == null || device.state() == DeviceState.UNREACHABLE) {
      if (living.remove(name) != null) {
        publish(config.deviceTopic("DDEATH", name), Payload.newBuilder());
      }
    } else if (device.state() != DeviceState.STARTING
        && birthOf(name).filter(birth -> birth.isOf(device)).isEmpty()) {
      bear(name, List.of());
    }
  }

  /** Publishes readings of one device, after a birth if they need one. */
  void send(String name, List<Reading> readings) {
    Optional<FleetDevice> device = host.fleet().device(name);
    Birth birth = living.get(name);
    if (birth == null
        && device.filter(FleetDevice::isUp).isEmpty()
        && readings.stream().allMatch(reading -> reading.quality() == Quality.UNREACHABLE)) {
      return; // Its death says that.
    } else if (birth == null
        || !device.map(birth::isOf).orElse(true)
        || !readings.stream().allMatch(birth::canCarry)) {
      birth = bear(name, readings);
    }
    Payload.Builder data = Payload.newBuilder();
    for (Reading reading : readings) {
      boolean fits = birth.canCarry(reading);
      if (data.getMetricsCount() == MAX_METRICS_IN_DATA || (!fits && data.getMetricsCount() > 0)) {
        publish(config.deviceTopic("DDATA", name), data);
        data = Payload.newBuilder();
      }
      birth = fits ? birth : bear(name, List.of(reading));
      birth.addData(data, reading);
    }
    publish(config.deviceTopic("DDATA", name), data);
  }

  /**
   * Sparkplug sends at QoS 0, which no broker acknowledges. So this asks the broker something else,
   * and its answer shows that all before has arrived. It gives a topic that was refused, if any.
   */
  CompletableFuture<String> confirm() {
    return lastWritten
        .thenCompose(written -> broker.roundTrip())
        .thenApply(answer -> refusedTopic.getAndSet(""));
  }

  private Birth bear(String name, List<Reading> waiting) {
    Optional<FleetDevice> device = host.fleet().device(name);
    Birth birth =
        new Birth(
            device,
            waiting,
            point ->
                config.commands() && device.filter(found -> found.isWritable(point)).isPresent(),
            point -> alias(name, point),
            host.loop().now());
    living.put(name, birth);
    publish(config.deviceTopic("DBIRTH", name), birth.takePayload());
    return birth;
  }

  /**
   * An alias is a hash of the names, not a counter. So a command that was sent just before a
   * rebirth can never reach another point. It has 53 bits, which JavaScript holds exactly.
   */
  private static long alias(String device, String point) {
    UUID digest = UUID.nameUUIDFromBytes((device + "\n" + point).getBytes(UTF_8));
    return digest.getLeastSignificantBits() & ((1L << 53) - 1);
  }

  private void publish(String topic, Payload.Builder payload) {
    payload.setTimestamp(host.loop().now().toEpochMilli()).setSeq(sequence);
    sequence = (sequence + 1) % 256;
    lastWritten =
        broker
            .publish(new Message(topic, payload.build().toByteArray(), false, false))
            .thenAccept(
                answer -> {
                  if (answer != BrokerConnection.Answer.TAKEN) {
                    refusedTopic.set(topic);
                    // The refused message may have been a birth, and no data may follow without
                    // one,
                    // so all are born again.
                    living.clear();
                  }
                });
  }
}
