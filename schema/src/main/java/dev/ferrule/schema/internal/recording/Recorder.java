package dev.ferrule.schema.internal.recording;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Block;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.Scenario;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.draft.Draft;
import dev.ferrule.schema.internal.draft.SchemaYaml;
import dev.ferrule.schema.internal.expr.RawValues;
import dev.ferrule.schema.internal.read.Port;
import dev.ferrule.schema.internal.read.ReadSettings;
import dev.ferrule.schema.internal.read.SchemaReader;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Polls a device once, as a read would, and makes a test of what it answered. */
public final class Recorder {
  private final Schema schema;
  private final List<Field> fields;
  private final RecordingPort tap;

  /** Only what fields name: whatever else a request spans is not for a bug report. */
  private final RawValues raw = new RawValues();

  private final List<String> notes = new ArrayList<>();

  private Recorder(Schema schema, Port port) {
    this.schema = schema;
    this.fields = schema.fields().stream().filter(Recorder::isReadable).toList();
    this.tap = new RecordingPort(port);
  }

  /** Fails with a {@link DeviceException} if any request goes unanswered. */
  public static CompletableFuture<Recording> record(
      Schema schema, Port port, ReadSettings settings) {
    Recorder recorder = new Recorder(schema, port);
    return new SchemaReader(recorder.tap, settings)
        .plan(recorder.fields)
        .poll()
        .thenApply(recorder::finish);
  }

  private Recording finish(List<Reading> readings) {
    for (int i = 0; i < fields.size(); i++) {
      keep(fields.get(i), readings.get(i));
    }
    for (int i = 0; i < fields.size(); i++) {
      review(fields.get(i), readings.get(i));
    }
    if (!schema.scenarios().isEmpty()) {
      notes.add("The recording replaces the schema's own tests.");
    }
    String id = "Recorded " + tap.now().truncatedTo(ChronoUnit.SECONDS);
    Draft.Test test = new Draft.Test(id, input(), expected(new Scenario(id, raw, List.of())));
    return new Recording(SchemaYaml.write(Draft.of(schema.source(), test)), List.copyOf(notes));
  }

  private void keep(Field field, Reading reading) {
    if (reading.quality() == Quality.UNREACHABLE) {
      throw new DeviceException(Quality.UNREACHABLE, reading.reason());
    }
    for (AddressRange range : field.formula().inputs().stream().map(in -> in.range()).toList()) {
      for (int address = range.start(); address < range.end(); address++) {
        int heard = tap.heard.get(range.table(), address);
        if (heard != RawValues.NEVER_READ) {
          raw.put(range.table(), address, heard);
        } else if (reading.quality() == Quality.REJECTED) {
          raw.put(range.table(), address, RawValues.READ_ERROR);
        }
      }
    }
  }

  private void review(Field field, Reading reading) {
    if (!reading.isGood()) {
      if (reading.quality() != Quality.UNAVAILABLE) {
        notes.add(reading.toString());
      }
    } else if (!field.formula().expr().value(raw.evaluation()).equals(reading.value())) {
      // A scale factor that two requests read may have changed between them.
      notes.add(field + " changed while it was read, so its value is wrong. Record again.");
    }
  }

  private Map<AddressRange, List<String>> input() {
    Map<AddressRange, List<String>> input = new TreeMap<>();
    for (List<AddressRange> runs : List.of(raw.known(), raw.refused())) {
      runs.forEach(
          run ->
              input.put(
                  run,
                  IntStream.range(run.start(), run.end())
                      .mapToObj(at -> spell(raw.get(run.table(), at), run.table().holdsBits()))
                      .toList()));
    }
    return input;
  }

  private static String spell(int value, boolean bit) {
    if (value == RawValues.READ_ERROR) {
      return bit ? "x" : "xxxx";
    }
    return bit ? String.valueOf(value) : "%04X".formatted(value);
  }

  private Map<String, Map<String, List<String>>> expected(Scenario scenario) {
    Map<String, Map<String, List<String>>> expected = new LinkedHashMap<>();
    for (Block block : schema.blocks()) {
      block.fields().stream()
          .filter(Recorder::isReadable)
          .forEach(
              field ->
                  expected
                      .computeIfAbsent(block.id(), id -> new LinkedHashMap<>())
                      .put(field.id(), scenario.actual(field)));
    }
    return expected;
  }

  private static boolean isReadable(Field field) {
    return field.point().access().readable();
  }
}
