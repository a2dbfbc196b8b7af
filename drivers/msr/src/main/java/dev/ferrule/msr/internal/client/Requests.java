package dev.ferrule.msr.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.ConnectionCache;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.link.Timing;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.msr.internal.MsrOptions;
import dev.ferrule.msr.internal.frames.Tag;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Sends a session's requests, and keeps what is known of the server on the present connection. */
final class Requests {
  private static final int MAX_HIDDEN = 1024;

  final Station<Request, Reply> station;
  final Duration timeout;

  private final ConnectionCache<Peer> peer;

  /** Variables that the server hides from its listings, to be asked for on each connection. */
  private final Set<String> hidden = new LinkedHashSet<>();

  Requests(Setup setup) {
    DeviceUri uri = setup.uri();
    Timing timing = LinkOptions.timing(uri);
    this.timeout = timing.timeout();
    this.station = setup.station(MsrOptions.endpoint(uri), new MsrProtocol(uri), "", timing);
    this.peer = new ConnectionCache<>(station);
  }

  Loop loop() {
    return station.loop();
  }

  CompletableFuture<Reply> read(Request request) {
    return station
        .read(hidden.isEmpty() ? request : present -> withLookUps(request, present))
        .thenApply(
            reply -> {
              peer.put(reply.peer());
              return reply;
            });
  }

  private List<Tag> withLookUps(Request request, Peer present) {
    List<Tag> commands = new ArrayList<>(request.commands(present));
    if (!knownPeer().equals(Optional.of(present))) {
      hidden.forEach(name -> commands.addAll(present.lookUp(name)));
    }
    return commands;
  }

  /** Finds a variable in the listings, or else by asking for it. */
  CompletableFuture<Optional<Variable>> find(String name) {
    return peer()
        .thenCompose(known -> askIfUnlisted(known, name))
        .thenApply(present -> present.find(name));
  }

  /** Like {@link #peer}, but first asks for those of the variables that the listings lack. */
  CompletableFuture<Peer> peerKnowing(List<String> names) {
    return Futures.inOrder(names, this::find).thenCompose(found -> peer());
  }

  private CompletableFuture<Peer> askIfUnlisted(Peer known, String name) {
    if (known.find(name).isPresent() || !name.matches("/[^*\\p{Cntrl}]{1,1000}")) {
      return completedFuture(known);
    }
    return read(present -> present.lookUp(name)).thenApply(reply -> remember(name, reply.peer()));
  }

  private Peer remember(String name, Peer present) {
    if (present.find(name).isEmpty()) {
      present.notFound(name);
    } else if (hidden.size() < MAX_HIDDEN) {
      hidden.add(name);
    } else {
      throw new UsageException(
          "A device can use "
              + MAX_HIDDEN
              + " hidden variables. Have the server list more of them.");
    }
    return present;
  }

  /** Like {@link #read}, but fails if the server objects. */
  CompletableFuture<Reply> readOrFail(Request request) {
    return read(request)
        .thenApply(
            reply -> {
              Optional<DeviceException> refusal = reply.refusal();
              if (refusal.isPresent()) {
                throw refusal.get();
              }
              return reply;
            });
  }

  /**
   * Sends commands that use {@code meant}'s indices. If its connection is gone they are dropped,
   * since the indices may now mean other variables.
   */
  CompletableFuture<?> sendIfStillConnected(Peer meant, List<Tag> commands) {
    return commands.isEmpty() || !knownPeer().equals(Optional.of(meant))
        ? completedFuture(meant)
        : readOrFail(present -> present == meant ? commands : List.of());
  }

  CompletableFuture<Peer> ping() {
    return read(any -> List.of()).thenApply(Reply::peer);
  }

  /** Connects if need be. */
  CompletableFuture<Peer> peer() {
    return knownPeer().map(CompletableFuture::completedFuture).orElseGet(this::ping);
  }

  Optional<Peer> knownPeer() {
    return Optional.ofNullable(peer.value());
  }
}
