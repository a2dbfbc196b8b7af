package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.internal.Version;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What has been learned of a device since it was last reached or logged in to. */
final class DeviceKnowledge {
  final Exchange exchange;
  final Dialect dialect;
  final Catalog catalog;
  private @Nullable CompletableFuture<Boolean> askedForReports;

  DeviceKnowledge(Exchange exchange) {
    if (exchange.version() != Version.V0_6 && !exchange.node().isEmpty()) {
      throw new DeviceException(
          Quality.REJECTED,
          "The device speaks v" + exchange.version() + ", which has no gateways. Leave out node=.");
    }
    this.exchange = exchange;
    this.dialect =
        exchange.version().isV02() ? new V02Dialect(exchange) : new TreeDialect(exchange);
    this.catalog = new Catalog(dialect, exchange.version());
  }

  /** Asks for reports now, if the device is known to send none unless asked. */
  CompletableFuture<Boolean> expectReports() {
    return exchange.peer().reportsOnlyWhenAsked ? askForReports() : completedFuture(true);
  }

  /**
   * Asks for reports, once. There is no need on a serial line, which always carries them, and no
   * use with a server that sends none over TCP.
   */
  CompletableFuture<Boolean> askForReports() {
    if (!exchange.options().isOnTcp() || exchange.peer().terse) {
      return completedFuture(true);
    }
    if (askedForReports == null || !askedForReports.getNow(true)) {
      askedForReports =
          dialect
              .askForReports()
              .handle(
                  (answer, failure) ->
                      failure == null
                          || Futures.deviceFailure(failure).quality() == Quality.REJECTED);
    }
    return askedForReports;
  }

  CompletableFuture<Entry> require(String path) {
    return catalog
        .find(path)
        .thenApply(
            found ->
                found
                    .filter(Entry::isPoint)
                    .orElseThrow(
                        () ->
                            new UsageException(
                                "No item is named " + Texts.quote(path) + ". List its group.")));
  }
}
