package dev.ferrule.opcua.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WriteTest {
  private static final String LEVEL = "nsu=urn:plant;s=Level";

  private final ScriptedServer server = new ScriptedServer();
  private final Device device = server.open("");

  @BeforeEach
  void fill() {
    server.put("Level", NodeIds.Int16, (short) 1);
  }

  private Outcome outcomeOfWriting(Object value) {
    return device
        .write(List.of(new Write(device.point(LEVEL), Value.from(value))), WriteOptions.DEFAULT)
        .get(0)
        .outcome();
  }

  /** The connection breaks while a read holds up the queue, and the server comes back changed. */
  private CompletableFuture<WriteResult> writeAcrossRestart(String name, Runnable change) {
    device.point(name);
    List<Point> points = device.select(name);
    server.override = request -> ScriptedServer.SILENCE;
    for (int i = 0; i < 4; i++) {
      device.readAsync(points);
    }
    server.pass(Duration.ofMillis(1));
    CompletableFuture<WriteResult> write = device.writeAsync(name, 7);
    server.pass(Duration.ofMillis(1));
    assertThat(server.written()).isEmpty();
    change.run();
    server.override = request -> null;
    server.hangUp();
    server.pass(Duration.ofSeconds(1));
    return write;
  }

  @Test
  void hasTheNodesOwnTypeAndNeitherTimeNorStatus() {
    device.write(LEVEL, 7.0);

    DataValue sent = server.written().get(0).getValue();
    assertThat(sent.value().value()).isEqualTo((short) 7);
    assertThat(List.of(sent.sourceTime().utcTime(), sent.serverTime().utcTime())).containsOnly(0L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"32768", "1.5", "much", "[1]"})
  void aValueThatDoesNotFitIsNotSent(String value) {
    assertThatThrownBy(() -> device.write(LEVEL, value)).isInstanceOf(UsageException.class);
    assertThat(server.written()).isEmpty();
  }

  @Test
  void aVariableOfAnyTypeKeepsTheOneThatItHas() {
    server.put("Level", NodeIds.Number, ubyte(1));

    device.write(LEVEL, "200");

    assertThatThrownBy(() -> device.write(LEVEL, 256)).hasMessageContaining("uint8");
    assertThat(server.written())
        .map(write -> write.getValue().value().value())
        .containsExactly(ubyte(200));
  }

  @Test
  void aTimeIsNotRounded() {
    server.put("Level", NodeIds.DateTime, DateTime.MIN_VALUE);

    assertThatThrownBy(() -> device.write(LEVEL, "2020-01-01T00:00:00.000000050Z"))
        .hasMessageContaining("steps of 100 ns");
    assertThatThrownBy(() -> device.write(LEVEL, "1600-12-31T00:00:00Z"))
        .hasMessageContaining("from 1601");
  }

  @ParameterizedTest
  @CsvSource({
    "00000000, WRITTEN", // Good
    "00300000, WRITTEN", // Good_Clamped
    "002E0000, UNKNOWN", // Good_CompletesAsynchronously
    "40000000, UNKNOWN", // Uncertain
    "803B0000, REFUSED", // Bad_NotWritable
    "803C0000, REFUSED", // Bad_OutOfRange
    "801F0000, REFUSED", // Bad_UserAccessDenied
    "800A0000, UNKNOWN", // Bad_Timeout
    "80310000, UNKNOWN", // Bad_NoCommunication
    "80020000, UNKNOWN", // Bad_InternalError
    "81FF0000, UNKNOWN" // Nobody knows
  })
  void theStatusGivesTheOutcome(String hex, Outcome expected) {
    StatusCode[] results = {new StatusCode(Long.parseLong(hex, 16))};
    server.override =
        request ->
            request instanceof WriteRequest
                ? new WriteResponse(ScriptedServer.header(0), results, null)
                : null;

    assertThat(outcomeOfWriting(7)).isEqualTo(expected);
    assertThat(server.written()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "80250000, REFUSED", // Bad_SessionIdInvalid
    "80EE0000, REFUSED", // Bad_ServerTooBusy
    "80B90000, UNKNOWN", // Bad_ResponseTooLarge
    "800C0000, UNKNOWN" // Bad_Shutdown
  })
  void aFaultOfTheWholeRequestIsNeverTriedAgain(String hex, Outcome expected) {
    server.override = request -> request instanceof WriteRequest ? Long.valueOf(hex, 16) : null;

    assertThat(outcomeOfWriting(7)).isEqualTo(expected);
    assertThat(device.read(LEVEL).isGood()).isTrue();
    assertThat(server.written()).hasSize(1);
  }

  @Test
  void aResponseWithoutAResultIsUnknown() {
    server.override =
        request ->
            request instanceof WriteRequest
                ? new WriteResponse(ScriptedServer.header(0), null, null)
                : null;

    assertThat(outcomeOfWriting(7)).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void oneThatLeftBeforeTheConnectionBrokeIsUnknownAndNotSentAgain() {
    server.override =
        request -> {
          if (request instanceof WriteRequest) {
            server.hangUp();
          }
          return null;
        };

    assertThat(outcomeOfWriting(7)).isEqualTo(Outcome.UNKNOWN);
    assertThat(device.read(LEVEL).isGood()).isTrue();
    server.pass(Duration.ofMinutes(5));
    assertThat(server.written()).hasSize(1);
  }

  @Test
  void withoutASessionItIsNotSentThenOrLater() {
    device.point(LEVEL);
    server.override =
        request -> request instanceof CreateSessionRequest ? StatusCodes.Bad_TooManySessions : null;
    server.hangUp();
    server.pass(Duration.ofMillis(1));

    WriteException failure =
        catchThrowableOfType(WriteException.class, () -> device.write(LEVEL, 7));
    server.override = request -> null;
    server.pass(Duration.ofMinutes(1));

    assertThat(failure.outcome()).isEqualTo(Outcome.NOT_SENT);
    assertThat(failure).hasMessageContaining("Bad_TooManySessions");
    assertThat(device.read(LEVEL).isGood()).isTrue();
    assertThat(server.written()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {LEVEL, "ns=2;s=Level"})
  void oneThatWaitedThroughARestartGoesToTheSameNodeInItsNewNamespace(String name) {
    CompletableFuture<WriteResult> write =
        writeAcrossRestart(
            name, () -> server.namespaces = List.of("ua", "server", "urn:other", "urn:plant"));

    assertThat(write.getNow(null).outcome()).isEqualTo(Outcome.WRITTEN);
    assertThat(server.written()).map(WriteValue::getNodeId).containsExactly(new NodeId(3, "Level"));
    assertThat(device.statistics().writes()).isEqualTo(1);
  }

  @Test
  void oneWhoseNodeHasChangedItsTypeMeanwhileIsNotSent() {
    CompletableFuture<WriteResult> write =
        writeAcrossRestart(LEVEL, () -> server.put("Level", NodeIds.Float, 1f));

    assertThatThrownBy(() -> write.getNow(null))
        .cause()
        .hasMessageContaining("has changed")
        .extracting(failure -> ((WriteException) failure).outcome())
        .isEqualTo(Outcome.NOT_SENT);
    assertThat(server.written()).isEmpty();
  }

  @Test
  void writesThatWaitForTheFirstConnectionKeepTheirOrder() {
    IntStream.rangeClosed(1, 5).forEach(value -> device.writeAsync(LEVEL, value));
    server.pass(Duration.ofSeconds(1));

    assertThat(server.written())
        .map(write -> write.getValue().value().value().toString())
        .containsExactly("1", "2", "3", "4", "5");
  }
}
