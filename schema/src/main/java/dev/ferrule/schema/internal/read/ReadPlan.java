package dev.ferrule.schema.internal.read;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Field;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads one list of fields again and again. It plans anew only when the reader has learnt more. */
public final class ReadPlan {
  /** One request, and the fields that need it. */
  public record Request(AddressRange range, List<Field> fields) {}

  private record Made(Layout layout, long quirksVersion, Map<AddressRange, Reply> known) {}

  private final SchemaReader reader;
  private final Selection selection;
  private @Nullable Made latest;

  ReadPlan(SchemaReader reader, List<Field> fields) {
    this.reader = reader;
    this.selection = Selection.of(fields, reader.settings);
  }

  /** The requests of a first poll of these fields, in address order. It needs no device. */
  public static List<Request> firstRequests(List<Field> fields, ReadSettings settings) {
    Layout layout = Selection.of(fields, settings).layout(new Quirks(), Map.of());
    List<Set<Field>> served = new ArrayList<>();
    layout.requests.forEach(request -> served.add(new LinkedHashSet<>()));
    for (int i = 0; i < fields.size(); i++) {
      for (int slot = layout.steps[i].first(); slot < layout.steps[i].end(); slot++) {
        if (layout.sources[slot] < served.size()) {
          served.get(layout.sources[slot]).add(fields.get(i));
        }
      }
    }
    List<Request> requests = new ArrayList<>();
    for (int i = 0; i < served.size(); i++) {
      requests.add(new Request(layout.requests.get(i), List.copyOf(served.get(i))));
    }
    return requests;
  }

  /** A reading for each field, in order. A device's failures are readings, not exceptions. */
  public CompletableFuture<List<Reading>> poll() {
    return Futures.attempt(() -> new Poll(this, reader).run());
  }

  @SuppressWarnings("ReferenceEquality") // The maps never change, and comparing them is dear.
  Layout layout(Map<AddressRange, Reply> known) {
    long version = reader.quirks.version();
    if (latest == null || latest.quirksVersion() != version || latest.known() != known) {
      latest = new Made(selection.layout(reader.quirks, known), version, known);
    }
    return latest.layout();
  }
}
