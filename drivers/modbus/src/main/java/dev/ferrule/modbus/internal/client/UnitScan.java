package dev.ferrule.modbus.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Quality;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Timing;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Scan;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.schema.internal.DeviceSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Finds units by reading a register: any answer, even a refusal, shows that one is there. */
public final class UnitScan implements Scan {
  private static final int HIGHEST_UNIT = 247;
  private static final Duration USUAL_TIMEOUT = Duration.ofMillis(200);

  private final Setup setup;
  private final Timing timing;

  /** Sends nothing, but keeps the link open from one probe to the next. */
  private final Unit linkHolder;

  public UnitScan(Setup setup) {
    DeviceUri uri = setup.uri();
    Timing given = LinkOptions.timing(uri);
    this.setup = setup;
    this.timing =
        new Timing(
            uri.text("timeout").isPresent() ? given.timeout() : USUAL_TIMEOUT,
            uri.text("retries").isPresent() ? given.retries() : 0,
            given.pause(),
            given.connectPause(),
            given.guard(),
            given.idle());
    this.linkHolder = Unit.open(setup, -1, timing, DeviceSettings.DEFAULT);
  }

  @Override
  public List<Integer> usualAddresses() {
    return IntStream.rangeClosed(1, HIGHEST_UNIT).boxed().toList();
  }

  @Override
  public Optional<Map<String, Value>> probe(int address) {
    Unit unit = Unit.open(setup, address, timing, DeviceSettings.DEFAULT);
    Loop loop = unit.loop();
    try {
      return loop.blockOn(() -> loop.submit(() -> identifyIfPresent(unit)));
    } finally {
      loop.finish(unit::close);
    }
  }

  @Override
  public void close() {
    linkHolder.loop().finish(linkHolder::close);
  }

  private static CompletableFuture<Optional<Map<String, Value>>> identifyIfPresent(Unit unit) {
    return answers(unit)
        .thenCompose(found -> found ? identify(unit) : completedFuture(Optional.empty()));
  }

  private static CompletableFuture<Boolean> answers(Unit unit) {
    return unit.read(Functions.READ_HOLDING_REGISTERS, 0, 1)
        .handle(
            (data, failure) -> {
              // Nothing was sent, so the link itself is down and the scan cannot go on.
              if (failure != null && unit.statistics().requests() == 0) {
                throw Futures.deviceFailure(failure);
              }
              return failure == null
                  || Futures.deviceFailure(failure).quality() == Quality.REJECTED;
            });
  }

  private static CompletableFuture<Optional<Map<String, Value>>> identify(Unit unit) {
    return Identification.read(unit)
        .handle(
            (objects, failure) ->
                Optional.of(failure == null ? Identification.named(objects) : Map.of()));
  }
}
