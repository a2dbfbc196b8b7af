package dev.ferrule.gateway.internal.store;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.value.Json;
import java.io.IOException;
import java.time.Instant;

/**
 * A reading as it is kept.
 *
 * @param sequence rises by one with each reading that is stored
 * @param value as JSON
 */
public record Stored(
    long sequence,
    String device,
    String point,
    String unit,
    Instant time,
    Quality quality,
    String value,
    String reason) {
  /** For a reading that has not been stored. */
  public static Stored of(String device, Reading reading) {
    String value = reading.isGood() ? Json.toJson(reading.value()) : "null";
    return new Stored(
        0,
        device,
        reading.point().name(),
        reading.point().unit(),
        reading.time(),
        reading.quality(),
        value,
        reading.reason());
  }

  public void writeTo(JsonGenerator out) throws IOException {
    Json.writeReading(out, point, inner -> inner.writeRawValue(value), unit, quality, time, reason);
  }
}
