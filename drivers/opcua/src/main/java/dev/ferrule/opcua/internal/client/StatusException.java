package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.opcua.internal.Statuses;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/** A server answered with a status that is not good. */
final class StatusException extends DeviceException {
  private final transient StatusCode status;

  StatusException(StatusCode status) {
    super(
        Statuses.quality(status),
        "The server says " + Statuses.name(status) + "." + advice(status));
    this.status = status;
  }

  StatusCode status() {
    return status;
  }

  private static String advice(StatusCode status) {
    if (Statuses.is(status, StatusCodes.Bad_UserAccessDenied)) {
      return " Log in, with user=, as somebody who has the right.";
    } else if (Statuses.is(status, StatusCodes.Bad_NodeIdUnknown)) {
      return " It has no such node now; browse lists those there are.";
    } else if (Statuses.is(status, StatusCodes.Bad_OutOfRange)) {
      return " Check the node's limits.";
    }
    return status.isUncertain() ? " It does not vouch for the value." : "";
  }
}
