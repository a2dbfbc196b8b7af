package dev.ferrule.gateway.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.GatewayPlan;
import dev.ferrule.text.SourceFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class FaultHistoryTest {
  private final VirtualNetwork network = new VirtualNetwork();
  private final Fleet fleet = new Fleet(network);
  private final FaultHistory faults = new FaultHistory(fleet, network.loop());

  private Statistics statistics() {
    return network.loop().await(fleet.devices().get(0).diagnostics()).orElseThrow().statistics();
  }

  private List<Long> errorsByMinute() {
    return faults.minutes(fleet.devices().get(0), statistics()).stream()
        .map(minute -> ((Number) minute.get("errors")).longValue())
        .toList();
  }

  @Test
  void anOutageShowsInItsMinutesForAnHour() {
    Simulator device = Drivers.simulate(Setup.of("modbus://bus", network));
    String yaml = "[{ name: m, uri: 'modbus://bus', points: 'hr:0' }]";
    fleet.apply(
        GatewayPlan.check(SourceFile.of("f", yaml), new Settings(Path.of(""), name -> null))
            .fleet());
    fleet.start();
    faults.start();

    network.loop().advance(Duration.ofSeconds(150));
    device.close();
    network.loop().advance(Duration.ofSeconds(10));
    assertThat(errorsByMinute()).containsExactly(0L, 0L, statistics().failures());
    Drivers.simulate(Setup.of("modbus://bus", network));
    network.loop().advance(Duration.ofMinutes(2));
    long errors = statistics().failures();
    assertThat(errors).isPositive();
    assertThat(errorsByMinute()).containsExactly(0L, 0L, errors, 0L, 0L);

    network.loop().advance(Duration.ofMinutes(58));
    assertThat(errorsByMinute()).hasSize(61).startsWith(errors).containsOnlyOnce(errors);
    network.loop().advance(Duration.ofMinutes(1));
    assertThat(errorsByMinute()).hasSize(61).containsOnly(0L);
  }
}
