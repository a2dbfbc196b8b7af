package dev.ferrule.opcua.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.text.internal.Hex;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadTest {
  private static final String LEVEL = "ns=2;s=Level";

  private final ScriptedServer server = new ScriptedServer();
  private final Device device = server.open("");

  @BeforeEach
  void fill() {
    server.put("Level", NodeIds.Int16, (short) 1);
  }

  @ParameterizedTest
  @CsvSource({
    "40900000, INVALID", // Uncertain_LastUsableValue
    "408F0000, UNREACHABLE", // Uncertain_NoCommunicationLastUsableValue
    "808C0000, INVALID", // Bad_SensorFailure
    "80320000, UNAVAILABLE", // Bad_WaitingForInitialData
    "803A0000, REJECTED", // Bad_NotReadable
    "C0000000, REJECTED", // A severity that is reserved
    "00960000, GOOD" // Good_LocalOverride
  })
  void onlyAGoodStatusGivesAValue(String hex, Quality expected) {
    DataValue value =
        new DataValue(new Variant((short) 5), new StatusCode(Long.parseLong(hex, 16)));
    server.variables.put("Level", new ScriptedServer.Var(NodeIds.Int16, value));

    assertThat(device.read(LEVEL).quality()).isEqualTo(expected);
  }

  @Test
  void aValueOfAnotherTypeCountsOnlyIfItIsANumberThatFits() {
    server.put("Level", NodeIds.Int16, 300L);
    assertThat(device.read(LEVEL).value()).isEqualTo(Value.of(300));

    for (Object wrong : List.of(70_000, 1.5, "12", true, new Short[] {1})) {
      server.put("Level", NodeIds.Int16, wrong);
      assertThat(device.read(LEVEL).quality()).as("%s", wrong).isEqualTo(Quality.INVALID);
    }
  }

  @Test
  void theStandardsStructuresNeedNoDescriptionButMustFitIt() {
    ExtensionObject range = ExtensionObject.encode(MessageChannel.CONTEXT, new Range(1.0, 2.5));
    server.put("Level", NodeIds.Range, range);
    server.put("Any", NodeIds.BaseDataType, range);
    assertThat(server.open("").read("ns=2;s=Any").value())
        .hasToString("{\"Low\":1.0,\"High\":2.5}");
    assertThat(device.read(LEVEL).value()).hasToString("{\"Low\":1.0,\"High\":2.5}");

    for (int length : List.of(15, 17)) {
      server.put(
          "Level",
          NodeIds.Range,
          ExtensionObject.of(ByteString.of(new byte[length]), range.getEncodingOrTypeId()));
      assertThat(device.read(LEVEL).reason()).startsWith("Its bytes do not fit");
    }
  }

  @Test
  void aNumberFollowsItsNamespaceAndNeverReadsAnothersNode() {
    List<Point> points = device.select(LEVEL);
    server.namespaces = List.of("ua", "server", "urn:other", "urn:plant");
    server.hangUp();
    assertThat(device.read(points).get(0).value()).isEqualTo(Value.of(1));

    server.namespaces = List.of("ua", "server", "urn:other");
    server.hangUp();
    assertThat(device.read(points).get(0).quality()).isEqualTo(Quality.REJECTED);
    assertThatThrownBy(() -> device.point(LEVEL))
        .hasMessageContaining("no namespace 'urn:plant'. It has: 0 ua, 1 server, 2 urn:other.");
  }

  @Test
  void aServerThatKeepsItsLimitToItselfGetsSmallerRequests() {
    IntStream.range(0, 50).forEach(i -> server.put("V" + i, NodeIds.Int32, i));
    server.override =
        request ->
            request instanceof ReadRequest read && read.getNodesToRead().length > 7
                ? StatusCodes.Bad_TooManyOperations
                : null;
    List<Point> points =
        IntStream.range(0, 50)
            .mapToObj(i -> new Point("ns=2;s=V" + i, Type.ANY, Access.READ))
            .toList();

    assertThat(device.read(points))
        .map(reading -> (int) reading.value().asLong())
        .isEqualTo(IntStream.range(0, 50).boxed().toList());
  }

  @Test
  void tooFewResultsAreNotMatchedToPoints() {
    server.put("Other", NodeIds.Int16, (short) 2);
    List<Point> points = device.select(LEVEL, "ns=2;s=Other");
    DataValue[] one = {new DataValue(new Variant((short) 2))};
    server.override = request -> new ReadResponse(ScriptedServer.header(0), one, null);

    assertThat(device.read(points)).map(Reading::quality).containsOnly(Quality.INVALID);
  }

  @Test
  void aSessionThatTheServerHasForgottenIsReplaced() {
    device.read(LEVEL);
    NodeId old = new NodeId(1, 1);
    server.override =
        request ->
            request.getRequestHeader().getAuthenticationToken().equals(old)
                ? StatusCodes.Bad_SessionIdInvalid
                : null;

    assertThat(device.read(LEVEL).value()).isEqualTo(Value.of(1));
  }

  @Test
  void noSessionIsLeftBehindByABrokenConnectionOrByClosing() {
    device.read(LEVEL);
    server.hangUp();
    device.read(LEVEL);
    device.close();
    server.pass(Duration.ofMillis(1));

    assertThat(server.received(CloseSessionRequest.class))
        .map(request -> request.getRequestHeader().getAuthenticationToken())
        .containsExactly(new NodeId(1, 1), new NodeId(1, 2));
  }

  @Test
  void anIdleSessionIsKeptAliveAndItsKeysAreRenewed() {
    server.keyMillis = 60_000;
    device.read(LEVEL);
    server.requests.clear();
    server.pass(Duration.ofSeconds(305));

    assertThat(server.received(ReadRequest.class)).hasSize(30);
    assertThat(server.received(OpenSecureChannelRequest.class)).hasSize(6);
    assertThat(device.read(LEVEL).isGood()).isTrue();
    assertThat(device.statistics().connects()).isEqualTo(1);
  }

  @Test
  void aPasswordGoesToAServerWithoutSecurityOnlyIfTheUriSaysSo() {
    String login = "user=me&password=hunter2";
    assertThat(server.open(login).read(LEVEL).reason())
        .contains("offers no security", "security=none");
    assertThat(server.open("trust=" + "ab".repeat(32)).read(LEVEL).reason())
        .contains("offers no security");
    assertThat(server.open("security=encrypt").read(LEVEL).reason())
        .endsWith("does not offer security=encrypt. It offers: none.");
    assertThat(server.received(ActivateSessionRequest.class)).isEmpty();

    List<String> trace = new ArrayList<>();
    Setup setup =
        new Setup(
            DeviceUri.parse("opc.tcp://plc?security=none&" + login),
            server.network,
            new Trace(trace::add));
    assertThat(Drivers.open(setup).read(LEVEL).isGood()).isTrue();
    assertThat(String.join("\n", trace))
        .contains("ActivateSessionRequest")
        .doesNotContain(Hex.spaced("hunter2".getBytes(UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ns=2", "ns=x;i=1", "i=-1", "i=4294967296", "ns=2;g=1", "nsu=;i=1", "s="})
  void aBrokenNodeIdIsRefusedWithoutConnecting(String name) {
    assertThatThrownBy(() -> device.point(name))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("is no node id");
    assertThat(server.network.connectAttempts()).isZero();
  }
}
