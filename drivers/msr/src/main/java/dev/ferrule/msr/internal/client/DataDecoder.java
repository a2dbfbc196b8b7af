package dev.ferrule.msr.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.msr.internal.DecimalCoding;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/**
 * Makes samples of one {@code <data>}. Nothing says whether they are in Base64 or decimal, but only
 * one of the two ever gives the right number.
 */
final class DataDecoder {
  private static final byte[] NOT_BASE64 = {};

  private final ByteOrder order;
  private final long lastTime;
  private final Optional<long[]> times;

  DataDecoder(Tag data, ByteOrder order, Instant arrival) {
    this.order = order;
    this.lastTime = Times.nanos(Times.parse(data.text("time")).orElse(arrival));
    List<Tag> timeTags = data.children().stream().filter(child -> child.is("time")).toList();
    if (timeTags.size() > 1) {
      // Two lists of times contradict each other. With no times, no column can be decoded.
      this.times = Optional.of(new long[0]);
    } else {
      this.times = timeTags.stream().findFirst().map(tag -> longs(base64(tag.text("d")), order));
    }
  }

  /**
   * Decodes an {@code <F>} or {@code <E>}.
   *
   * @throws DeviceException unless it has a whole sample for each time
   */
  Samples decode(Tag column, Variable signal, double period) {
    Layout layout = signal.layout();
    String text = column.text("d");
    byte[] binary = base64(text);
    boolean whole = binary.length > 0 && binary.length % layout.size() == 0;
    int count =
        times
            .map(all -> all.length)
            .orElseGet(
                () ->
                    whole
                        ? binary.length / layout.size()
                        : DecimalCoding.items(text).size() / layout.numbers());
    ByteBuffer bytes =
        whole && binary.length / layout.size() == count
            ? ByteBuffer.wrap(binary).order(order)
            : signal.parseDecimal(text, count, order);
    return new Samples(signal, times.orElseGet(() -> countedBack(count, period)), bytes, period);
  }

  /** The oldest servers tell only the last sample's time. */
  private long[] countedBack(int count, double period) {
    long[] all = new long[count];
    Arrays.setAll(all, i -> lastTime - Math.round((count - 1 - i) * period));
    return all;
  }

  private static byte[] base64(String text) {
    try {
      return text.length() % 4 == 0 ? Base64.getDecoder().decode(text) : NOT_BASE64;
    } catch (IllegalArgumentException e) {
      return NOT_BASE64;
    }
  }

  private static long[] longs(byte[] bytes, ByteOrder order) {
    long[] numbers = new long[bytes.length % Long.BYTES == 0 ? bytes.length / Long.BYTES : 0];
    ByteBuffer.wrap(bytes).order(order).asLongBuffer().get(numbers);
    return numbers;
  }
}
