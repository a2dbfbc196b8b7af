package dev.ferrule.gateway.internal.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.FleetDevice;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** The points of all devices, each with its description and its latest reading. */
record PointRoutes(Backend backend, Search.Recent searches) {
  private interface Visitor {
    void visit(FleetDevice device, Point point) throws IOException;
  }

  void list(Context request) throws IOException {
    if (Bodies.wantsCsv(request)) {
      CSVPrinter csv = Bodies.csv(request);
      Selection selection = select(request);
      csv.printRecord(Bodies.READING_COLUMNS);
      selection.visit(
          (device, point) ->
              csv.printRecord(
                  Bodies.cells(device.name(), point, device.reading(point.name()).orElse(null))));
      csv.flush();
    } else {
      Selection selection = select(request);
      Json.stream(
          Bodies.stream(request, Bodies.JSON),
          out -> {
            out.writeStartArray();
            selection.visit((device, point) -> write(out, device, point));
            out.writeEndArray();
          });
    }
  }

  private Selection select(Context request) {
    String name = request.queryParam("device");
    List<FleetDevice> devices =
        name == null ? backend.fleet().devices() : List.of(DeviceRoutes.device(backend, name));
    return new Selection(request, devices, searches.of(request), request.queryParam("point"));
  }

  private static void write(JsonGenerator out, FleetDevice device, Point point) throws IOException {
    out.writeStartObject();
    out.writeStringField("device", device.name());
    for (Map.Entry<String, Object> member : DeviceRoutes.describe(point, device).entrySet()) {
      out.writeFieldName(member.getKey());
      Json.write(out, Value.from(member.getValue()));
    }
    Optional<Reading> reading = device.reading(point.name());
    if (reading.isPresent()) {
      out.writeFieldName("reading");
      Json.write(out, reading.get());
    }
    out.writeEndObject();
  }

  /** Skips whole devices by their counts, so that a late page costs no more than the first. */
  private static final class Selection {
    private final List<FleetDevice> devices;
    private final Search search;
    private final @Nullable String pointName;
    private final Paging paging;

    Selection(
        Context request, List<FleetDevice> devices, Search search, @Nullable String pointName) {
      this.devices = devices;
      this.search = search;
      this.pointName = pointName;
      this.paging = Paging.of(request, devices.stream().mapToLong(this::count).sum());
    }

    void visit(Visitor visitor) throws IOException {
      long toSkip = paging.offset();
      long left = paging.limit();
      for (int i = 0; i < devices.size() && left > 0; i++) {
        FleetDevice device = devices.get(i);
        int count = count(device);
        if (toSkip < count) {
          for (Point point : points(device).stream().skip(toSkip).limit(left).toList()) {
            visitor.visit(device, point);
            left--;
          }
        }
        toSkip = Math.max(0, toSkip - count);
      }
    }

    private int count(FleetDevice device) {
      return pointName == null ? search.count(device) : points(device).size();
    }

    private List<Point> points(FleetDevice device) {
      return pointName == null ? search.points(device) : device.point(pointName).stream().toList();
    }
  }
}
