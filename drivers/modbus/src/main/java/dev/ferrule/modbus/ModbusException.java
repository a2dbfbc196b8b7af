package dev.ferrule.modbus;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.WriteException;
import java.util.Objects;

/**
 * A Modbus exception reply. A client's read throws it, and a write has it as the cause of its
 * {@link WriteException}. A {@link ModbusHandler} throws it to refuse a request.
 */
public final class ModbusException extends DeviceException {
  public static final int ILLEGAL_FUNCTION = 1;
  public static final int ILLEGAL_ADDRESS = 2;
  public static final int ILLEGAL_VALUE = 3;
  public static final int DEVICE_FAILURE = 4;
  public static final int ACKNOWLEDGED = 5;
  public static final int BUSY = 6;
  public static final int GATEWAY_NO_PATH = 10;
  public static final int GATEWAY_NO_ANSWER = 11;

  private final int code;

  /** An exception with a code from 0 to 255. */
  public ModbusException(int code) {
    super(quality(code), meaning(code) + " (exception " + code + "). " + advice(code));
    this.code = Objects.checkIndex(code, 256);
  }

  public int code() {
    return code;
  }

  private static Quality quality(int code) {
    return code == GATEWAY_NO_PATH || code == GATEWAY_NO_ANSWER
        ? Quality.UNREACHABLE
        : Quality.REJECTED;
  }

  private static String meaning(int code) {
    return switch (code) {
      case ILLEGAL_FUNCTION -> "Illegal function: the device does not support it";
      case ILLEGAL_ADDRESS -> "Illegal data address: the device lacks some address in the range";
      case ILLEGAL_VALUE -> "Illegal data value: the device does not take this count or value";
      case DEVICE_FAILURE -> "Device failure while carrying out the request";
      case ACKNOWLEDGED -> "The device acknowledged the request but needs more time";
      case BUSY -> "The device is busy";
      case 7 -> "Negative acknowledge: the device cannot do this now";
      case 8 -> "Memory parity error in the device";
      case GATEWAY_NO_PATH -> "The gateway has no path to this unit";
      case GATEWAY_NO_ANSWER -> "The gateway got no answer from this unit";
      default -> "The device refused with a code of its own";
    };
  }

  private static String advice(int code) {
    return switch (code) {
      case ILLEGAL_FUNCTION, ILLEGAL_ADDRESS ->
          "Check the table, and whether the manual counts addresses from 0 or 1.";
      case ACKNOWLEDGED, BUSY -> "Try again later.";
      case GATEWAY_NO_PATH, GATEWAY_NO_ANSWER ->
          "Check the unit id and the line behind the gateway.";
      default -> "See the device's manual.";
    };
  }
}
