package dev.ferrule.s7.internal;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.s7.internal.frames.ConnectOption;
import dev.ferrule.s7.internal.frames.OptionCode;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A connection's two transport service access points. The remote one gives the kind of connection,
 * the rack and the slot.
 */
public record Tsaps(int local, int remote) {
  private static final int USUAL_LOCAL = 0x0100;
  private static final Pattern SPELLING =
      Pattern.compile("(?:0[xX])?(\\p{XDigit}{1,2})[.: ]?(\\p{XDigit}{2})");

  /** The kinds of connection for which a CPU reserves resources. */
  private enum Kind {
    PG(1),
    OP(2),
    BASIC(3);

    final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  public static Tsaps in(DeviceUri uri) {
    boolean byRackAndSlot =
        Stream.of("rack", "slot", "connection").anyMatch(name -> uri.text(name).isPresent());
    if (byRackAndSlot && uri.text("remote-tsap").isPresent()) {
      throw uri.invalid("remote-tsap", "It replaces rack, slot and connection: give it or them.");
    }
    int kind = uri.choice("connection", Kind.class).orElse(Kind.PG).code;
    int module = 32 * uri.integer("rack", 0, 7).orElse(0) + uri.integer("slot", 0, 31).orElse(1);
    Tsaps usual = byRackAndSlot ? null : CpuFamily.in(uri).usualTsaps;
    return new Tsaps(
        tsap(uri, "local-tsap").orElse(usual == null ? USUAL_LOCAL : usual.local),
        tsap(uri, "remote-tsap").orElse(usual == null ? kind << 8 | module : usual.remote));
  }

  private static Optional<Integer> tsap(DeviceUri uri, String option) {
    return uri.text(option)
        .map(
            text -> {
              Matcher matcher = SPELLING.matcher(text);
              if (!matcher.matches()) {
                throw uri.invalid(option, "Give two bytes in hex, as in 03.01 or 0301.");
              }
              return Integer.parseInt(matcher.group(1) + matcher.group(2), 16);
            });
  }

  public static ConnectOption option(OptionCode code, int tsap) {
    return new ConnectOption(code, new byte[] {(byte) (tsap >> 8), (byte) tsap});
  }

  @Override
  public String toString() {
    return "rack %s, slot %s (TSAP %02X.%02X)"
        .formatted((remote >> 5) & 7, remote & 31, remote >> 8, remote & 0xFF);
  }
}
