package dev.ferrule.opcua.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Our client against node-opcua's server. */
@Interop
class NodeOpcUaServerTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir static Path folder;
  private static Plant shared;

  /** The peer, with its certificates in the test's folder. */
  private record Plant(Peer peer, int port, String fingerprint) implements AutoCloseable {
    static Plant start(int port, String... flags) {
      List<String> command =
          new ArrayList<>(
              List.of(
                  "node", Folders.repository("drivers/opcua/src/test/peers/server.js").toString()));
      Collections.addAll(
          command, String.valueOf(port), folder.resolve(String.valueOf(port)).toString());
      Collections.addAll(command, flags);
      ProcessBuilder builder = new ProcessBuilder(command);
      builder.environment().putAll(Map.of("HOME", folder.toString(), "TOKEN_MILLIS", "3000"));
      Peer peer = Peer.start(builder);
      return new Plant(peer, port, peer.awaitLine("listening ").split(" ", 2)[1]);
    }

    Device open(String options) {
      return Ferrule.open(
          "opc.tcp://127.0.0.1:%s/plant?timeout=30s&pki=%s&%s"
              .formatted(port, folder.resolve("ours"), options));
    }

    Device open() {
      return open("trust=" + fingerprint);
    }

    @Override
    public void close() {
      peer.close();
    }
  }

  @BeforeAll
  static void start() {
    shared = Plant.start(Ports.free());
  }

  @AfterAll
  static void stop() {
    shared.close();
  }

  private static String shown(Reading reading) {
    return (reading.isGood() ? reading.value() : reading.quality()).toString();
  }

  @ParameterizedTest
  @CsvSource({
    "security=none, None None AnonymousIdentityToken",
    "security=none&user=operator&password=sésame, None None UserNameIdentityToken",
    "security=sign&TRUST, Aes256_Sha256_RsaPss Sign AnonymousIdentityToken",
    "TRUST&user=operator&password=sésame, Aes256_Sha256_RsaPss SignAndEncrypt UserNameIdentityToken",
    "TRUST&user-cert=USER/certificate.der&user-key=USER/private.pem, Aes256_Sha256_RsaPss SignAndEncrypt X509IdentityToken"
  })
  void browsesReadsWritesAndWatchesWithEachKindOfSecurity(String options, String session) {
    Credentials.keptIn(folder.resolve("user"), "user", List.of());
    AtomicReference<String> latest = new AtomicReference<>("");
    float wanted = options.length() + 0.5f;
    try (Device device =
        shared.open(
            options
                .replace("TRUST", "trust=" + shared.fingerprint)
                .replace("USER", folder.resolve("user").toString()))) {
      assertThat(device.select("Boiler/*"))
          .map(Point::name)
          .contains("Boiler/Setpoint", "Boiler/In%2FOut");
      assertThat(shown(device.read("Boiler/Temperature"))).isEqualTo("71.25");
      device.watch(
          device.select("Boiler/Setpoint"),
          Duration.ofMillis(50),
          readings -> latest.set(shown(readings.get(0))));
      await().atMost(PATIENCE).until(() -> !latest.get().isEmpty());
      device.write("Boiler/Setpoint", wanted);

      shared.peer.awaitLine("session " + session);
      shared.peer.awaitLine("wrote Setpoint Float " + wanted);
      await().atMost(PATIENCE).until(() -> latest.get().equals(String.valueOf(wanted)));
    }
    shared.peer.awaitLine("closed a session");
  }

  @Test
  void pointsHaveTheServersTypesUnitsRangesStatusesAndTimes() {
    try (Device device = shared.open()) {
      Limits range = Limits.of(new BigDecimal("-20"), new BigDecimal("150.5"));
      assertThat(device.point("Boiler/Temperature"))
          .isEqualTo(
              new Point(
                  "Boiler/Temperature",
                  Type.FLOAT64,
                  "°C",
                  Access.READ_WRITE,
                  "Of the water",
                  range,
                  List.of(),
                  Point.Kind.GAUGE));
      assertThatThrownBy(() -> device.write("Boiler/Temperature", 151))
          .hasMessageContaining("from -20 to 150.5");
      assertThat(device.point("Boiler/In%2FOut").access()).isEqualTo(Access.READ);
      assertThat(device.point("Types/Mode").choices()).containsExactly("Off", "Hand", "Auto");
      assertThat(device.read("nsu=urn:test:plant;s=V7").time())
          .isEqualTo("2024-05-06T07:08:09.123Z");
      assertThat(device.read(device.select("Boiler/Unc*", "Boiler/Bad*")))
          .map(NodeOpcUaServerTest::shown)
          .containsExactly("invalid", "invalid", "unreachable");
    }
  }

  /** What the peer prints shows that it has understood a write, and not merely kept its bytes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Boolean       | bool          | false                | true                 | Boolean true
          SByte         | int8          | -128                 | 127                  | SByte 127
          Byte          | uint8         | 255                  | 128                  | Byte 128
          Int16         | int16         | -32768               | -2                   | Int16 -2
          UInt16        | uint16        | 65535                | 40000                | UInt16 40000
          Int32         | int32         | -2147483648          | -3                   | Int32 -3
          UInt32        | uint32        | 4294967295           | 3000000000           | UInt32 3000000000
          Int64         | int64         | -9223372036854775808 | 9007199254740993     | Int64 [2097152,1]
          UInt64        | uint64        | 18446744073709551615 | 18446744073709551614 | UInt64 [4294967295,4294967294]
          Float         | float32       | 14.2                 | 0.25                 | Float 0.25
          Double        | float64       | 0.1                  | 0.3                  | Double 0.3
          String        | text          | Größe                | 日本                 | String "日本"
          LocalizedText | text          | Hello                | Bye                  | "text":"Bye"
          ByteString    | bytes         | 01fe                 | 00ff                 | [0,255]
          Number        | any           | 7                    | 8                    | Int16 8
          Mode          | text          | Auto                 | Hand                 | Int32 1
          List          | int16[3]      | [1,2,3]              | [4,5,-6]             | -6
          DateTime      | instant       | 2001-02-03T04:05:06.789Z | 2030-01-02T03:04:05.006Z | "2030-01-02T03:04:05.006Z"
          Guid          | text          | 72962b91-fa75-4ae6-8d28-b404dc7daf63 | 00112233-4455-6677-8899-aabbccddeeff | "00112233-4455-6677-8899-AABBCCDDEEFF"
          Matrix        | float64[2][3] | [[1.0,2.0,3.0],[4.0,5.0,6.0]] | [[6.0,5.0,4.0],[3.0,2.0,1.5]] | 1.5
          Recipe        | struct        | {"Title":"Rye","Mode":"Hand","Steps":[{"Seconds":30,"Heat":1.5},{"Seconds":600,"Heat":80.0}]} | {"Title":"Oat","Mode":"Off","Steps":[{"Seconds":5,"Heat":2.5}]} | "steps":[{"seconds":5,"heat":2.5}]
          Note          | any           | {"Level":3,"Due":2.5} | {"Author":"Al","Level":4} | "author":"Al","level":4
          AnyStructure  | any           | {"Seconds":30,"Heat":1.5} | {"Seconds":9,"Heat":0.5} | {"seconds":9,"heat":0.5}
          """)
  void readsAndWritesEachType(
      String name, String type, String first, String written, String understood) {
    try (Device device = shared.open("security=none")) {
      String point = "Types/" + name;
      assertThat(device.point(point).type()).hasToString(type);
      assertThat(device.read(point).value()).hasToString(first);

      device.write(point, written);

      assertThat(shared.peer.awaitLine("wrote " + name + " ")).contains(understood);
      assertThat(device.read(point).value()).hasToString(written);
    }
  }

  @Test
  void callsAMethodByPathAndById() {
    try (Device device = shared.open()) {
      assertThat(device.call("Boiler/Divide", "17", 5).orElseThrow())
          .hasToString("{\"quotient\":3,\"rest\":2}");
      assertThat(device.call("ns=2;s=Divide", 9, 3).orElseThrow())
          .hasToString("{\"quotient\":3,\"rest\":0}");
      assertThat(
              catchThrowableOfType(WriteException.class, () -> device.call("Boiler/Divide", 1, 0))
                  .outcome())
          .isEqualTo(Outcome.REFUSED);
      assertThatThrownBy(() -> device.call("Boiler/Divide", 1))
          .hasMessageContaining("takes: a (uint16), b (uint16)");
      assertThatThrownBy(() -> device.call("Boiler/Divide", -1, 1))
          .hasMessageContaining("The argument 'a'");
      assertThatThrownBy(() -> device.call("Boiler/Divid"))
          .hasMessageContaining("Did you mean 'Boiler/Divide'?");
      assertThat(device.statistics().writes()).isEqualTo(3);
    }
  }

  @Test
  void listsAndReadsALargeFolderWithinTheServersLimitsAndOutlastsItsKeys() {
    try (Device device = shared.open()) {
      List<Point> many = device.select("Many/*");
      assertThat(device.read(many))
          .map(reading -> (int) reading.value().asLong())
          .isEqualTo(IntStream.range(0, 1200).boxed().toList());

      List<String> trace = new CopyOnWriteArrayList<>();
      ((SessionDevice) device)
          .trace(
              line -> trace.add(line.contains("OpenSecureChannelResponse Good") ? "renewed" : ""));
      await()
          .atMost(PATIENCE)
          .until(() -> device.read("Many/V1").isGood() && trace.contains("renewed"));
      assertThat(device.read(many)).allMatch(Reading::isGood);
      assertThat(device.statistics().connects()).isEqualTo(1);
    }
  }

  @Test
  void aWrongPasswordIsToldAndUsesUpNoSessions() {
    for (int i = 0; i < 6; i++) {
      try (Device device =
          shared.open("trust=" + shared.fingerprint + "&user=operator&password=wrong")) {
        assertThat(device.read("Boiler/Setpoint").reason())
            .contains("Check the user and the password")
            .doesNotContain("wrong");
      }
    }
  }

  @Test
  void eachSideRefusesTheOtherUntilItsOwnStepIsTakenAndAWatchSurvivesARestart() throws IOException {
    int port = Ports.free();
    List<Reading> seen = new CopyOnWriteArrayList<>();
    Plant plant = Plant.start(port, "strict");
    try (Device doubting = plant.open("")) {
      String refusal = doubting.read("Boiler/Setpoint").reason();
      assertThat(refusal)
          .contains("is not trusted", Certificates.parseFingerprint(plant.fingerprint));
      try (Device device = plant.open(refusal.substring(refusal.lastIndexOf(' ') + 1))) {
        assertThat(device.read("Boiler/Setpoint").reason())
            .contains(
                "does not trust this client", folder.resolve("ours/certificate.der").toString());
        Path pki = folder.resolve(port + "/pki");
        try (Stream<Path> rejected = Files.list(pki.resolve("rejected"))) {
          Path ours = rejected.findFirst().orElseThrow();
          Files.move(ours, pki.resolve("trusted/certs").resolve(ours.getFileName()));
        }
        await().atMost(PATIENCE).until(() -> device.read("Boiler/Setpoint").isGood());

        device.write("ns=2;s=Setpoint", 33);
        device.watch(
            device.select("Boiler/Setpoint", "ns=2;s=Setpoint"),
            Duration.ofMillis(100),
            seen::addAll);
        await().atMost(PATIENCE).until(() -> seen.size() == 2);
        plant.peer.kill();
        plant = Plant.start(port, "strict", "shifted");
        await().atMost(PATIENCE).until(() -> seen.stream().filter(Reading::isGood).count() == 4);

        // Namespace 2 now has a Setpoint of its own, which is -1.
        assertThat(seen.stream().map(NodeOpcUaServerTest::shown).distinct())
            .containsExactly("33.0", "unreachable", "60.0");
      }
    } finally {
      plant.close();
    }
  }
}
