package dev.ferrule.msr;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Interop;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServerStreamsTest {
  private final DemoProcess demo = new DemoProcess();
  private RawClient client;

  @BeforeEach
  void start() {
    demo.start();
    client = demo.connect();
  }

  /** Each column as "group F2 values". */
  private List<String> columns(String commands, int cycles) {
    client.ask(commands);
    demo.run(cycles);
    return client.ask("").stream()
        .flatMap(
            data ->
                data.children().stream()
                    .skip(1)
                    .map(
                        column ->
                            "%s %s%s %s"
                                .formatted(
                                    data.attributes().getOrDefault("group", "-"),
                                    column.name(),
                                    column.get("c"),
                                    column.get("d"))))
        .toList();
  }

  @Test
  void reducesBlocksAndGroups() {
    assertThat(columns("<xsad channels=\"0,2\" group=\"3\" reduction=\"5\" blocksize=\"2\"/>", 10))
        .containsExactly("3 F0 0,5", "3 F2 0,0,7,5,-5,7");
    assertThat(columns("<xsod channels=\"2\" group=\"3\"/><xsod channels=0>", 10))
        .containsExactly("3 F0 10,15");
    assertThat(columns("<xsad channels=0 group=3 reduction=4><xsad channels=0 reduction=9>", 5))
        .containsExactly("3 F0 20", "- F0 20", "3 F0 24");
    assertThat(columns("<xsod/>", 20)).isEmpty();
  }

  @Test
  void codesAsAsked() {
    demo.run(256);

    assertThat(columns("<xsad channels=1 reduction=1 precision=3>", 1))
        .containsExactly("- F1 85.333");
    assertThat(columns("<xsad channels=1 reduction=1>", 1))
        .containsExactly("- F1 85.66666666666667");
    assertThat(columns("<xsod><xsad channels=0 reduction=1 coding=Base64>", 1))
        .containsExactly("- F0 AgEAAA==");
  }

  @Test
  void leavesOutAChannelThatJoinsMidBlockAndSyncDropsTheBlock() {
    columns("<xsad channels=0 reduction=1 blocksize=3>", 1);

    assertThat(columns("<xsad channels=5 reduction=1 blocksize=3>", 6))
        .containsExactly("- F0 0,1,2", "- F0 3,4,5", "- F5 1.5,1.5,1.5");
    assertThat(columns("<xsod channels=5><xsad sync>", 3)).containsExactly("- F0 7,8,9");
  }

  @Test
  void sendsChangesOnly() {
    assertThat(columns("<xsad channels=\"5\" event=\"1\" group=\"9\" id=\"1234\"/>", 9))
        .containsExactly("9 E5 1.5");
    assertThat(columns("<remote_host access><wp index=0 value=0>", 9)).containsExactly("9 E5 0");
  }

  @Test
  void refusesBlocksPastTheLimit() {
    assertThat(client.askOne("<xsad channels=0 blocksize=4000000000>").get("text"))
        .startsWith("Too much is subscribed: the limit is 8 MiB");
  }

  @Test
  void allClientsShareTheMemoryForBlocksAndOneThatLeavesFreesItsPart() {
    String large = "<xsad channels=0 blocksize=660000>";
    List<RawClient> others = Stream.generate(demo::connect).limit(8).toList();
    assertThat(others).allSatisfy(other -> assertThat(other.ask(large)).isEmpty());
    assertThat(client.askOne(large).get("text")).contains("64 MiB for all clients together");

    others.get(0).hangUp();
    assertThat(client.ask(large)).isEmpty();
  }

  @Test
  void losesOnlyWholeOldCyclesWhenItFallsBehind() {
    List<String> sent = columns("<xsad channels=0 reduction=1>", 5000);

    assertThat(demo.fast.lostCycles()).isPositive().isEqualTo(5000 - sent.size());
    assertThat(sent)
        .isEqualTo(IntStream.range(5000 - sent.size(), 5000).mapToObj(n -> "- F0 " + n).toList());
  }

  @Test
  void numbersEventsAndKeepsTheirHistory() {
    demo.limit.set(1, true);
    demo.stop.set(true);
    demo.run(2);
    demo.limit.set(1, false);
    demo.run(1);

    assertThat(client.askText("").lines())
        .containsExactly(
            "<warn name=\"/Limit\" index=\"1\" seq=\"0\" prio=\"4\" time=\"1797847169.000000\" text=\"Second\"/>",
            "<crit_error name=\"/Tür &lt;open&gt;\" index=\"-1\" seq=\"1\" prio=\"0\" time=\"1797847169.000000\" text=\"a &amp; b\"/>",
            "<reset name=\"/Limit\" index=\"1\" seq=\"2\" time=\"1797847169.020000\"/>");
    assertThat(client.askOne("<message_history/>").children())
        .map(event -> event.get("seq"))
        .containsExactly("1", "2");
    assertThat(client.ask("<message_history seq=\"0\" id=\"mh\"/>"))
        .map(Xml::name)
        .containsExactly("warn", "ack");
    assertThat(client.askOne("<message_history seq=\"3220\" id=\"mh\"/>").name()).isEqualTo("ack");
  }

  /** The same elements with the same ids in the same order, and with all of pdserv's attributes. */
  @Interop
  @ParameterizedTest
  @ValueSource(strings = {"style-pdcom", "style-dls"})
  void answersRealClientsAsPdservDid(String name) {
    List<Recording.Turn> turns = Recording.named(name).turns();
    List<Xml> recorded = new ArrayList<>();
    List<Xml> ours = new ArrayList<>();
    demo.run(1);
    for (Recording.Turn turn : turns.subList(1, turns.size())) {
      if (turn.fromClient()) {
        ours.addAll(client.ask(turn.data()));
      } else {
        List<Xml> expected = Xml.parse(turn.data());
        recorded.addAll(expected);
        long blocks = expected.stream().filter(xml -> xml.name().equals("data")).count();
        for (int cycle = 0; blocks > 0 && cycle < 1000 && ours.size() < recorded.size(); cycle++) {
          demo.run(1);
          ours.addAll(client.ask(""));
        }
      }
    }

    assertThat(ours).hasSameSizeAs(recorded);
    for (int i = 0; i < ours.size(); i++) {
      assertAlike(ours.get(i), recorded.get(i));
    }
  }

  private static void assertAlike(Xml ours, Xml recorded) {
    assertThat(ours.name()).isEqualTo(recorded.name());
    assertThat(ours.attributes().keySet())
        .containsAll(
            recorded.attributes().keySet().stream().filter(key -> !key.equals("alias")).toList());
    for (String key : List.of("id", "name", "typ", "anz", "group", "hexvalue", "bufsize", "HZ")) {
      assertThat(ours.get(key)).as(key).isEqualTo(recorded.get(key));
    }
    if (ours.name().equals("data")) {
      assertThat(shape(ours)).isEqualTo(shape(recorded));
      ByteBuffer times =
          ByteBuffer.wrap(Base64.getDecoder().decode(ours.children().get(0).get("d")))
              .order(ByteOrder.LITTLE_ENDIAN);
      assertThat(new BigDecimal(ours.get("time")))
          .isEqualByComparingTo(BigDecimal.valueOf(times.getLong(times.limit() - 8), 9));
    } else if (ours.name().equals("channels")) {
      assertThat(ours.children())
          .isNotEmpty()
          .allSatisfy(
              channel ->
                  assertThat(channel.attributes())
                      .containsKeys("name", "index", "HZ", "bufsize", "typ"));
    }
  }

  private static List<String> shape(Xml data) {
    return data.children().stream()
        .map(child -> child.name() + child.get("c") + " " + child.get("d").length())
        .toList();
  }
}
