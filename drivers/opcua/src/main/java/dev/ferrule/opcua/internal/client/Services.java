package dev.ferrule.opcua.internal.client;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.Sublists;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.plan.Batch;
import dev.ferrule.opcua.internal.Statuses;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.jspecify.annotations.Nullable;

/** The requests of one session, in batches that the server takes. */
final class Services {
  private static final int BATCHES_AT_ONCE = 4;
  private final Station<Request, Reply> station;
  private final OpcUaConversation session;

  Services(Station<Request, Reply> station, OpcUaConversation session) {
    this.station = station;
    this.session = session;
  }

  Loop loop() {
    return station.loop();
  }

  OpcUaConversation session() {
    return session;
  }

  /** Sends a request that may be repeated. */
  <R> CompletableFuture<R> ask(
      Function<RequestHeader, UaRequestMessageType> request, Class<R> type) {
    return ask(new Request(session, request), type);
  }

  /** Sends a request that changes the session's state, and so must not be repeated. */
  <R> CompletableFuture<R> askOnce(
      Function<RequestHeader, UaRequestMessageType> request, Class<R> type) {
    return ask(new Request(session, false, request), type);
  }

  private <R> CompletableFuture<R> ask(Request request, Class<R> type) {
    return session.hasEnded()
        ? failedFuture(new SessionEnded(station.toString()))
        : station.read(request).thenApply(reply -> expect(reply, type));
  }

  /** A value that is too large even alone gets that status, and spoils no other. */
  CompletableFuture<List<DataValue>> read(List<ReadValueId> wanted) {
    return inBatches(
        wanted,
        session.limits().reads(),
        part ->
            ask(header -> Attributes.request(header, part), ReadResponse.class)
                .thenApply(ReadResponse::getResults),
        DataValue::new);
  }

  /**
   * Sends requests of at most {@code limit} operations, which give a result for each. A request
   * that is too much for the server after all is halved.
   */
  <P, R> CompletableFuture<List<R>> inBatches(
      List<P> operations,
      int limit,
      Function<List<P>, CompletableFuture<R[]>> request,
      Function<StatusCode, R> tooMuchAlone) {
    Batch.Reader<P, R> reader =
        new Batch.Reader<>() {
          @Override
          public CompletableFuture<List<R>> read(List<P> part) {
            return request.apply(part).thenApply(results -> oneEach(results, part.size()));
          }

          @Override
          public boolean mayBeOnePartsFault(DeviceException failure) {
            return failure instanceof StatusException refusal
                && Statuses.meansTooMuch(refusal.status());
          }

          @Override
          public R failed(P operation, DeviceException failure) {
            if (!mayBeOnePartsFault(failure)) {
              throw failure;
            }
            return tooMuchAlone.apply(((StatusException) failure).status());
          }
        };
    List<Batch<P, R>> batches =
        Sublists.of(operations, limit).stream()
            .map(part -> new Batch<>(loop(), reader, part))
            .toList();
    // A few at a time, so that a long list neither fills the link's queue nor holds up a poll.
    List<List<Batch<P, R>>> rounds = Sublists.of(batches, BATCHES_AT_ONCE);
    return Futures.inOrder(rounds, Batch::readAll).thenApply(Services::flatten);
  }

  static <R> R expect(Reply reply, Class<R> type) {
    if (!type.isInstance(reply.message())) {
      throw new StatusException(new StatusCode(StatusCodes.Bad_UnknownResponse));
    }
    return type.cast(reply.message());
  }

  /**
   * Results are matched to operations by position, so if their number is wrong none can be used.
   */
  static <R> List<R> oneEach(R @Nullable [] results, int asked) {
    if (results == null || results.length != asked) {
      throw new DeviceException(
          Quality.INVALID,
          "The server gave %s results for %s operations. Report that to its maker."
              .formatted(results == null ? 0 : results.length, asked));
    }
    return Arrays.asList(results);
  }

  static <T> List<T> flatten(List<List<T>> parts) {
    return parts.size() == 1 ? parts.get(0) : parts.stream().flatMap(List::stream).toList();
  }
}
