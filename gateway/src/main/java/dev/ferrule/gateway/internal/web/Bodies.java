package dev.ferrule.gateway.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.gateway.internal.store.Store;
import dev.ferrule.gateway.internal.store.Stored;
import dev.ferrule.text.internal.Texts;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** JSON and CSV, in and out. */
final class Bodies {
  static final String JSON = "application/json";

  private static final int MAX_BYTES = 256 * 1024;
  private static final int MAX_DISCARDED_BYTES = 16 * 1024 * 1024;

  /** Gives readings one by one. */
  interface Source {
    void feed(Store.Visitor visitor) throws IOException;
  }

  private Bodies() {}

  /** Sends whatever {@link Value#from} takes. */
  static void send(Context request, Object content) {
    sendJson(request, Json.toJson(Value.from(content)));
  }

  static void sendJson(Context request, String json) {
    request.contentType(JSON).result(json.getBytes(UTF_8));
  }

  /** Streams readings as a JSON array or, with {@code format=csv}, as CSV. */
  static void sendReadings(Context request, Source readings) throws IOException {
    String format = Objects.requireNonNullElse(request.queryParam("format"), "json");
    if (format.equals("json")) {
      Json.stream(
          request.contentType(JSON).outputStream(),
          out -> {
            out.writeStartArray();
            readings.feed(reading -> reading.writeTo(out));
            out.writeEndArray();
          });
    } else if (format.equals("csv")) {
      Writer text =
          new OutputStreamWriter(
              request.contentType("text/csv; charset=utf-8").outputStream(), UTF_8);
      CSVPrinter csv = new CSVPrinter(text, CSVFormat.RFC4180);
      csv.printRecord("device", "point", "value", "unit", "quality", "time", "error");
      readings.feed(reading -> csv.printRecord(cells(reading)));
      csv.flush();
    } else {
      throw new UsageException("The format is json or csv.");
    }
  }

  /**
   * The values of the posted JSON object, which has just these members: one that was ignored might
   * have asked for a dry run. A browser cannot post JSON across sites unasked.
   */
  static List<Value> posted(Context request, String... members) throws IOException {
    if (!Objects.requireNonNullElse(request.contentType(), "")
        .toLowerCase(Locale.ROOT)
        .startsWith(JSON)) {
      throw new Refusal(415, "Send JSON, with 'Content-Type: " + JSON + "'.");
    }
    if (Json.parse(text(request)) instanceof Value.Struct body
        && body.members().keySet().equals(Set.of(members))) {
      return Stream.of(members).map(member -> requireNonNull(body.members().get(member))).toList();
    }
    throw new UsageException(
        "Send a JSON object with '" + String.join("' and '", members) + "', and nothing else.");
  }

  private static String text(Context request) throws IOException {
    long declared = request.req().getContentLengthLong();
    if (declared <= MAX_BYTES) {
      byte[] body = request.bodyInputStream().readNBytes(MAX_BYTES + 1);
      if (body.length <= MAX_BYTES) {
        return new String(body, UTF_8);
      }
    } else if (declared <= MAX_DISCARDED_BYTES && request.header("Expect") == null) {
      // Many clients read only after they have sent all, and would see a broken pipe instead.
      request.bodyInputStream().transferTo(OutputStream.nullOutputStream());
    }
    throw new Refusal(413, "A body may have " + MAX_BYTES + " bytes. Send less at once.");
  }

  private static List<String> cells(Stored reading) {
    String value = reading.value();
    if (reading.quality() != Quality.GOOD) {
      value = "";
    } else if (value.startsWith("\"")) {
      value = Texts.notAFormula(Json.parse(value).asText());
    }
    return List.of(
        Texts.notAFormula(reading.device()),
        Texts.notAFormula(reading.point()),
        value,
        Texts.notAFormula(reading.unit()),
        reading.quality().toString(),
        Json.time(reading.time()),
        Texts.notAFormula(reading.reason()));
  }
}
