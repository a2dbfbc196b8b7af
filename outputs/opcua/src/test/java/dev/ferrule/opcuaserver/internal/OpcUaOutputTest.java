package dev.ferrule.opcuaserver.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.fleet.internal.WriteAnswer;
import dev.ferrule.opcua.internal.Statuses;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A whole gateway, as clients see it. */
class OpcUaOutputTest {
  @TempDir Path folder;
  private Site site;
  private Device client;

  @BeforeEach
  void start() {
    site = new Site(folder, "");
    client = Ferrule.open(site.url() + "?timeout=60s");
  }

  @AfterEach
  void stop() {
    client.close();
    site.close();
  }

  private Supplier<String> watch(String point) {
    AtomicReference<String> latest = new AtomicReference<>("");
    client.watch(
        client.select(point),
        Duration.ofMillis(20),
        readings ->
            latest.set(
                (readings.get(0).isGood() ? readings.get(0).value() : readings.get(0).reason())
                    .toString()));
    return latest::get;
  }

  private static void expect(Supplier<String> latest, String text) {
    await().atMost(Site.PATIENCE).untilAsserted(() -> assertThat(latest.get()).contains(text));
  }

  private String refusalOf(String point, Object value) {
    Write regardless = new Write(new Point(point, Type.ANY, Access.READ_WRITE), Value.from(value));
    return client
        .write(List.of(regardless), WriteOptions.DEFAULT)
        .get(0)
        .error()
        .orElseThrow()
        .getMessage();
  }

  @Test
  void showsEveryPointAsTheDeviceDescribesItAndWritesOnlyWhatIsListed() {
    assertThat(client.points())
        .map(Point::name)
        .containsExactly("alarms/High", Site.EXPORT, "meter/grid/Frequency", "site/Watts");
    assertThat(client.points())
        .filteredOn(point -> point.access().writable())
        .map(Point::name)
        .containsExactly(Site.EXPORT);
    try (Device meter = site.direct()) {
      assertThat(client.point(Site.EXPORT))
          .extracting(
              Point::type, Point::unit, Point::description, point -> point.limits().toString())
          .isEqualTo(
              Stream.of(meter.point("limits/Export power"))
                  .flatMap(
                      point ->
                          Stream.of(
                              point.type(),
                              point.unit(),
                              point.description(),
                              point.limits().toString()))
                  .toList());

      Supplier<String> alarm = watch("alarms/High");
      client.write(Site.EXPORT, 1.5);
      expect(alarm, "false");
      client.write(Site.EXPORT, 4.5);
      assertThat(meter.read("limits/Export power").value().asDouble()).isEqualTo(4.5);
      expect(alarm, "true");
    }
    assertThat(refusalOf("site/Watts", 1)).contains("Bad_NotWritable");
    expect(
        () -> site.log.lines().toString(),
        "write site 'Watts' = 1.0 from OPC UA client at 127.0.0.1: not-sent.");
    assertThat(site.log.lines().toString())
        .contains(
            "write meter 'limits/Export power' = 4.5 from OPC UA client at 127.0.0.1: written.");
  }

  @Test
  void anOutageShowsInTheStatusAndInTheOutcomeOfAWrite() {
    Supplier<String> export = watch(Site.EXPORT);
    client.write(Site.EXPORT, 2.5);
    expect(export, "2.5");

    site.relay.close();

    expect(export, "Bad_NoCommunication");
    assertThat(refusalOf(Site.EXPORT, 1)).contains("Bad_NoCommunication");
  }

  @Test
  void eachOutcomeHasItsOwnStatus() {
    assertThat(
            Stream.of(Outcome.REFUSED, Outcome.NOT_SENT, Outcome.UNKNOWN)
                .map(
                    outcome ->
                        DeviceSource.statusOf(
                            new WriteAnswer(
                                WriteAnswer.Verdict.FAILED, "x", Value.of(1), outcome, "No.")))
                .map(Statuses::name))
        .containsExactly("Bad_RequestNotAllowed", "Bad_NoCommunication", "Bad_Timeout");
  }

  @Test
  void theAddressSpaceFollowsAReloadWithinTheSameSession() {
    String before = site.yaml;
    Supplier<String> frequency = watch("meter/grid/Frequency");
    expect(frequency, "50");

    site.yaml = before.replace("grid/Frequency", "grid/Power").replace("[limits/*]", "[]");
    site.gateway.reload();
    expect(frequency, "browse lists those there are");
    await()
        .atMost(Site.PATIENCE)
        .untilAsserted(
            () -> assertThat(client.points()).map(Point::name).contains("meter/grid/Power"));
    assertThat(client.points()).noneMatch(point -> point.access().writable());

    site.yaml = before;
    site.gateway.reload();
    await().atMost(Site.PATIENCE).until(() -> frequency.get().matches("[\\d.]+"));
    assertThat(client.statistics().connects()).isEqualTo(1);
  }

  @Test
  void aClientThatAsksAndDoesNotReadGetsNoMoreWorkDoneAndHarmsNobody() throws Exception {
    AtomicReference<Channel> socket = new AtomicReference<>();
    OpcUaClient deaf =
        OpcUaClient.create(
            site.url(),
            endpoints -> endpoints.stream().findFirst(),
            transport ->
                transport.setChannelPipelineCustomizer(pipeline -> socket.set(pipeline.channel())),
            config -> config.setRequestTimeout(uint(120_000)));
    deaf.connect();
    // The standard's type dictionary. All the responses would take some 500 MB.
    ReadValueId[] large = {
      new ReadValueId(NodeIds.OpcUa_BinarySchema, AttributeId.Value.uid(), null, null)
    };
    RequestHeader header = deaf.newRequestHeader(deaf.getSession().getAuthenticationToken());
    socket.get().config().setAutoRead(false);
    socket
        .get()
        .pipeline()
        .addFirst(
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void read(ChannelHandlerContext context) {}
            });
    for (int i = 0; i < 3000; i++) {
      deaf.getTransport()
          .sendRequestMessage(new ReadRequest(header, 0.0, TimestampsToReturn.Neither, large));
    }

    Supplier<String> export = watch(Site.EXPORT);
    client.write(Site.EXPORT, 3.5);
    expect(export, "3.5");
    expect(() -> site.log.lines().toString(), "it has read nothing for 15 s");
    assertThat(PooledByteBufAllocator.DEFAULT.metric().usedDirectMemory()).isLessThan(100 << 20);
    deaf.getTransport().disconnect();
  }
}
