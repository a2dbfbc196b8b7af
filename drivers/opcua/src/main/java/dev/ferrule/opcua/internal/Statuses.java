package dev.ferrule.opcua.internal;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/** What status codes mean for a reading and for a write, in both directions. */
public final class Statuses {
  /** The lower half of a status only flags details, such as an overflow. */
  private static final long CODE_BITS = 0xFFFF0000L;

  private static final Set<Long> UNREACHABLE =
      Set.of(
          StatusCodes.Bad_NoCommunication,
          StatusCodes.Bad_NotConnected,
          StatusCodes.Bad_CommunicationError,
          StatusCodes.Bad_Timeout,
          StatusCodes.Bad_ServerNotConnected,
          StatusCodes.Bad_ServerHalted,
          StatusCodes.Bad_Shutdown,
          StatusCodes.Uncertain_NoCommunicationLastUsableValue);

  private static final Set<Long> UNAVAILABLE =
      Set.of(
          StatusCodes.Bad_WaitingForInitialData,
          StatusCodes.Bad_OutOfService,
          StatusCodes.Bad_NoData,
          StatusCodes.Bad_NoValue,
          StatusCodes.Bad_DataUnavailable);

  private static final Set<Long> INVALID =
      Set.of(
          StatusCodes.Bad_SensorFailure,
          StatusCodes.Bad_DeviceFailure,
          StatusCodes.Bad_OutOfRange,
          StatusCodes.Bad_DataEncodingInvalid);

  /** A server gives these before it acts. After any other failure it may have acted. */
  private static final Set<Long> REFUSALS =
      Set.of(
          StatusCodes.Bad_NodeIdUnknown,
          StatusCodes.Bad_NodeIdInvalid,
          StatusCodes.Bad_AttributeIdInvalid,
          StatusCodes.Bad_IndexRangeInvalid,
          StatusCodes.Bad_IndexRangeNoData,
          StatusCodes.Bad_NotWritable,
          StatusCodes.Bad_WriteNotSupported,
          StatusCodes.Bad_UserAccessDenied,
          StatusCodes.Bad_SecurityModeInsufficient,
          StatusCodes.Bad_OutOfRange,
          StatusCodes.Bad_TypeMismatch,
          StatusCodes.Bad_InvalidArgument,
          StatusCodes.Bad_ArgumentsMissing,
          StatusCodes.Bad_TooManyArguments,
          StatusCodes.Bad_MethodInvalid,
          StatusCodes.Bad_NotExecutable,
          StatusCodes.Bad_NotImplemented,
          StatusCodes.Bad_NotSupported,
          StatusCodes.Bad_ServiceUnsupported,
          StatusCodes.Bad_InvalidState,
          StatusCodes.Bad_RequestNotAllowed,
          StatusCodes.Bad_ConfigurationError,
          StatusCodes.Bad_TooManyOperations,
          StatusCodes.Bad_RequestTooLarge,
          StatusCodes.Bad_ServerTooBusy,
          StatusCodes.Bad_SessionIdInvalid,
          StatusCodes.Bad_SessionNotActivated,
          StatusCodes.Bad_SecureChannelIdInvalid);

  private static final Set<Long> SESSION_LOST =
      Set.of(
          StatusCodes.Bad_SessionIdInvalid,
          StatusCodes.Bad_SessionClosed,
          StatusCodes.Bad_SessionNotActivated,
          StatusCodes.Bad_SecureChannelIdInvalid,
          StatusCodes.Bad_SecureChannelClosed);

  private static final Set<Long> TOO_MUCH =
      Set.of(
          StatusCodes.Bad_TooManyOperations,
          StatusCodes.Bad_RequestTooLarge,
          StatusCodes.Bad_ResponseTooLarge,
          StatusCodes.Bad_EncodingLimitsExceeded,
          StatusCodes.Bad_TcpMessageTooLarge);

  private Statuses() {}

  public static boolean is(StatusCode status, long code) {
    return code(status) == code;
  }

  /** As in {@code Bad_NotWritable}. */
  public static String name(StatusCode status) {
    return StatusCodes.lookup(code(status))
        .map(nameAndText -> nameAndText[0])
        .orElseGet(() -> "status 0x%08X".formatted(status.value()));
  }

  /** Of a status that is not good. */
  public static Quality quality(StatusCode status) {
    if (UNREACHABLE.contains(code(status))) {
      return Quality.UNREACHABLE;
    } else if (UNAVAILABLE.contains(code(status))) {
      return Quality.UNAVAILABLE;
    }
    return status.isUncertain() || INVALID.contains(code(status))
        ? Quality.INVALID
        : Quality.REJECTED;
  }

  /** The status that {@link #quality} turns into this quality again. */
  public static StatusCode of(Quality quality) {
    return switch (quality) {
      case GOOD -> StatusCode.GOOD;
      case UNAVAILABLE -> new StatusCode(StatusCodes.Bad_OutOfService);
      case REJECTED -> new StatusCode(StatusCodes.Bad_ConfigurationError);
      case INVALID -> new StatusCode(StatusCodes.Bad_DeviceFailure);
      case UNREACHABLE -> new StatusCode(StatusCodes.Bad_NoCommunication);
    };
  }

  /** What became of a write or a call that ended with this status. */
  public static Outcome outcome(StatusCode status) {
    if (status.isGood() && !is(status, StatusCodes.Good_CompletesAsynchronously)) {
      return Outcome.WRITTEN;
    }
    return REFUSALS.contains(code(status)) ? Outcome.REFUSED : Outcome.UNKNOWN;
  }

  public static boolean meansSessionLost(StatusCode status) {
    return SESSION_LOST.contains(code(status));
  }

  /** Whether a smaller request might succeed. */
  public static boolean meansTooMuch(StatusCode status) {
    return TOO_MUCH.contains(code(status));
  }

  private static long code(StatusCode status) {
    return status.value() & CODE_BITS;
  }
}
