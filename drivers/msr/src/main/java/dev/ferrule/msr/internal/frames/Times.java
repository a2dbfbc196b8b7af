package dev.ferrule.msr.internal.frames;

import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as the protocol has them: nanoseconds since 1970, spelled as seconds with a fraction. */
public final class Times {
  private static final long BILLION = 1_000_000_000;
  private static final Pattern SECONDS = Pattern.compile("(\\d{1,10})(?:\\.(\\d{0,9})\\d*)?");
  private static final long LAST_SECOND = Long.MAX_VALUE / BILLION - 1;

  private Times() {}

  public static long nanos(Instant time) {
    return time.getEpochSecond() * BILLION + time.getNano();
  }

  public static Instant instant(long nanos) {
    return Instant.ofEpochSecond(0, nanos);
  }

  /** Cut to microseconds. */
  public static String format(long nanos) {
    return nanos / BILLION + "." + Long.toString(BILLION + nanos % BILLION).substring(1, 7);
  }

  /** Nothing if the text is no time, or is zero, which stands for "never". */
  public static Optional<Instant> parse(String text) {
    Matcher matcher = SECONDS.matcher(text);
    if (!matcher.matches() || Long.parseLong(matcher.group(1)) > LAST_SECOND) {
      return Optional.empty();
    }
    String fraction = Objects.requireNonNullElse(matcher.group(2), "") + "000000000";
    return Optional.of(
            Instant.ofEpochSecond(
                Long.parseLong(matcher.group(1)), Long.parseLong(fraction.substring(0, 9))))
        .filter(time -> !time.equals(Instant.EPOCH));
  }
}
