package dev.ferrule.s7.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import java.util.Optional;

/** A request was cut for a larger PDU than the present connection has, and so was not sent. */
final class PduTooSmall extends DeviceException {
  final int pduSize;

  PduTooSmall(int pduSize) {
    super(Quality.REJECTED, "The PLC now grants a PDU of only " + pduSize + " bytes. Try again.");
    this.pduSize = pduSize;
  }

  static Optional<PduTooSmall> in(Throwable failure) {
    Throwable cause = Futures.cause(failure);
    Throwable reason = cause instanceof WriteException ? cause.getCause() : cause;
    return reason instanceof PduTooSmall oversized ? Optional.of(oversized) : Optional.empty();
  }
}
