package dev.ferrule.msr.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.msr.Recording;
import dev.ferrule.msr.Xml;
import dev.ferrule.msr.internal.EventTags;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.TagWriter;
import dev.ferrule.msr.internal.frames.Times;
import dev.ferrule.testkit.Interop;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The client's decoding, against what a real pdserv sent and the process that it ran. */
@Interop
class RecordingsTest {
  private static final Map<String, String> INITIAL =
      Map.ofEntries(
          Map.entry("/ctl/gain", "1.5"),
          Map.entry("/ctl/vec", "[1.0,2.5,-3.0,0.0000001]"),
          Map.entry("/ctl/mat", "[[11.0,12.0,13.0],[21.0,22.0,23.0]]"),
          Map.entry("/ctl/cube", "[[1,2,3],[4,5,6],[7,8,9],[10,11,12]]"),
          Map.entry("/ctl/limit", "20.0"),
          Map.entry("/ctl/readonly", "7.0"),
          Map.entry("/ctl/trigger", "[0,0,0,0,0]"),
          Map.entry("/types/dbl", "3.141592653589793"),
          Map.entry("/types/flt", "0.1"),
          Map.entry("/types/u8", "200"),
          Map.entry("/types/i8", "-100"),
          Map.entry("/types/u16", "60000"),
          Map.entry("/types/i16", "-30000"),
          Map.entry("/types/u32", "4000000000"),
          Map.entry("/types/i32", "-2000000000"),
          Map.entry("/types/u64", "18446744073709551615"),
          Map.entry("/types/i64", "-9007199254740993"),
          Map.entry("/types/bool", "1"),
          Map.entry("/text/Größe <a&b> \"q\" 's'", "21.5"),
          Map.entry("/ctl/pid/kp", "2.5"),
          Map.entry("/ctl/pid/lim", "[-1.0,1.0]"),
          Map.entry("/ctl/pid/mode", "3"));

  static List<String> names() throws IOException {
    return Recording.names();
  }

  private static List<Tag> messages(String name) {
    return Messages.read(Recording.named(name).serverSide());
  }

  private static Peer peer(String listing) {
    List<Tag> messages = messages(listing);
    return new Peer(messages.get(0), messages.get(1), messages.get(2));
  }

  private static Stream<Tag> flat(List<Tag> tags) {
    return tags.stream().flatMap(tag -> Stream.concat(Stream.of(tag), flat(tag.children())));
  }

  @ParameterizedTest
  @MethodSource("names")
  void readsTheSameHoweverTheBytesAreSplit(String name) {
    String stream = Recording.named(name).serverSide();
    List<Tag> whole = Messages.read(stream, () -> Integer.MAX_VALUE);
    Random random = new Random(1);
    for (int most : new int[] {1, 2, 7, 100, 1500}) {
      assertThat(new TagText(Messages.read(stream, () -> 1 + random.nextInt(most))))
          .isEqualTo(new TagText(whole));
    }
    if (name.equals("unescaped-comment")) {
      assertThat(whole.get(1).text("comment")).isEqualTo("a < b & \"c\"");
      assertThat(Messages.valueOf(whole.get(1), Variable.of(whole.get(1), 0))).hasToString("1.0");
    } else if (!name.equals("syntax")) {
      // That one has a tab in an attribute, which XML parsers turn into a space.
      assertThat(Xml.parse(new TagText(whole).text))
          .isEqualTo(Xml.parse(stream.replace(" HZ=", " hz=")));
    }
  }

  /** Messages with nothing clipped. */
  private record TagText(String text) {
    TagText(List<Tag> tags) {
      this(
          tags.stream()
              .map(tag -> new String(new TagWriter().write(tag).take(), UTF_8))
              .collect(Collectors.joining()));
    }
  }

  @Test
  void unwrittenParametersHaveTheirInitialValues() throws IOException {
    Set<String> seen = new HashSet<>();
    for (String name : names()) {
      Peer peer = peer(name.equals("atomized") ? name : "listing");
      flat(messages(name))
          .filter(tag -> tag.text("mtime").equals("0.000000") && !name.equals("write-past-end"))
          .filter(tag -> INITIAL.containsKey(tag.text("name")))
          .forEach(
              tag -> {
                seen.add(tag.text("name"));
                assertThat(Messages.valueOf(tag, peer.find(tag.text("name")).orElseThrow()))
                    .hasToString(INITIAL.get(tag.text("name")));
              });
    }
    assertThat(seen).isEqualTo(INITIAL.keySet());
  }

  @Test
  void listingsGiveTasksRatesAndAtoms() {
    assertThat(peer("listing").variables()).hasSize(45);
    assertThat(peer("listing").signal("/fast/dec5").orElseThrow().listed().rate()).isEqualTo(100);
    assertThat(peer("atomized").find("/ctl/mat/1/0").orElseThrow().atomized()).isTrue();
  }

  /** Each signal is a function of its cycle, which the tick and the times of a recording fix. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "subscribe-plain",
        "subscribe-base64",
        "subscribe-groups",
        "subscribe-event",
        "reads"
      })
  void signalsFollowTheProcess(String name) {
    List<Reading> readings = signalReadings(name);
    Reading tick =
        readings.stream().filter(one -> one.point().name().equals("/fast/tick")).findFirst().get();
    int checked = 0;
    for (Reading reading : readings) {
      long n =
          tick.value().asLong() + Duration.between(tick.time(), reading.time()).toMillis() / 10;
      double[] expected =
          switch (reading.point().name()) {
            case "/fast/tick" -> new double[] {(double) n};
            case "/fast/ramp" -> new double[] {n / 3.0};
            case "/fast/vec" -> new double[] {(double) (n % 1000), (double) -(n % 1000), 7};
            case "/fast/mat" -> new double[] {(double) n, 12, 21, (double) -n};
            case "/fast/quarter" -> new double[] {n / 4.0};
            case "/fast/pose/xy" -> new double[] {n / 2.0, -2};
            case "/fast/pose/ok" -> new double[] {1};
            case "/text/Temp °C & <rel>" -> new double[] {21.5};
            default -> null;
          };
      if (expected != null) {
        // One sample was asked for with three digits.
        double tolerance = reading.value().toString().equals("85.3") ? 0.05 : 1e-12;
        assertThat(numbers(reading.value()).mapToDouble(Value::asDouble).toArray())
            .as("%s in cycle %s", reading, n)
            .containsExactly(expected, within(tolerance));
        checked++;
      } else if (reading.point().name().equals("/slow/big")) {
        assertThat(reading.value().asLong()).isEqualTo(-9007199254740993L);
      } else if (reading.point().name().equals("/slow/special")) {
        assertThat(reading.value()).hasToString("[\"NaN\",\"Infinity\",\"-Infinity\",-0.0]");
      }
    }
    assertThat(checked).isGreaterThan(5);
  }

  private static Stream<Value> numbers(Value value) {
    return value instanceof Value.Array list
        ? list.elements().stream().flatMap(RecordingsTest::numbers)
        : Stream.of(value);
  }

  private static List<Reading> signalReadings(String name) {
    Peer peer = peer("listing");
    List<Variable> signals = peer.variables().stream().filter(Variable::isSignal).toList();
    List<Reading> readings = new ArrayList<>();
    for (Tag message : messages(name)) {
      if (message.is("channel")) {
        Variable signal = signals.get(message.number("index"));
        Instant time = Times.parse(message.text("time")).orElseThrow();
        readings.add(Reads.reading(signal.point(), signal, message, peer, time));
      } else if (message.is("data")) {
        DataDecoder decoder = new DataDecoder(message, peer.info.byteOrder(), Instant.EPOCH);
        for (Tag column : message.children().subList(1, message.children().size())) {
          Variable signal = signals.get(column.number("c"));
          Samples samples = decoder.decode(column, signal, 0);
          IntStream.range(0, samples.size())
              .forEach(i -> readings.add(samples.reading(signal.point(), i)));
        }
      }
    }
    return readings;
  }

  @Test
  void eventsAreSetAndCleared() {
    assertThat(messages("events-late-client"))
        .flatMap(tag -> EventTags.fromTag(tag, Instant.EPOCH).stream().toList())
        .map(e -> e.name() + " " + e.index() + " " + e.priority().get() + " " + e.active())
        .containsExactly(
            "/event/limit 0 warning true",
            "/event/limit 1 warning true",
            "/event/stop -1 critical true",
            "/event/Tür <open> -1 error true",
            "/event/note -1 info true",
            "/event/limit 0 warning false",
            "/event/stop -1 critical false",
            "/event/Tür <open> -1 error false",
            "/event/note -1 info false");
  }
}
