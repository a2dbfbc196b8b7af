package dev.ferrule.mqtt.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final String METER =
      "- { name: %s, uri: '"
          + Site.METER
          + "', points: limits/*, changes: true, writable: limits/Ex* }\n";
  private static final String TOPIC = "ferrule/m/limits/Export power";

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

  private void start() {
    site.start(METER.formatted("m"), "");
  }

  private List<String> results() {
    return broker.taken.stream()
        .filter(message -> message.topic().endsWith("/result"))
        .map(Message::text)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCommandIsWrittenOnceAnsweredAndReadBack(boolean echoes) {
    broker.abilities = new BrokerConnection.Abilities(true, echoes, Integer.MAX_VALUE);
    start();
    broker.deliver(TOPIC + "/set", "3.46");
    site.advance(2);

    assertThat(broker.payloads(TOPIC + "/result"))
        .containsExactly(
            "{\"point\":\"limits/Export power\",\"value\":3.5,\"outcome\":\"written\"}");
    assertThat(broker.payloads(TOPIC))
        .last()
        .asString()
        .startsWith(
            "{\"point\":\"limits/Export power\",\"value\":3.5,\"unit\":\"kW\",\"quality\":\"good\"");
    assertThat(broker.filters)
        .isEqualTo(
            echoes
                ? List.of("ferrule/m/+/+/set", "ferrule/m/+/+/command")
                : List.of("ferrule/m/#"));
  }

  @Test
  void whatIsRetainedEmptyLongOrNotListedIsNotWritten() {
    start();
    broker.deliver(TOPIC + "/set", "1", true);
    broker.deliver(TOPIC + "/set", "");
    broker.deliver(TOPIC + "/set", " ".repeat(65_536) + "1");
    broker.deliver("ferrule/m/limits/Mode/set", "Off");
    broker.deliver(TOPIC, "1");
    site.advance(2);

    assertThat(site.writesOf("m")).isZero();
    assertThat(results()).hasSize(2).allMatch(result -> result.contains("not-sent"));
    assertThat(site.log.lines()).filteredOn(line -> line.startsWith("WARN")).hasSize(4);
  }

  @Test
  void aResultOutlivesALostConnectionAndTheWriteIsNotRepeated() {
    start();
    broker.deliver(TOPIC + "/set", "2");
    broker.hangUp();
    site.advance(2);

    assertThat(results()).singleElement().asString().contains("written");
    assertThat(site.writesOf("m")).isOne();
  }

  @Test
  void commandsFollowAReloadOnTheSameConnectionAndAreWrittenOnce() {
    start();
    site.apply(METER.formatted("m").replace("changes: true", "every: 5s") + METER.formatted("n"));
    site.advance(2);
    broker.deliver(TOPIC + "/set", "2");
    broker.deliver("ferrule/n/limits/Export power/set", "3");
    site.advance(2);
    assertThat(List.of("m", "n")).map(site::writesOf).containsExactly(1L, 1L);

    site.apply(METER.formatted("n"));
    broker.deliver(TOPIC + "/set", "4");
    site.advance(2);
    assertThat(site.log.lines()).last().asString().contains("a reload has removed its device");
    assertThat(broker.connections).isOne();
  }

  @Test
  void anIdIsCarriedOutOnceAcrossRestartsAndAlwaysGetsItsResult() {
    start();
    String command = "{\"id\":\"a\\t1\",\"value\":3.5}";
    broker.deliver(TOPIC + "/command", command);
    broker.deliver(TOPIC + "/command", command);
    site.advance(2);
    site.stop();
    site.open("");
    site.advance(2);
    broker.deliver(TOPIC + "/command", command);
    site.advance(2);

    assertThat(site.writesOf("m")).isOne();
    assertThat(results())
        .hasSize(3)
        .containsOnly(
            "{\"id\":\"a\\t1\",\"point\":\"limits/Export power\",\"value\":3.5,\"outcome\":\"written\"}");
  }

  @Test
  void aCommandThatAKillCutShortIsNotRepeatedAndItsOutcomeIsUnknown() throws IOException {
    new CommandIds(Optional.of(folder.resolve("outputs")), site.log)
        .once("cut", CompletableFuture::new);
    start();
    broker.deliver(TOPIC + "/command", "{\"id\":\"cut\",\"value\":1}");
    site.advance(2);

    assertThat(site.writesOf("m")).isZero();
    assertThat(results()).singleElement().asString().contains("\"id\":\"cut\"", "\"unknown\"");
  }

  @Test
  void aCommandWhoseIdCannotBeKeptIsNotCarriedOut() throws IOException {
    Files.createDirectories(folder.resolve("outputs/command-ids"));
    start();
    broker.deliver(TOPIC + "/command", "{\"id\":1,\"value\":1}");
    site.advance(2);

    assertThat(site.writesOf("m")).isZero();
    assertThat(results()).singleElement().asString().contains("not-sent", "cannot be kept");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"id":"a","value":1,"expires":"1969-01-01T00:00:00Z"} | It has expired
          {"id":"a","value":1,"expires":"soon"} | is a time with its zone
          {"id":"a","value":1,"expire":"2999-01-01T00:00:00Z"} | has no 'expire'
          {"id":"a"} | needs an id and a value
          {"id":"a","value":31} | beyond the schema's limits
          {"id":[],"value":1} | An id is text
          3.5 | is a JSON object
          """)
  void aCommandThatIsLateOrWrongIsRefusedInWords(String command, String reason) {
    start();
    broker.deliver(TOPIC + "/command", command);
    site.advance(2);

    assertThat(site.writesOf("m")).isZero();
    assertThat(results()).singleElement().asString().contains("not-sent", reason);
  }

  @Test
  void aCommandThatMayHaveLainInABufferIsNotCarriedOut() {
    start();
    site.advance(600);
    broker.deliver(TOPIC + "/set", "1");
    broker.isStalled = true;
    site.advance(20);
    broker.deliver(TOPIC + "/set", "2");
    site.advance(2);

    assertThat(site.writesOf("m")).isOne();
    assertThat(results()).last().asString().contains("not-sent", "may be old");
  }

  @ParameterizedTest
  @CsvSource({
    "refuses, refused the subscription",
    "ignores, does not answer a subscription",
    "hangs up, hangs up on the subscriptions"
  })
  void readingsGoOnWhateverTheBrokerDoesWithASubscription(String how, String logged) {
    broker.onSubscribe =
        filter ->
            switch (how) {
              case "refuses" -> completedFuture(false);
              case "ignores" -> new CompletableFuture<>();
              default -> failedFuture(new IOException("lost"));
            };
    start();
    site.advance(15);

    assertThat(broker.payloads(TOPIC)).hasSize(1);
    assertThat(site.status().dropped()).isZero();
    assertThat(site.log.lines()).filteredOn(line -> line.contains(logged)).hasSize(1);
  }
}
