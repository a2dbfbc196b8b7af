package dev.ferrule.schema.internal.read;

import static java.lang.invoke.MethodHandles.byteArrayViewVarHandle;
import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.schema.internal.AddressRange;
import java.lang.invoke.VarHandle;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What became of one request.
 *
 * @param data empty after a failure
 * @param refused whether the failure may be a hole
 */
record Reply(
    AddressRange range,
    byte[] data,
    @Nullable DeviceException failure,
    boolean refused,
    Instant time,
    long connection) {
  private static final byte[] NO_DATA = {};
  private static final VarHandle WORD = byteArrayViewVarHandle(char[].class, BIG_ENDIAN);
  private static final VarHandle PAIR = byteArrayViewVarHandle(int[].class, BIG_ENDIAN);

  /** A reply that has just come in on {@code port}. */
  static Reply received(AddressRange range, byte[] data, Port port) {
    int expected = range.table().holdsBits() ? (range.count() + 7) / 8 : 2 * range.count();
    if (data.length != expected) {
      String reason =
          "The reply to %s has %s bytes, not %s.".formatted(range, data.length, expected);
      return failed(range, new DeviceException(Quality.INVALID, reason), port);
    }
    return new Reply(range, data, null, false, port.now(), port.connection());
  }

  static Reply failed(AddressRange range, DeviceException failure, Port port) {
    return new Reply(
        range, NO_DATA, failure, port.mayBeHole(failure), port.now(), port.connection());
  }

  /** Stands for a request that is not made. */
  static Reply withheld(AddressRange range, String reason) {
    DeviceException failure = new DeviceException(Quality.INVALID, reason);
    return new Reply(range, NO_DATA, failure, false, Instant.EPOCH, 0);
  }

  boolean isGood() {
    return failure == null;
  }

  boolean isUnreachable() {
    return failure != null && failure.quality() == Quality.UNREACHABLE;
  }

  int word(int address) {
    return (char) WORD.get(data, 2 * (address - range.start()));
  }

  /** One to four registers as one number. */
  long words(int address, int count) {
    return wordsAt(data, address - range.start(), count);
  }

  static long wordsAt(byte[] data, int register, int count) {
    int at = 2 * register;
    if (count == 1) {
      return (char) WORD.get(data, at);
    }
    long pair = Integer.toUnsignedLong((int) PAIR.get(data, at));
    if (count == 2) {
      return pair;
    }
    // Of three registers, the first pair and the last share the middle one.
    long lastPair = Integer.toUnsignedLong((int) PAIR.get(data, at + 2 * (count - 2)));
    return (pair << (Short.SIZE * (count - 2))) | lastPair;
  }

  byte[] bytes(int address, int count) {
    byte[] bytes = new byte[2 * count];
    System.arraycopy(data, 2 * (address - range.start()), bytes, 0, bytes.length);
    return bytes;
  }

  static float floatAt(byte[] data, int register) {
    return Float.intBitsToFloat((int) PAIR.get(data, 2 * register));
  }

  int bit(int address) {
    int at = address - range.start();
    return (data[at / Byte.SIZE] >> (at % Byte.SIZE)) & 1;
  }
}
