package dev.ferrule.opcuaserver.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.WriteAnswer;
import dev.ferrule.opcua.internal.server.PointSource;
import dev.ferrule.output.internal.OutputHost;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;

/** One device of the fleet, as a folder of the server. */
record DeviceSource(FleetDevice device, OutputHost host) implements PointSource {
  @Override
  public String name() {
    return device.name();
  }

  @Override
  public List<Point> points() {
    return device.points();
  }

  @Override
  public boolean isWritable(Point point) {
    return device.isWritable(point);
  }

  @Override
  public Optional<Reading> latest(String point) {
    return device.reading(point);
  }

  @Override
  public CompletableFuture<StatusCode> write(
      String point, Value value, String origin, Duration within) {
    return host.writes()
        .write(device, point, value, origin, within)
        .thenApply(DeviceSource::statusOf);
  }

  @Override
  public void refused(String point, Value value, String origin, String reason) {
    host.writes().refuse(device, point, value, origin, reason);
  }

  @Override
  public boolean hasHistory() {
    return true;
  }

  @Override
  public HistoryReadResult history(HistoryQuery query) {
    try {
      return RawHistory.read(host.history(), device.name(), query);
    } catch (IOException e) {
      host.log()
          .warn(
              "cannot read the history of {}/{}: {}", device.name(), query.point(), e.getMessage());
      return RawHistory.failure(StatusCodes.Bad_DataUnavailable);
    }
  }

  static StatusCode statusOf(WriteAnswer answer) {
    return new StatusCode(
        switch (answer.verdict()) {
          case WRITTEN -> StatusCode.GOOD.value();
          case FORBIDDEN -> StatusCodes.Bad_NotWritable;
          case INVALID -> StatusCodes.Bad_OutOfRange;
          case FAILED ->
              switch (answer.outcome()) {
                case REFUSED -> StatusCodes.Bad_RequestNotAllowed;
                case NOT_SENT -> StatusCodes.Bad_NoCommunication;
                case UNKNOWN, WRITTEN -> StatusCodes.Bad_Timeout;
              };
        });
  }
}
