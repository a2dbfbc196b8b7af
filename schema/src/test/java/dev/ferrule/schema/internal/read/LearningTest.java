package dev.ferrule.schema.internal.read;

import static dev.ferrule.schema.internal.Schemas.adHoc;
import static dev.ferrule.schema.internal.ScriptedDevice.Fault.BUSY;
import static dev.ferrule.schema.internal.ScriptedDevice.Fault.REFUSED;
import static dev.ferrule.schema.internal.ScriptedDevice.Fault.SILENT;
import static dev.ferrule.schema.internal.ScriptedDevice.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.ScriptedDevice;
import dev.ferrule.schema.internal.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LearningTest {
  private final ScriptedDevice device = new ScriptedDevice();

  @Test
  void goesRoundAHoleAndTriesItAgainLater() {
    ReadPlan plan = plan("hr:100", "hr:102", "hr:103");
    device.refuse(range("hr:101")::overlaps);

    assertThat(device.poll(plan)).containsExactly("100", "102", "103");
    assertThat(device.requests).hasSizeLessThanOrEqualTo(5);
    assertThat(device.poll(plan)).containsExactly("100", "102", "103");
    assertThat(device.asked()).containsExactly("hr:100", "hr:102#2");

    device.refuse(request -> false);
    device.pass(Quirks.LIFETIME);
    device.poll(plan);
    assertThat(device.asked()).containsExactly("hr:100#4");
  }

  @Test
  void findsOneHoleAmongSixtyGapsByHalving() {
    for (int hole = 1; hole < 120; hole += 2) {
      ReadPlan plan = plan(61, i -> "hr:" + 2 * i);
      device.refuse(range("hr:" + hole)::overlaps);

      assertThat(device.poll(plan)).doesNotContain("rejected");
      assertThat(device.requests).hasSizeLessThanOrEqualTo(11);
      device.poll(plan);
      assertThat(device.requests).hasSize(2);
    }
  }

  @Test
  void catchesOnWhenEveryGapIsAHole() {
    ReadPlan plan = plan(61, i -> "hr:" + 2 * i);
    device.refuse(request -> request.count() > 1);

    assertThat(device.poll(plan)).doesNotContain("rejected");
    assertThat(device.refusals).isLessThanOrEqualTo(20);
    device.poll(plan);
    assertThat(device.refusals).isZero();
  }

  @Test
  void aPresumedHoleDoesNotPartAValueFromItsScaleFactor() {
    SchemaReader reader = device.reader();
    device.refuse(request -> request.start() < 6 && request.count() > 1);
    device.poll(reader.plan(adHoc("hr:0", "hr:2", "hr:4", "hr:6", "hr:8", "hr:10")));
    assertThat(device.asked()).endsWith("hr:8", "hr:10");

    device.poll(reader.plan(adHoc("uint16(hr:8)*10^int16(hr:10)")));
    assertThat(device.asked()).containsExactly("hr:8#3");
  }

  @Test
  void aMissingValueFailsAloneUntilItIsBack() {
    ReadPlan plan = plan("hr:0", "hr:1", "hr:2");
    device.refuse(range("hr:1")::overlaps);

    assertThat(device.poll(plan)).containsExactly("0", "rejected", "2");
    assertThat(device.poll(plan)).containsExactly("0", "rejected", "2");
    assertThat(device.asked()).containsExactly("hr:0", "hr:2");

    device.refuse(request -> false);
    device.pass(Quirks.FIRST_RETRY);
    assertThat(device.poll(plan)).containsExactly("0", "1", "2");
    device.poll(plan);
    assertThat(device.asked()).containsExactly("hr:0#3");
  }

  @Test
  void aLoneValueIsAskedForOnceInEveryPoll() {
    ReadPlan plan = plan("hr:1");
    device.refuse(request -> true);
    assertThat(device.poll(plan)).containsExactly("rejected");
    assertThat(device.requests).hasSize(1);

    device.script = request -> SILENT;
    assertThat(device.poll(plan)).containsExactly("unreachable");
    device.script = request -> null;
    assertThat(device.poll(plan)).containsExactly("1");
  }

  @Test
  void givesUpOnARangeAtItsFirstMissingAddress() {
    device.refuse(request -> request.end() > 10);

    assertThat(device.poll(plan("hr:0#120"))).containsExactly("rejected");
    assertThat(device.requests).hasSizeLessThanOrEqualTo(10);
  }

  @Test
  void learnsASmallLimitAndCutsOnlyBetweenValues() {
    ReadPlan plan = plan(32, i -> "ieee754_64(hr:" + (200 + 4 * i) + "#4)");
    device.refuse(request -> request.count() > 60);

    assertThat(device.poll(plan)).doesNotContain("rejected");
    assertThat(device.requests)
        .hasSizeLessThanOrEqualTo(13)
        .allMatch(request -> request.start() % 4 == 0 && request.count() % 4 == 0);
    device.poll(plan);
    assertThat(device.asked()).containsExactly("hr:200#60", "hr:260#60", "hr:320#8");
  }

  @Test
  void learnsABorderBetweenTwoReadableBlocks() {
    ReadPlan plan = plan(20, i -> "hr:" + i);
    device.refuse(request -> request.contains(range("hr:6#2")));

    assertThat(device.poll(plan)).doesNotContain("rejected");
    device.poll(plan);
    assertThat(device.asked()).containsExactly("hr:0#7", "hr:7#13");
  }

  @Test
  void busyAndSilenceAreNotHoles() {
    ReadPlan plan = plan("hr:0", "hr:2");
    device.script = request -> BUSY;
    assertThat(device.poll(plan)).containsExactly("rejected", "rejected");
    assertThat(device.requests).hasSize(1);

    device.script = request -> request.count() > 1 ? REFUSED : SILENT;
    assertThat(device.poll(plan)).containsExactly("unreachable", "unreachable");
    assertThat(device.requests).hasSize(2);

    device.script = request -> null;
    assertThat(device.poll(plan)).containsExactly("0", "2");
    assertThat(device.asked()).containsExactly("hr:0#3");
  }

  @Test
  void aPassingRefusalDoesNotPartAValueFromItsScaleFactor() {
    ReadPlan plan = plan("uint16(hr:50)*10^int16(hr:51)");
    int[] answered = {0};
    device.script =
        request -> {
          boolean odd = answered[0]++ % 2 == 1;
          device.set("hr:50", odd ? 5000 : 500, odd ? -1 : 0);
          return answered[0] == 1 ? REFUSED : null;
        };

    assertThat(device.poll(plan)).containsExactly("500.0");
    assertThat(device.poll(plan)).containsExactly("500.0");
    assertThat(device.asked()).containsExactly("hr:50#2");
  }

  @Test
  void returnsEveryReadableValueAtOnceAndIsNotRefusedAgain() {
    Random random = new Random(2);
    for (int round = 0; round < 500; round++) {
      List<AddressRange> values = randomValues(random);
      BitSet holes = new BitSet();
      random.ints(random.nextInt(1 << random.nextInt(7)), 0, 300).forEach(holes::set);
      int limit = random.nextBoolean() ? 125 : 1 + random.nextInt(80);
      Predicate<AddressRange> refused =
          request ->
              request.count() > limit || !holes.get(request.start(), request.end()).isEmpty();
      List<String> expected =
          values.stream().map(value -> refused.test(value) ? "rejected" : hex(value)).toList();
      ReadPlan plan = plan(values.size(), i -> "hexstring(" + values.get(i) + ")");
      device.refuse(refused);

      assertThat(device.poll(plan)).as("round %s", round).isEqualTo(expected);
      assertThat(device.poll(plan)).as("round %s", round).isEqualTo(expected);
      assertThat(device.refusals).isEqualTo(expected.stream().allMatch("rejected"::equals) ? 1 : 0);
    }
  }

  @Test
  void endsWithNoWrongValueWhenADeviceFailsAtRandom() {
    Random random = new Random(3);
    device.script =
        request ->
            switch (random.nextInt(20)) {
              case 0 -> BUSY;
              case 1, 2, 3, 4, 5, 6, 7, 8 -> REFUSED;
              default -> null;
            };
    for (int round = 0; round < 200; round++) {
      List<AddressRange> values = randomValues(random);
      ReadPlan plan = plan(values.size(), i -> "hexstring(" + values.get(i) + ")");
      plan.poll(); // Overlaps with the next, and teaches it as it goes.
      List<String> read = device.poll(plan);

      for (int i = 0; i < values.size(); i++) {
        assertThat(read.get(i)).isIn("rejected", hex(values.get(i)));
      }
    }
  }

  private static List<AddressRange> randomValues(Random random) {
    List<AddressRange> values = new ArrayList<>();
    for (int count = 1 + random.nextInt(60); count > 0; count--) {
      values.add(
          new AddressRange(Table.HOLDING_REGISTERS, random.nextInt(300), 1 + random.nextInt(4)));
    }
    return values;
  }

  private static String hex(AddressRange value) {
    return String.join(
        " ",
        IntStream.range(value.start(), value.end())
            .mapToObj(address -> "0x%02X 0x%02X".formatted(address >> 8, address & 0xFF))
            .toList());
  }

  private ReadPlan plan(int count, IntFunction<String> name) {
    return plan(IntStream.range(0, count).mapToObj(name).toArray(String[]::new));
  }

  private ReadPlan plan(String... names) {
    List<Field> fields = adHoc(names);
    return device.reader().plan(fields);
  }
}
