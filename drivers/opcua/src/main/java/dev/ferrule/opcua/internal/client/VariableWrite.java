package dev.ferrule.opcua.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.value.WriteLimits;
import dev.ferrule.opcua.internal.Matrices;
import dev.ferrule.opcua.internal.Statuses;
import dev.ferrule.text.internal.Texts;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** A write of one variable's whole value. It carries no time and no status, which PLCs refuse. */
final class VariableWrite implements PreparedWrite {
  /** The value as the variable holds it, and the request that writes it. */
  private record Encoded(Value value, Request request) {}

  private final Sessions sessions;
  private final Point point;
  private final Encoded checked;

  private VariableWrite(Sessions sessions, Point point, Encoded checked) {
    this.sessions = sessions;
    this.point = point;
    this.checked = checked;
  }

  static CompletableFuture<PreparedWrite> prepare(Sessions sessions, Point point, Value value) {
    return sessions
        .read(server -> encode(server, point, value))
        .thenApply(checked -> new VariableWrite(sessions, point, checked));
  }

  @Override
  public Value value() {
    return checked.value;
  }

  @Override
  public List<byte[]> requests() {
    return List.of(
        MessageChannel.plain(checked.request.message().apply(MessageChannel.BLANK_HEADER)));
  }

  @Override
  public CompletableFuture<?> send() {
    return sessions.write(
        server ->
            encodedFor(server)
                .thenApply(
                    encoded -> new Sessions.Change<>(encoded.request, VariableWrite::judge)));
  }

  /** In a later session the node may have another id or type, so the value is encoded again. */
  private CompletableFuture<Encoded> encodedFor(Server server) {
    if (server.services().session().equals(checked.request.session())) {
      return completedFuture(checked);
    }
    return encode(server, point, checked.value)
        .handle(
            (again, failure) -> {
              if (failure != null && !(Futures.cause(failure) instanceof UsageException)) {
                throw Futures.deviceFailure(failure);
              } else if (failure != null || !again.value.equals(checked.value)) {
                throw new DeviceException(
                    Quality.REJECTED,
                    "The server has changed %s since this write was checked. Browse it, and write again."
                        .formatted(Texts.quote(point.name())));
              }
              return again;
            });
  }

  private static CompletableFuture<Encoded> encode(Server server, Point point, Value value) {
    return server
        .variables()
        .find(List.of(point.name()))
        .thenCompose(
            found -> {
              Variable variable =
                  found.get(0).orElseThrow(() -> MissingPoints.reading(point.name()));
              return shapeFor(server, variable, value)
                  .thenApply(shape -> encode(server, variable, shape, value));
            });
  }

  private static Encoded encode(Server server, Variable variable, Shape shape, Value value) {
    Value exact = ValueEncoder.conform(value, shape);
    WriteLimits.check(variable.point().limits(), "server", exact);
    WriteValue[] write = {
      new WriteValue(
          variable.id(),
          AttributeId.Value.uid(),
          null,
          new DataValue(ValueEncoder.encode(exact, shape), StatusCode.GOOD, null, null))
    };
    return new Encoded(
        exact, new Request(server.services().session(), header -> new WriteRequest(header, write)));
  }

  /** A variable that may hold any type keeps the one that it has. */
  private static CompletableFuture<Shape> shapeFor(Server server, Variable variable, Value value) {
    Shape declared = variable.shape();
    if (!declared.isOpen()) {
      return completedFuture(declared);
    }
    return server
        .services()
        .read(List.of(Attributes.valueOf(variable.id())))
        .thenCompose(
            results -> {
              Object held = results.get(0).value().value();
              if (held == null) {
                return completedFuture(ValueEncoder.shapeFor(value, declared));
              }
              List<Integer> lengths = Collections.nCopies(Matrices.rankOf(held), 0);
              return server
                  .types()
                  .learnStructuresIn(Stream.of(results.get(0).value()))
                  .thenApply(
                      learnt -> new Shape(kindOf(held, declared.kind(), server.types()), lengths));
            });
  }

  private static DataKind kindOf(Object held, DataKind declared, DataTypes types) {
    if (held instanceof ExtensionObject structure) {
      return types.encodedAs(structure.getEncodingOrTypeId());
    }
    return new Shape(declared, List.of()).isOpen()
        ? new DataKind.Builtin(Matrices.builtinOf(held))
        : declared;
  }

  private static CompletableFuture<Boolean> judge(Reply reply) {
    StatusCode status =
        Services.oneEach(Services.expect(reply, WriteResponse.class).getResults(), 1).get(0);
    if (Statuses.is(status, StatusCodes.Good_Clamped)) {
      throw new WriteException(
          Outcome.WRITTEN,
          Quality.REJECTED,
          "The server stored the nearest value that it allows, not this one. Read it back.");
    } else if (Statuses.outcome(status) != Outcome.WRITTEN) {
      throw new WriteException(Statuses.outcome(status), new StatusException(status));
    }
    return completedFuture(true);
  }
}
