package dev.ferrule.sparkplug.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.ferrule.broker.internal.BrokerConfig;
import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetConfig;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.fleet.internal.Sections;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.fleet.internal.WriteService;
import dev.ferrule.history.internal.History;
import dev.ferrule.history.internal.HistoryConfig;
import dev.ferrule.output.internal.Output;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.SharedServices;
import dev.ferrule.testkit.RecordedLog;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole output in virtual time, with a broker in memory. */
class EdgeNodeTest implements BrokerConnection {
  private static final String METER = "modbus://meter?schema=builtin:meter";
  private static final String DEVICE =
      "- { name: m+1, uri: '" + METER + "', points: [grid/Power, limits/*], writable: limits/Ex* }";

  private record Sent(String kind, Payload payload) {}

  @TempDir Path folder;
  private final VirtualNetwork network = new VirtualNetwork();
  private final RecordedLog log = new RecordedLog();
  private final Fleet fleet = new Fleet(network);
  private final History history =
      History.open(new HistoryConfig(null, Duration.ofDays(1), 1 << 30), network.loop(), log);
  private final Simulator meter = Drivers.simulate(Setup.of(METER, network));
  private final List<Sent> sent = new ArrayList<>();
  private boolean up = true;
  private boolean connected;
  private boolean confirms = true;
  private Message will;
  private Consumer<Message> inbox;
  private Output output;

  @Override
  public boolean isConnected() {
    return connected;
  }

  @Override
  public Abilities abilities() {
    return new Abilities(true, false, Integer.MAX_VALUE);
  }

  @Override
  public CompletableFuture<Answer> publish(Message message) {
    try {
      sent.add(new Sent(message.topic().split("/", -1)[2], Payload.parseFrom(message.payload())));
      return completedFuture(Answer.TAKEN);
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public CompletableFuture<Boolean> subscribe(String filter) {
    return completedFuture(true);
  }

  @Override
  public CompletableFuture<?> roundTrip() {
    return confirms ? completedFuture(true) : new CompletableFuture<>();
  }

  @Override
  public void close() {
    connected = false;
    publish(will);
  }

  @AfterEach
  void stop() {
    history.close();
  }

  private void start(String primaryHost) {
    apply(DEVICE);
    fleet.listen(
        new FleetListener() {
          @Override
          public void readings(String device, List<Reading> readings) {
            history.add(device, readings);
          }
        });
    open(primaryHost);
    fleet.start();
    advance(3);
  }

  private void open(String primaryHost) {
    Optional<String> none = Optional.empty();
    BrokerConfig broker =
        new BrokerConfig(
            new Endpoint.Tcp("broker", 1883, null),
            null,
            BrokerConfig.Version.AUTO,
            none,
            none,
            none);
    SharedServices services =
        new SharedServices(
            fleet,
            new WriteService(network.loop(), log),
            history,
            () -> history,
            network,
            Optional.of(folder));
    output =
        new SparkplugConfig(broker, "G", "N", Optional.ofNullable(primaryHost), true, 100_000)
            .open(
                new OutputHost("sparkplug", services, log),
                (itsWill, itsInbox) -> {
                  if (!up) {
                    throw new IOException("connection refused");
                  }
                  will = itsWill;
                  inbox = itsInbox;
                  connected = true;
                  return this;
                });
  }

  private void apply(String yaml) {
    Problems problems = new Problems();
    Settings settings = new Settings(folder, name -> null);
    fleet.apply(
        Fleet.check(
            FleetConfig.read(Sections.readDevices(SourceFile.of("f", yaml), settings, problems)),
            problems));
    problems.throwIfErrors();
  }

  private void advance(int seconds) {
    network.loop().advance(Duration.ofSeconds(seconds));
  }

  private List<Payload> all(String kind) {
    return sent.stream().filter(each -> each.kind.equals(kind)).map(Sent::payload).toList();
  }

  /** With runs of the same kind as one. */
  private List<String> kinds() {
    return IntStream.range(0, sent.size())
        .filter(i -> i == 0 || !sent.get(i).kind.equals(sent.get(i - 1).kind))
        .mapToObj(i -> sent.get(i).kind)
        .toList();
  }

  private Payload.Metric born(String name) {
    List<Payload> births = all("DBIRTH");
    return births.get(births.size() - 1).getMetricsList().stream()
        .filter(metric -> metric.getName().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private List<Payload.Metric> dataOf(long alias) {
    return all("DDATA").stream()
        .flatMap(data -> data.getMetricsList().stream())
        .filter(metric -> metric.getAlias() == alias)
        .toList();
  }

  private void command(String topic, Payload.Metric.Builder metric) {
    inbox.accept(
        new Message(
            "spBv1.0/G/" + topic,
            Payload.newBuilder().addMetrics(metric).build().toByteArray(),
            false,
            false));
    advance(2);
  }

  private void state(boolean online, long time) {
    inbox.accept(
        Message.of(
            "spBv1.0/STATE/Scada",
            "{\"online\":" + online + ",\"timestamp\":" + time + "}",
            false));
    advance(2);
  }

  @Test
  void birthsDeclareTypesAndUnitsAndDataGoesByAliasInSequence() {
    start(null);
    advance(300);

    assertThat(kinds()).containsExactly("NBIRTH", "DBIRTH", "DDATA");
    assertThat(IntStream.range(0, sent.size()))
        .allMatch(i -> sent.get(i).payload.getSeq() == i % 256);
    Payload.Metric limit = born("limits/Export power");
    assertThat(limit.getDatatype()).isEqualTo(DataType.Double_VALUE);
    assertThat(limit.getProperties().toString()).contains("engUnit", "kW", "engHigh", "30.0");
    assertThat(dataOf(limit.getAlias()))
        .hasSizeGreaterThan(300)
        .allMatch(metric -> !metric.hasName() && metric.getDoubleValue() == 7)
        .last()
        .matches(metric -> !metric.getIsHistorical());
  }

  @Test
  void eachConnectionHasTheNextBdSeqInItsBirthAndItsDeathAcrossRestarts() {
    start(null);
    connected = false;
    advance(3);
    output.close();
    open(null);
    advance(3);

    assertThat(all("NBIRTH"))
        .map(birth -> birth.getMetrics(0).getLongValue())
        .containsExactly(0L, 1L, 2L);
    assertThat(all("NDEATH"))
        .map(death -> death.getMetrics(0).getLongValue())
        .containsExactly(0L, 1L);
    assertThat(all("NDEATH")).noneMatch(Payload::hasSeq);
  }

  @Test
  void aBacklogIsHistoricalEvenOfADeviceThatIsGone() {
    up = false;
    start(null);
    advance(60);
    apply("- { name: other, uri: 'modbus://meter', points: 'hr:0' }");
    up = true;
    advance(10);

    long alias =
        all("DBIRTH").stream()
            .flatMap(birth -> birth.getMetricsList().stream())
            .filter(metric -> metric.getName().equals("grid/Power"))
            .findFirst()
            .orElseThrow()
            .getAlias();
    assertThat(dataOf(alias)).hasSizeGreaterThan(60).allMatch(Payload.Metric::getIsHistorical);
    assertThat(all("DDEATH")).hasSize(1);
    assertThat(output.status().dropped()).isZero();
  }

  @Test
  void readingsThatTheBrokerHasNotConfirmedAreSentAgain() {
    start(null);
    confirms = false;
    advance(10);
    assertThat(output.status().waiting()).isGreaterThanOrEqualTo(30);

    sent.clear();
    confirms = true;
    connected = false;
    advance(3);
    assertThat(dataOf(born("grid/Power").getAlias())).hasSizeGreaterThanOrEqualTo(12);
  }

  @Test
  void aDeviceDiesIsBornAgainAndIsBornAnewAfterAReload() {
    start(null);
    meter.close();
    advance(30);
    assertThat(kinds()).endsWith("DDEATH");

    Drivers.simulate(Setup.of(METER, network));
    advance(30);
    apply(DEVICE.replace("grid/Power", "grid/Frequency, 'hr:900'"));
    advance(3);
    assertThat(kinds())
        .containsOnlyOnce("NBIRTH")
        .containsSubsequence("DDEATH", "DBIRTH", "DDATA", "DBIRTH", "DDATA");
    assertThat(born("grid/Frequency").getDoubleValue()).isEqualTo(50.02);
  }

  @Test
  void nothingIsSentWhileThePrimaryHostIsAway() {
    start("Scada");
    assertThat(sent).isEmpty();
    assertThat(output.status().trouble()).contains("primary host 'Scada'");

    state(true, 20);
    state(false, 10);
    assertThat(kinds()).containsExactly("NBIRTH", "DBIRTH", "DDATA");
    state(false, 20);
    advance(30);
    assertThat(kinds()).endsWith("NDEATH");
    assertThat(output.status().waiting()).isGreaterThan(80);
  }

  @Test
  void aStateInAnotherFormIsLoggedAndIgnored() {
    start("Scada");
    List<String> states =
        List.of(
            "ONLINE",
            "true",
            "{\"online\":true}",
            "{\"online\":\"true\",\"timestamp\":1}",
            "{\"online\":true,\"timestamp\":1.5}",
            "{\"online\":true,\"timestamp\":18446744073709551615}");
    states.forEach(state -> inbox.accept(Message.of("spBv1.0/STATE/Scada", state, false)));
    advance(2);

    assertThat(sent).isEmpty();
    assertThat(log.lines())
        .filteredOn(line -> line.contains("not in the form of Sparkplug 3.0"))
        .hasSameSizeAs(states);
  }

  @Test
  void aRebirthStartsTheCountAgainWithTheSameBdSeq() {
    start(null);
    command(
        "NCMD/N",
        Payload.Metric.newBuilder().setName("Node Control/Rebirth").setBooleanValue(true));

    assertThat(kinds()).containsExactly("NBIRTH", "DBIRTH", "DDATA", "NBIRTH", "DBIRTH", "DDATA");
    assertThat(all("NBIRTH"))
        .allMatch(birth -> birth.getSeq() == 0 && birth.getMetrics(0).getLongValue() == 0);
  }

  @Test
  void aCommandWritesOnlyWhatIsWritableAndNeverLate() {
    start(null);
    long alias = born("limits/Export power").getAlias();
    command("DCMD/N/m%2B1", Payload.Metric.newBuilder().setAlias(alias).setDoubleValue(3.5));
    command(
        "DCMD/N/m%2B1", Payload.Metric.newBuilder().setName("limits/Mode").setStringValue("Off"));
    command("DCMD/N/m%2B1", Payload.Metric.newBuilder().setAlias(alias).setIsNull(true));
    confirms = false;
    advance(21);
    command("DCMD/N/m%2B1", Payload.Metric.newBuilder().setAlias(alias).setDoubleValue(9));

    assertThat(log.lines())
        .filteredOn(line -> line.contains("from Sparkplug"))
        .map(line -> line.replaceFirst(".*Sparkplug: ([\\w-]+).*", "$1"))
        .containsExactly("written", "not-sent", "not-sent", "not-sent");
    assertThat(
            fleet
                .device("m+1")
                .orElseThrow()
                .reading("limits/Export power")
                .orElseThrow()
                .value()
                .asDouble())
        .isEqualTo(3.5);
  }

  @ParameterizedTest
  @CsvSource({
    "Int8, 255, -1",
    "Int8, -1, -1",
    "Int16, 65531, -5",
    "Int32, -5, -5",
    "UInt32, -1, 4294967295",
    "Int16, 70000, 70000"
  })
  void aShortIntegerKeepsItsSignHoweverItWasSent(DataType type, int bits, long value) {
    assertThat(
            Metrics.valueOf(Payload.Metric.newBuilder().setIntValue(bits).build(), type).asLong())
        .isEqualTo(value);
  }
}
