package dev.ferrule.msr.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.link.Timing;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.msr.internal.MsrOptions;
import dev.ferrule.msr.internal.frames.Tag;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A session's way to its server, and what it knows of the present connection. */
final class Requests {
  final Station<Request, Reply> station;
  final Duration timeout;

  private @Nullable Peer peer;
  private long epoch;

  Requests(Setup setup) {
    DeviceUri uri = setup.uri();
    Timing timing = LinkOptions.timing(uri);
    this.timeout = timing.timeout();
    this.station = setup.station(MsrOptions.endpoint(uri), new MsrProtocol(uri), "", timing);
  }

  static <T> List<List<T>> batches(List<T> items, int size) {
    List<List<T>> batches = new ArrayList<>();
    for (int from = 0; from < items.size(); from += size) {
      batches.add(items.subList(from, Math.min(items.size(), from + size)));
    }
    return batches;
  }

  Loop loop() {
    return station.loop();
  }

  CompletableFuture<Reply> read(Request request) {
    return station
        .read(request)
        .thenApply(
            reply -> {
              peer = reply.peer();
              epoch = station.epoch();
              return reply;
            });
  }

  /** Like {@link #read}, but fails if the server objects. */
  CompletableFuture<Reply> demand(Request request) {
    return read(request)
        .thenCompose(
            reply ->
                reply
                    .refusal()
                    .<CompletableFuture<Reply>>map(CompletableFuture::failedFuture)
                    .orElseGet(() -> completedFuture(reply)));
  }

  /** Sends commands that hold {@code meant}'s indices, unless its connection is gone. */
  CompletableFuture<?> tell(Peer meant, List<Tag> commands) {
    return commands.isEmpty() || !knownPeer().equals(Optional.of(meant))
        ? completedFuture(meant)
        : demand(present -> present == meant ? commands : List.of());
  }

  CompletableFuture<Peer> ping() {
    return read(any -> List.of()).thenApply(Reply::peer);
  }

  /** Connects if need be. */
  CompletableFuture<Peer> peer() {
    return knownPeer().map(CompletableFuture::completedFuture).orElseGet(this::ping);
  }

  Optional<Peer> knownPeer() {
    return Optional.ofNullable(peer).filter(any -> epoch == station.epoch());
  }
}
