package dev.ferrule.influx.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.history.internal.StoredReading;
import java.time.Instant;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;

/** Readings as lines. No name or text can end a tag, a field or the line. */
final class LineProtocol {
  private static final String SEPARATORS = ", =";

  private final StringBuilder lines;
  private final boolean saysGood;

  /** Devices of one kind share their points, so each is escaped once for all of them. */
  private final IdentityHashMap<Point, String> pointTags = new IdentityHashMap<>();

  private String device = "";
  private String start = "ferrule";

  private LineProtocol(int count, boolean saysGood) {
    lines = new StringBuilder(160 * count);
    this.saysGood = saysGood;
  }

  /** Without {@code saysGood}, only a reading that is not good has the field {@code quality}. */
  static String of(List<StoredReading> readings, boolean saysGood) {
    LineProtocol all = new LineProtocol(readings.size(), saysGood);
    readings.forEach(stored -> all.append(stored.device(), stored.reading()));
    return all.lines.toString();
  }

  private void append(String itsDevice, Reading reading) {
    if (!itsDevice.equals(device)) {
      device = itsDevice;
      start = "ferrule" + tag(",device=", device);
    }
    lines.append(start);
    lines.append(
        pointTags.computeIfAbsent(
            reading.point(),
            point -> tag(",point=", point.name()) + tag(",unit=", point.unit()) + ' '));
    if (!reading.isGood()) {
      lines.append("quality=\"").append(reading.quality()).append('"');
    } else {
      fields(lines, reading.value());
      lines.append(saysGood ? ",quality=\"good\"" : "");
    }
    Instant time = reading.time();
    lines.append(' ').append(time.getEpochSecond() * 1_000_000_000 + time.getNano()).append('\n');
  }

  /** Each field has one type whatever the point's is, since the server allows no second. */
  private static void fields(StringBuilder line, Value value) {
    if (value instanceof Value.Bool flag) {
      line.append(flag.value() ? "value=1" : "value=0");
    } else if (value instanceof Value.Real real && Double.isFinite(real.value())) {
      line.append("value=").append(value);
    } else if (value instanceof Value.Int whole) {
      line.append("value=").append(value).append(',');
      if (whole.unsigned() && whole.bits() < 0) {
        text(line, value.toString());
      } else {
        line.append("integer=").append(whole.bits()).append('i');
      }
    } else if (value instanceof Value.Array || value instanceof Value.Struct) {
      text(line, Json.toJson(value));
    } else {
      text(line, value.toString());
    }
  }

  /** Some servers split lines before they look at quotes, so a line break is spelled out. */
  private static void text(StringBuilder line, String text) {
    line.append("text=\"")
        .append(
            text.replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("\n", "\\n")
                .replace("\r", "\\r"))
        .append('"');
  }

  /** Tags have no escape for a line break, nor one that servers agree on for a backslash. */
  private static String tag(String key, String text) {
    StringBuilder line = new StringBuilder(text.isEmpty() ? "" : key);
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '\\') {
        line.append('%').append(HexFormat.of().withUpperCase().toHexDigits((byte) c));
      } else if (SEPARATORS.indexOf(c) >= 0) {
        line.append('\\').append(c);
      } else {
        line.append(c);
      }
    }
    return line.toString();
  }
}
