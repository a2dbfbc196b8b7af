package dev.ferrule.s7.internal;

import dev.ferrule.core.UsageException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;

/**
 * Siemens' durations and dates. Decoding nonsense throws {@link DateTimeException} or {@link
 * NumberFormatException}; encoding what does not fit exactly, {@link UsageException}.
 */
public final class Times {
  static final long MILLISECOND = 1_000_000;
  static final LocalDate FIRST_DATE = LocalDate.of(1990, 1, 1);

  private static final LocalDate LAST_DATE = LocalDate.of(2168, 12, 31);
  private static final LocalDateTime EPOCH = LocalDate.EPOCH.atStartOfDay();
  private static final LocalDateTime LAST_LDT = EPOCH.plusNanos(Long.MAX_VALUE);
  private static final LocalDateTime LAST_DATE_AND_TIME =
      LocalDate.of(2089, 12, 31).atTime(23, 59, 59, 999_000_000);
  private static final int LAST_DTL_YEAR = 2554;
  private static final List<Integer> S5_STEP_MILLIS = List.of(10, 100, 1000, 10_000);

  private Times() {}

  static long toTime(Duration time) {
    requireWithin(time, Duration.ofMillis(Integer.MIN_VALUE), Duration.ofMillis(Integer.MAX_VALUE));
    return wholeMillis(time.toNanos(), time);
  }

  static long toLtime(Duration time) {
    requireWithin(time, Duration.ofNanos(Long.MIN_VALUE), Duration.ofNanos(Long.MAX_VALUE));
    return time.toNanos();
  }

  /** The two highest bits mean nothing. */
  static Duration fromS5Time(long bits) {
    long step = S5_STEP_MILLIS.get((int) (bits >> 12) & 3);
    return Duration.ofMillis(step * Numbers.fromBcd(bits & 0xFFF, 3));
  }

  static long toS5Time(Duration time) {
    requireWithin(time, Duration.ZERO, Duration.ofSeconds(9990));
    long millis = wholeMillis(time.toNanos(), time);
    for (int base = 0; base < S5_STEP_MILLIS.size(); base++) {
      int step = S5_STEP_MILLIS.get(base);
      if (millis % step == 0 && millis / step <= 999) {
        return (long) base << 12 | Numbers.toBcd(millis / step);
      }
    }
    throw new UsageException(
        "An S5TIME cannot hold "
            + time
            + " exactly. Give up to 999 steps of 10 ms, 100 ms, 1 s or 10 s.");
  }

  static long toDate(LocalDate date) {
    requireWithin(date, FIRST_DATE, LAST_DATE);
    return date.toEpochDay() - FIRST_DATE.toEpochDay();
  }

  /**
   * The weekday in the last nibble is ignored: the date implies it, and programs often leave it
   * wrong.
   */
  static LocalDateTime fromDateAndTime(long bits) {
    int year = twoDigits(bits, 0);
    return LocalDateTime.of(
        year + (year >= 90 ? 1900 : 2000),
        twoDigits(bits, 1),
        twoDigits(bits, 2),
        twoDigits(bits, 3),
        twoDigits(bits, 4),
        twoDigits(bits, 5),
        (int) (Numbers.fromBcd((bits >> 4) & 0xFFF, 3) * MILLISECOND));
  }

  public static long toDateAndTime(LocalDateTime time) {
    requireWithin(time, FIRST_DATE.atStartOfDay(), LAST_DATE_AND_TIME);
    long digits = time.getYear() % 100;
    for (int field :
        new int[] {
          time.getMonthValue(),
          time.getDayOfMonth(),
          time.getHour(),
          time.getMinute(),
          time.getSecond()
        }) {
      digits = 100 * digits + field;
    }
    long millis = wholeMillis(time.getNano(), time);
    return Numbers.toBcd(1000 * digits + millis) << 4 | weekday(time);
  }

  static LocalDateTime fromLdt(long nanos) {
    if (nanos < 0) {
      throw new DateTimeException("Before 1970");
    }
    return EPOCH.plusNanos(nanos);
  }

  static long toLdt(LocalDateTime time) {
    requireWithin(time, EPOCH, LAST_LDT);
    return Duration.between(EPOCH, time).toNanos();
  }

  static LocalDateTime fromDtl(ByteBuffer in) {
    LocalDate date = LocalDate.of(in.getShort(), in.get(), in.get());
    if (date.isBefore(LocalDate.EPOCH) || date.getYear() > LAST_DTL_YEAR) {
      throw new DateTimeException("No CPU has the year " + date.getYear());
    }
    in.position(in.position() + 1); // The weekday.
    return date.atTime(in.get(), in.get(), in.get(), in.getInt());
  }

  static void toDtl(LocalDateTime time, ByteBuffer out) {
    requireWithin(time, EPOCH, LAST_LDT);
    out.putShort((short) time.getYear())
        .put((byte) time.getMonthValue())
        .put((byte) time.getDayOfMonth())
        .put((byte) weekday(time))
        .put((byte) time.getHour())
        .put((byte) time.getMinute())
        .put((byte) time.getSecond())
        .putInt(time.getNano());
  }

  static long wholeMillis(long nanos, Object given) {
    if (nanos % MILLISECOND != 0) {
      throw new UsageException(given + " is finer than this type's milliseconds. Round it first.");
    }
    return nanos / MILLISECOND;
  }

  private static int twoDigits(long bits, int index) {
    return Numbers.fromBcd((bits >>> (56 - 8 * index)) & 0xFF, 2);
  }

  /** Sunday is 1. */
  private static int weekday(LocalDateTime time) {
    return time.getDayOfWeek().getValue() % 7 + 1;
  }

  private static <T extends Comparable<? super T>> void requireWithin(T value, T min, T max) {
    if (value.compareTo(min) < 0 || value.compareTo(max) > 0) {
      throw new UsageException(value + " is out of range. Give from " + min + " to " + max + ".");
    }
  }
}
