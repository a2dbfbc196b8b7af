package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.opcua.internal.Scalars;
import dev.ferrule.opcua.internal.Statuses;
import java.time.Instant;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** A variable as a point. */
record Variable(NodeId id, Point point, Shape shape) {
  /** A download may replace a node, or change its type, without ending the session. */
  static boolean mayHaveChanged(DataValue result, Reading reading) {
    return Statuses.is(result.statusCode(), StatusCodes.Bad_NodeIdUnknown)
        || (result.statusCode().isGood() && reading.quality() == Quality.INVALID);
  }

  /**
   * Only a good status gives a value. An uncertain one is treated as a failure, since a reading is
   * either good or has no value.
   */
  Reading reading(DataValue result, Server server, Instant arrival) {
    DateTime source = result.sourceTime();
    Instant time =
        server.usesSourceTimes() && source != null && source.utcTime() > 0
            ? Scalars.instant(source)
            : arrival;
    Object raw = result.value().value();
    if (!result.statusCode().isGood()) {
      return Poller.failed(point, time, new StatusException(result.statusCode()));
    } else if (raw == null) {
      return Reading.without(point, time, Quality.UNAVAILABLE, "The server has no value for it.");
    }
    try {
      return Reading.good(point, time, ValueDecoder.decode(raw, shape, server.types()));
    } catch (DeviceException e) {
      return Poller.failed(point, time, e);
    }
  }
}
