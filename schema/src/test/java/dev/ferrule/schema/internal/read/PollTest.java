package dev.ferrule.schema.internal.read;

import static dev.ferrule.schema.internal.Schemas.adHoc;
import static dev.ferrule.schema.internal.Schemas.fields;
import static dev.ferrule.schema.internal.ScriptedDevice.Fault.BUSY;
import static dev.ferrule.schema.internal.ScriptedDevice.Fault.SILENT;
import static dev.ferrule.schema.internal.ScriptedDevice.range;
import static dev.ferrule.schema.internal.ScriptedDevice.values;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.Schemas;
import dev.ferrule.schema.internal.ScriptedDevice;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PollTest {
  private static final ReadSettings DEFAULTS = ReadSettings.of(Schema.EMPTY);
  private static final Schema SCALED =
      Schemas.of(
          "v = uint16(hr:50)*10^sf",
          "sf = int16(hr:500) | immutable: true",
          "other = uint16(ir:1)");

  private final ScriptedDevice device = new ScriptedDevice();

  @Test
  void submitsAllRequestsAtOnceAndAnswersInTheOrderAsked() {
    CompletableFuture<List<Reading>> poll =
        device.reader().plan(adHoc("ir:7", "c:9", "hr:3", "c:2", "hr:1#2", "ir:7")).poll();

    assertThat(device.asked()).containsExactly("c:2#8", "hr:1#3", "ir:7");
    assertThat(values(device.await(poll))).containsExactly("7", "true", "3", "false", "[1,2]", "7");
  }

  /** Swapping words twice changes nothing, but keeps a field from being read as a plain number. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "ieee754_32(<hr:0#2>)",
        "ieee754_32(<hr:0#2> ; 0xFFFF 0xFFFF)",
        "int16(<hr:0> ; 0x8000)",
        "int32(<hr:0#2>)",
        "uint32(<hr:0#2> ; 0xFFFF 0xFFFF)",
        "uint16(<hr:0> ; 0xFFFF ; 0x8000)",
        "uint16(<hr:0> ; 0xFFFF ; 0x8000 ; 0x7FFF)",
        "int16(<hr:0>)*10^int16(hr:4 ; 0x0003)",
        "hexstring(<hr:0#4>)",
        "int64(<hr:0#4>)",
        "uint64(<hr:0#4>)",
        "int16(<hr:0> ; 0x8000)*10^int16(hr:4 ; 0x8000)",
        "uint64(<hr:0#4> ; 0xFFFF 0xFFFF 0xFFFF 0xFFFF)*10^int16(hr:4 ; 0x8000)",
        "uint16(<hr:0>)*10^int16(hr:400)",
        "uint16(<hr:0>)*10.0^int16(hr:4)",
        "int32(<hr:0#2>)*10^uint16(hr:4)",
        "ieee754_32(<hr:0#2>)*10^int16(hr:4)"
      })
  void aPlainNumberReadsAsItsExpressionDoes(String form) {
    ReadPlan plan =
        device
            .reader()
            .plan(
                adHoc(
                    form.replaceAll("[<>]", ""),
                    form.replace("<", "swapwords(swapwords(").replace(">", "))")));
    int[] edges = {
      0, 1, 3, 22, 23, 400, 0x7FFF, 0x8000, 0xFFFF, 0xFFFF, 0xFFFE, 0xFFEA, 0xFFE9, 0xFFE0
    };
    Random random = new Random(27);
    for (int round = 0; round < 2000; round++) {
      int[] registers =
          random
              .ints(5, 0, edges.length + 3)
              .map(i -> i < edges.length ? edges[i] : random.nextInt())
              .toArray();
      device.set("hr:0", registers);
      device.set("hr:400", registers[4]);
      List<Reading> both = device.await(plan.poll());
      assertThat(both)
          .as(Arrays.toString(registers))
          .map(one -> List.of(one.quality(), one.isGood() ? one.value() : one.reason(), one.time()))
          .satisfies(pair -> assertThat(pair.get(0)).isEqualTo(pair.get(1)));
    }
  }

  @Test
  void splitsAndRejoinsALongRange() {
    Reading reading = device.await(device.reader().plan(adHoc("hr:0#65536")).poll()).get(0);

    assertThat(reading.value().asList())
        .isEqualTo(IntStream.range(0, 65536).mapToObj(Value::of).toList());
    assertThat(device.requests).hasSize(525);
  }

  @Test
  void followsItsSettings() {
    String[] names = {"hr:0", "hr:1", "hr:5", "hr:40"};

    assertThat(requests(DEFAULTS, names)).containsExactly("hr:0#41");
    assertThat(requests(DEFAULTS.withMaxRegisters(40), names)).containsExactly("hr:0#6", "hr:40");
    assertThat(requests(DEFAULTS.withRequestCost(10), names)).containsExactly("hr:0#6", "hr:40");
    assertThat(requests(DEFAULTS.withMaxGap(0), names)).containsExactly("hr:0#2", "hr:5", "hr:40");
    assertThat(requests(DEFAULTS.withOneValuePerRequest(true), names)).containsExactly(names);
  }

  @Test
  void neverSplitsAValueThatIsLongerThanARequest() {
    SchemaReader reader = new SchemaReader(device, DEFAULTS.withMaxRegisters(3));

    assertThat(device.poll(reader.plan(adHoc("int64(hr:0#4)", "hr:9"))))
        .containsExactly("invalid", "9");
    assertThat(device.asked()).containsExactly("hr:9");
  }

  @Test
  void doesNotReadWhatCanOnlyBeWritten() {
    Schema schema = Schemas.of("reset = uint16(hr:0) | access: w");

    assertThat(device.poll(device.reader().plan(schema.fields()))).containsExactly("invalid");
    assertThat(device.requests).isEmpty();
  }

  @Test
  void datesAValueByItsOldestFreshReply() {
    Schema schema =
        Schemas.of("v = k*uint16(ir:0)*uint16(hr:0)", "k = uint16(hr:900) | immutable: true");
    ReadPlan plan = device.reader().plan(fields(schema, "v"));
    device.poll(plan);
    Instant start = device.now();

    assertThat(device.await(plan.poll()).get(0).time()).isEqualTo(start.plusMillis(1));
  }

  @Test
  void readsAFetchGroupWhole() {
    Schema schema =
        Schemas.of(
            "a = uint16(hr:0) | fetchGroup: g",
            "b = uint16(hr:1) | fetchGroup: g | immutable: true",
            "c = uint16(hr:2) | fetchGroup: g");
    ReadPlan plan = device.reader().plan(fields(schema, "b"));
    device.poll(plan);
    device.set("hr:1", 11);

    assertThat(device.poll(plan)).containsExactly("11");
    assertThat(device.asked()).containsExactly("hr:0#3");
  }

  @Test
  void takesEachValueFromTheSameReplyAsItsScaleFactor() {
    Schema schema =
        Schemas.of(
            "low = uint16(hr:0)*10^sf",
            "sf = int16(hr:100)",
            "high = uint16(hr:200)*10^sf",
            "sum = low+high");
    device.script =
        request -> {
          boolean odd = (request.start() == 0) == (device.connection == 1);
          device.set("hr:0", odd ? 5000 : 500);
          device.set("hr:100", odd ? -1 : 0);
          device.set("hr:200", odd ? 5000 : 500);
          return null;
        };
    ReadPlan plan = device.reader().plan(fields(schema, "low", "high", "sum"));

    for (; device.connection <= 2; device.connection++) {
      assertThat(device.poll(plan)).containsExactly("500.0", "500.0", "1000.0");
      assertThat(device.asked()).containsExactly("hr:0#101", "hr:100#101");
    }
  }

  @Test
  void keepsAScaleFactorWithItsValueOnASlowLine() {
    assertThat(requests(DEFAULTS.withRequestCost(5), "int16(hr:0)*10^int16(hr:90)"))
        .containsExactly("hr:0#91");
  }

  @Test
  void passesAFailedReadThroughConcat() {
    Schema schema =
        Schemas.of(
            "a = uint16(ir:1)",
            "text = concat('v', uint16(hr:2), '.', a)",
            "choice = boolean(c:1;'off';'on')");
    ReadPlan plan = device.reader().plan(fields(schema, "text", "choice"));
    assertThat(device.poll(plan)).containsExactly("v2.1", "on");

    device.script = request -> request.equals(range("hr:2")) ? null : BUSY;
    assertThat(device.poll(plan)).containsExactly("rejected", "rejected");
  }

  @Test
  void readsImmutablesOncePerConnection() {
    ReadPlan plan = polledOnce("v");

    assertThat(device.poll(plan)).containsExactly("5.0");
    assertThat(device.asked()).containsExactly("hr:50");
    device.connection++;
    assertThat(device.poll(plan)).containsExactly("500.0");
    assertThat(device.asked()).containsExactly("hr:50", "hr:500");
  }

  @Test
  void startsAgainAfterAReconnectInTheMiddleOfAPoll() {
    ReadPlan plan = polledOnce("v", "other");
    device.script =
        request -> {
          device.connection = 2;
          return null;
        };

    assertThat(device.poll(plan)).containsExactly("500.0", "1");
  }

  @Test
  void startsAgainOnlyOnceIfAnImmutableIsOutlivedWithinItsOwnPoll() {
    device.set("hr:500", -1);
    device.script =
        request -> {
          if (device.connection++ > 2) {
            device.set("hr:500", 1);
          }
          return null;
        };

    assertThat(device.poll(device.reader().plan(fields(SCALED, "v", "other"))))
        .containsExactly("500.0", "1");
    assertThat(device.requests).hasSize(6);
  }

  @Test
  void doesNotVouchForAnImmutableWhileTheDeviceIsAway() {
    ReadPlan plan = polledOnce("sf");
    device.pass(Duration.ofSeconds(5));
    Reading cached = device.await(plan.poll()).get(0);
    assertThat(cached.value()).isEqualTo(Value.of(-1));
    assertThat(cached.time()).isEqualTo(Instant.ofEpochMilli(1));

    device.script = request -> SILENT;
    assertThat(device.poll(plan)).containsExactly("unreachable");
    device.script = request -> null;
    assertThat(device.poll(plan)).containsExactly("1");
  }

  @Test
  void readsImmutablesAgainAfterAWriteEvenIfAPollWasUnderWay() {
    SchemaReader reader = device.reader();
    ReadPlan plan = reader.plan(fields(SCALED, "sf", "other"));
    CompletableFuture<List<Reading>> early = plan.poll();
    device.unanswered.removeFirst().run();
    device.set("hr:500", 2);
    reader.wrote();
    device.await(early);

    assertThat(device.poll(plan)).containsExactly("2", "1");
  }

  @Test
  void overlappingPollsKeepToTheirOwnReplies() {
    ReadPlan plan = device.reader().plan(adHoc("hr:0", "ir:0"));
    CompletableFuture<List<Reading>> first = plan.poll();
    CompletableFuture<List<Reading>> second = plan.poll();
    device.unanswered.removeFirst().run();
    device.set("hr:0", 9);
    while (!second.isDone()) {
      device.unanswered.removeLast().run();
    }

    assertThat(values(second.join())).containsExactly("9", "0");
    assertThat(values(device.await(first))).containsExactly("0", "0");
  }

  @Test
  void readsTextAsTheFieldDescribesIt() {
    Schema schema =
        Schemas.of(
            "padded = utf8(hr:0#2) | trim: true",
            "low = utf8(hr:2#2) | bytePosition: low",
            "wide = utf8(hr:2#3) | charset: utf-16be",
            "latin = utf8(hr:5) | charset: iso-8859-1",
            "ascii = utf8(hr:5) | charset: us-ascii");
    device.set("hr:0", 0x5056, 0x2020, 0x0050, 0x0056, 0x0000, 0x41E4);

    assertThat(device.poll(device.reader().plan(schema.fields())))
        .containsExactly("PV", "PV", "PV", "Aä", "invalid");
  }

  /** Polls with a scale factor of -1, which the device then changes to 1. */
  private ReadPlan polledOnce(String... names) {
    ReadPlan plan = device.reader().plan(fields(SCALED, names));
    device.set("hr:500", -1);
    device.poll(plan);
    device.set("hr:500", 1);
    return plan;
  }

  private List<String> requests(ReadSettings settings, String... names) {
    device.poll(new SchemaReader(device, settings).plan(adHoc(names)));
    return device.asked();
  }
}
