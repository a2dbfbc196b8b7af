package dev.ferrule.df1;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.spi.Setup;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bytes are dropped, corrupted and duplicated in both directions between client and server. */
class NoisyLineTest {
  private static final Endpoint NOISY = new Endpoint.Tcp("noisy", 1);

  private final Wire wire = new Wire();
  private double faultRate;

  @ParameterizedTest
  @CsvSource({"1, 0.003", "2, 0.01", "3, 0.01", "4, 0.03", "5, 0.03", "6, 0.08"})
  void noValueIsWrongNoWriteRunsTwiceAndTheLinkRecovers(long seed, double rate) {
    Random random = new Random(seed);
    wire.simulate("ack-timeout=250ms");
    relay(random);
    Device direct = wire.open("tns=0");
    Device noisy = Drivers.open(Setup.of("df1://noisy:1?tns=65000", wire.network));
    faultRate = rate;
    int good = 0;
    for (int round = 1; round <= 500; round++) {
      wire.serverTrace().clear();
      Value before = direct.read("N7:16[3]").value();
      Value wanted = Value.from(new int[] {round, 0x1010, 0x0310});
      Outcome outcome =
          noisy
              .write(List.of(new Write(noisy.point("N7:16[3]"), wanted)), WriteOptions.DEFAULT)
              .get(0)
              .outcome();
      Reading reading = noisy.read("N7:16[3]");
      wire.loop.advance(Duration.ofSeconds(10));

      Value stored = direct.read("N7:16[3]").value();
      long carriedOut =
          wire.serverTrace().stream().filter(line -> line.contains("TypedWrite")).count();
      assertThat(carriedOut)
          .isIn(
              outcome == Outcome.WRITTEN
                  ? List.of(1L)
                  : outcome == Outcome.UNKNOWN ? List.of(0L, 1L) : List.of(0L));
      assertThat(stored).isEqualTo(carriedOut == 1 ? wanted : before);
      if (reading.isGood()) {
        assertThat(reading.value()).isEqualTo(stored);
        good++;
      }
    }
    assertThat(good).as("reads that got through").isGreaterThan(rate <= 0.01 ? 490 : 50);
    assertThat(noisy.statistics().discardedBytes()).isPositive();
    faultRate = 0;
    assertThat(noisy.read("N7:0").isGood()).isTrue();
  }

  /** Like a serial server, it has one line to the processor, whoever connects. */
  private void relay(Random random) {
    Connection[] ends = new Connection[2];
    wire.network.connect(
        Wire.PLACE,
        wire.loop,
        Duration.ZERO,
        processor -> {
          ends[0] = processor;
          return inbox -> ends[1].write(disturb(inbox, random));
        },
        reason -> {});
    wire.network.listen(
        NOISY,
        wire.loop,
        8,
        client -> {
          ends[1] = client;
          return inbox -> ends[0].write(disturb(inbox, random));
        });
  }

  private byte[] disturb(Inbox inbox, Random random) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte next : inbox.take(inbox.size())) {
      switch (random.nextDouble() < faultRate ? random.nextInt(3) : -1) {
        case 0 -> {}
        case 1 -> out.write(next ^ (1 + random.nextInt(255)));
        case 2 -> out.writeBytes(new byte[] {next, next});
        default -> out.write(next);
      }
    }
    return out.toByteArray();
  }
}
