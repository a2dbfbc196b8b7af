package dev.ferrule.gateway.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.history.internal.HistoryReader;
import dev.ferrule.text.internal.Texts;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** JSON and CSV, in and out. */
final class Bodies {
  static final String JSON = "application/json";

  static final List<String> READING_COLUMNS =
      List.of("device", "point", "value", "unit", "quality", "time", "error");

  private static final String BEGUN = "ferrule.begun";
  private static final int MAX_BYTES = 256 * 1024;
  private static final int MAX_DISCARDED_BYTES = 16 * 1024 * 1024;

  /** Gives readings one by one. */
  interface Source {
    void feed(HistoryReader.Visitor visitor) throws IOException;
  }

  private Bodies() {}

  /** Sends whatever {@link Value#from} takes. */
  static void send(Context request, Object content) {
    sendJson(request, Json.toJson(Value.from(content)));
  }

  static void sendJson(Context request, String json) {
    request.contentType(JSON).result(json.getBytes(UTF_8));
  }

  /** Sends a JSON array without holding it whole. */
  static void sendEach(Context request, Stream<?> elements) throws IOException {
    Json.stream(
        stream(request, JSON),
        out -> {
          out.writeStartArray();
          for (Iterator<?> each = elements.iterator(); each.hasNext(); ) {
            Json.write(out, Value.from(each.next()));
          }
          out.writeEndArray();
        });
  }

  /** The body of the response. Once it has been written to, no error can take its place. */
  static OutputStream stream(Context request, String contentType) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        if (!hasBegun(request)) {
          request.contentType(contentType).attribute(BEGUN, true);
        }
        request.outputStream().write(bytes, offset, length);
      }
    };
  }

  static boolean hasBegun(Context request) {
    return request.attribute(BEGUN) != null;
  }

  /** Streams readings as a JSON array or, with {@code format=csv}, as CSV. */
  static void sendReadings(Context request, String device, Source readings) throws IOException {
    if (!wantsCsv(request)) {
      Json.stream(
          stream(request, JSON),
          out -> {
            out.writeStartArray();
            readings.feed(reading -> Json.write(out, reading));
            out.writeEndArray();
          });
    } else {
      CSVPrinter csv = csv(request);
      csv.printRecord(READING_COLUMNS);
      readings.feed(reading -> csv.printRecord(cells(device, reading.point(), reading)));
      csv.flush();
    }
  }

  /** Sends rows as a JSON array of objects or, with {@code format=csv}, as CSV. */
  static <T> void sendRows(
      Context request,
      List<String> columns,
      List<T> rows,
      Function<T, List<@Nullable Value>> cellsOf)
      throws IOException {
    if (wantsCsv(request)) {
      CSVPrinter csv = csv(request);
      csv.printRecord(columns);
      for (T row : rows) {
        for (Value cell : cellsOf.apply(row)) {
          csv.print(cell instanceof Value.Text text ? Texts.notAFormula(text.value()) : cell);
        }
        csv.println();
      }
      csv.flush();
      return;
    }
    Json.stream(
        stream(request, JSON),
        out -> {
          out.writeStartArray();
          for (T row : rows) {
            List<@Nullable Value> cells = cellsOf.apply(row);
            out.writeStartObject();
            for (int i = 0; i < columns.size(); i++) {
              out.writeFieldName(columns.get(i));
              Json.write(out, cells.get(i));
            }
            out.writeEndObject();
          }
          out.writeEndArray();
        });
  }

  static boolean wantsCsv(Context request) {
    String format = Objects.requireNonNullElse(request.queryParam("format"), "json");
    if (!format.equals("json") && !format.equals("csv")) {
      throw new UsageException("The format is json or csv.");
    }
    return format.equals("csv");
  }

  static CSVPrinter csv(Context request) throws IOException {
    Writer text = new OutputStreamWriter(stream(request, "text/csv; charset=utf-8"), UTF_8);
    return new CSVPrinter(text, CSVFormat.RFC4180);
  }

  /**
   * The posted JSON object, which may have no other members than these: one that was ignored might
   * have asked for a dry run. A browser cannot post JSON across sites unasked.
   */
  static Map<String, Value> posted(Context request, List<String> required, List<String> optional) {
    if (!Objects.requireNonNullElse(request.contentType(), "")
        .toLowerCase(Locale.ROOT)
        .startsWith(JSON)) {
      throw new HttpError(415, "Send JSON, with 'Content-Type: " + JSON + "'.");
    }
    if (Json.parse(text(request)) instanceof Value.Struct body
        && body.members().keySet().containsAll(required)
        && body.members().keySet().stream()
            .allMatch(name -> required.contains(name) || optional.contains(name))) {
      return body.members();
    }
    String perhaps =
        optional.isEmpty() ? "" : ", perhaps '" + String.join("' and '", optional) + "'";
    throw new UsageException(
        "Send a JSON object with '%s'%s, and nothing else."
            .formatted(String.join("' and '", required), perhaps));
  }

  private static String text(Context request) {
    try {
      return readBody(request);
    } catch (IOException e) {
      throw new HttpError(400, "Not carried out: the body broke off. Send all of it.");
    }
  }

  private static String readBody(Context request) throws IOException {
    long declared = request.req().getContentLengthLong();
    if (declared <= MAX_BYTES) {
      byte[] body = request.bodyInputStream().readNBytes(MAX_BYTES + 1);
      if (body.length <= MAX_BYTES) {
        return new String(body, UTF_8);
      }
    } else if (declared <= MAX_DISCARDED_BYTES && request.header("Expect") == null) {
      // Read the rest of the body first. Many clients look at the answer only after sending
      // everything, and would otherwise see a broken pipe.
      request.bodyInputStream().transferTo(OutputStream.nullOutputStream());
    }
    throw new HttpError(413, "A body may have " + MAX_BYTES + " bytes. Send less at once.");
  }

  /** A row of CSV. A point that has yet to be read has only its name and unit. */
  static List<String> cells(String device, Point point, @Nullable Reading reading) {
    if (reading == null) {
      return Stream.of(device, point.name(), "", point.unit(), "", "", "")
          .map(Texts::notAFormula)
          .toList();
    }
    String value = reading.isGood() ? Json.toJson(reading.value()) : "";
    if (value.startsWith("\"")) {
      value = Texts.notAFormula(reading.value().toString());
    }
    return List.of(
        Texts.notAFormula(device),
        Texts.notAFormula(reading.point().name()),
        value,
        Texts.notAFormula(reading.point().unit()),
        reading.quality().toString(),
        Json.time(reading.time()),
        Texts.notAFormula(reading.reason()));
  }
}
