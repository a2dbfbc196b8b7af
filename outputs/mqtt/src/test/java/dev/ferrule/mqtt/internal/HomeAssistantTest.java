package dev.ferrule.mqtt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HomeAssistantTest {
  private static final String METER =
      "- { name: %s, uri: '" + Site.METER + "', changes: true, writable: limits/* }\n";
  private static final String ON = "homeAssistant: true";

  @TempDir Path folder;
  private Site site;
  private MemoryBroker broker;

  @BeforeEach
  void build() {
    site = new Site(folder);
    broker = site.broker;
  }

  @AfterEach
  void stop() {
    site.close();
  }

  private List<Map<String, Value>> configs(String component, String name) {
    return broker.retained.entrySet().stream()
        .filter(entry -> entry.getKey().matches("homeassistant/" + component + "/[\\w-]+/config"))
        .map(entry -> Json.parse(entry.getValue()).asStruct())
        .filter(config -> config.get("name").asText().equals(name))
        .toList();
  }

  private Map<String, Value> config(String component, String name) {
    assertThat(configs(component, name)).hasSize(1);
    return configs(component, name).get(0);
  }

  private String stateOf(String name) {
    return broker.retained.get(config("sensor", name).get("state_topic").asText());
  }

  @Test
  void configsAndStatesWaitForALateSubscriberAndComeAgainWhenItIsOnline() {
    site.start(METER.formatted("m"), ON);
    site.advance(60);
    assertThat(stateOf("grid/Power")).contains("\"value\":-4200", "good");

    broker.retained.clear();
    broker.deliver("homeassistant/status", "online");
    site.advance(1);
    assertThat(stateOf("grid/Power")).contains("\"value\":-4200", "good");
  }

  @Test
  void aSensorKeepsTheIdentityThatItWasReleasedWith() {
    site.start(METER.formatted("m"), ON);
    String id = "ferrule_" + UUID.nameUUIDFromBytes("ferrule\nm\ngrid/Power".getBytes(UTF_8));

    assertThat(broker.retained.get("homeassistant/sensor/" + id + "/config"))
        .contains("\"unique_id\":\"" + id + "\"");
  }

  @Test
  void withoutRetainedMessagesAStateFollowsItsConfig() {
    broker.abilities = new BrokerConnection.Abilities(false, true, Integer.MAX_VALUE);
    site.start(METER.formatted("m"), ON);
    String topic = config("sensor", "grid/Power").get("state_topic").asText();
    broker.taken.clear();
    site.advance(5);

    assertThat(broker.payloads(topic)).singleElement().asString().contains("-4200");
  }

  @Test
  void aWritablePointGetsAControlBesideItsSensor() {
    site.start(
        METER.formatted("m")
            + "- { name: raw, uri: 'modbus://meter', points: ['c:1', 'utf8(hr:10#4)', 'hr:3'], writable: ['c:1', 'utf8(hr:10#4)'] }",
        ON);
    Map<String, Value> number = config("number", "limits/Export power");
    assertThat(Json.toJson(Value.from(number)))
        .contains("\"min\":0.0", "\"max\":30.0", "\"unit_of_measurement\":\"kW\"");
    assertThat(config("select", "limits/Mode").get("options").asList())
        .map(Value::asText)
        .containsExactly("Off", "Fixed", "Dynamic");
    assertThat(config("switch", "c:1").get("payload_on").asText()).isEqualTo("true");
    assertThat(configs("text", "utf8(hr:10#4)")).hasSize(1);
    assertThat(configs("number", "hr:3")).isEmpty();

    broker.deliver(number.get("command_topic").asText(), "12.5");
    site.advance(2);
    assertThat(stateOf("limits/Export power")).contains("\"value\":12.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          TmpCab | C | GAUGE | °C temperature measurement
          ChaState | Pct | GAUGE | % battery measurement
          TotVArh | varh | COUNTER | varh reactive_energy total_increasing
          TotVAh | VAh | COUNTER | VAh  total_increasing
          WH | WH | COUNTER | Wh energy total_increasing
          Net energy | kwh | GAUGE | kWh energy total
          Yield today | kWh | GAUGE | kWh energy total_increasing
          Main | m3 | COUNTER | m³ water total_increasing
          Water | l | GAUGE | L water total
          Gas | m³ | COUNTER | m³ gas total_increasing
          Peak | W | COUNTER | W power measurement
          Signal | mW | GAUGE | mW  measurement
          Reactive | kVAr | GAUGE | kvar reactive_power measurement
          """)
  void unitsAreNormalisedAndTotalsSuitTheEnergyDashboard(
      String name, String unit, Point.Kind kind, String expected) {
    Point point =
        new Point(name, Type.FLOAT32, unit, Access.READ, "", Limits.NONE, List.of(), kind);
    Map<String, String> keys = SensorClasses.describe("m", point, unit);

    assertThat(
            keys.get("unit_of_measurement")
                + " "
                + keys.get("device_class")
                + " "
                + keys.get("state_class"))
        .isEqualTo(expected);
  }

  @Test
  void theFileCanOverrideNameClassAndUnit() {
    site.start(
        METER.formatted("m"),
        "homeAssistant: { points: { 'm/grid/Energy': { name: Bought, unit: m3, stateClass: total_increasing, class: gas }, '*/grid/Voltage*': { class: '' } } }");

    assertThat(Json.toJson(Value.from(config("sensor", "Bought"))))
        .contains("\"gas\"", "total_increasing", "\"m3\"");
    assertThat(config("sensor", "grid/Voltage L2")).doesNotContainKey("device_class");
  }

  @Test
  void whatAReloadOrARestartTakesAwayIsRemoved() {
    site.start(METER.formatted("m") + METER.formatted("n"), ON);
    site.apply(
        METER.formatted("m").replace("writable: limits/*", "points: limits/*")
            + METER.formatted("n"));
    site.advance(10);
    assertThat(configs("sensor", "grid/Power")).hasSize(1);
    assertThat(configs("number", "limits/Export power")).hasSize(1);
    assertThat(configs("sensor", "limits/Export power")).hasSize(2);

    site.stop();
    site.apply("- { name: other, uri: 'modbus://meter', points: 'hr:0' }");
    site.advance(2);
    site.open(ON);
    site.advance(10);
    assertThat(broker.retained.keySet())
        .filteredOn(topic -> topic.startsWith("homeassistant"))
        .hasSize(2);
  }

  @Test
  void aDeviceThatIsAwayKeepsItsEntities() {
    site.start(METER.formatted("m"), ON);
    site.apply(METER.formatted("m").replace(Site.METER, "modbus://away?schema=sunspec"));
    site.advance(60);

    assertThat(configs("sensor", "grid/Power")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"false, refused homeassistant/", "true, hangs up on the messages for Home Assistant"})
  void aRefusedConfigIsLoggedAndCostsNoReading(boolean hangsUp, String logged) {
    broker.onPublish =
        message ->
            !message.topic().startsWith("homeassistant")
                ? BrokerConnection.Answer.TAKEN
                : hangsUp ? null : BrokerConnection.Answer.REFUSED;
    site.start(METER.formatted("m"), ON);
    site.advance(30);

    assertThat(site.log.lines()).filteredOn(line -> line.contains(logged)).hasSize(1);
    assertThat(site.status().dropped()).isZero();
    assertThat(site.status().waiting()).isZero();
  }

  @Test
  void aBacklogNeverReachesAStateWhichIsCurrentAtOnce() {
    site.start("- { name: m, uri: '" + Site.METER + "', points: grid/Power }", ON + ", rate: 10");
    String topic = config("sensor", "grid/Power").get("state_topic").asText();
    broker.isDown = true;
    broker.hangUp();
    site.advance(300);
    broker.taken.clear();
    broker.isDown = false;
    Instant back = site.network.loop().now().minusSeconds(1);
    site.advance(6);

    assertThat(site.status().waiting()).isGreaterThan(200);
    assertThat(broker.payloads(topic))
        .isNotEmpty()
        .allSatisfy(
            state ->
                assertThat(Instant.parse(Json.parse(state).asStruct().get("time").asText()))
                    .isAfterOrEqualTo(back));
  }

  @Test
  void whatHomeAssistantCannotHoldIsNoValue() {
    Point point = new Point("p", Type.ANY, Access.READ);
    Function<Object, String> state =
        value -> DiscoveryMessages.state(Reading.good(point, Instant.EPOCH, Value.from(value)));

    assertThat(
            List.of(
                Double.NaN,
                Double.POSITIVE_INFINITY,
                "x".repeat(256),
                Collections.nCopies(100, 1000)))
        .allSatisfy(value -> assertThat(state.apply(value)).contains("\"value\":null", "invalid"));
    assertThat(state.apply(List.of(1, 2))).contains("\"value\":\"[1,2]\"");
  }
}
