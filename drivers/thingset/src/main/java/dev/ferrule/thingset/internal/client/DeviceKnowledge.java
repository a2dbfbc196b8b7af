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
        exchange.version().isEarly() ? new EarlyDialect(exchange) : new TreeDialect(exchange);
    this.catalog = new Catalog(dialect, exchange.version());
  }

  /** Asks at once where that is known to be needed. */
  CompletableFuture<Boolean> expectReports() {
    return exchange.peer().waitsToBeAsked ? askForReports() : completedFuture(true);
  }

  /** A serial line carries reports whether or not anybody wants them. */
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
