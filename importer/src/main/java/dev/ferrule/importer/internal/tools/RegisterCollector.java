package dev.ferrule.importer.internal.tools;

import dev.ferrule.importer.internal.Importer;
import dev.ferrule.importer.internal.Register;
import dev.ferrule.importer.internal.RegisterList;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.text.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Collects the registers of another program's file, which may be those of several devices. */
final class RegisterCollector {
  private final String program;
  private final Report report;
  private final List<Register.Builder> registers = new ArrayList<>();
  private final List<String> devices = new ArrayList<>();
  private final List<Location> locations = new ArrayList<>();

  RegisterCollector(String program, Report report) {
    this.program = program;
    this.report = report;
    report.decided("The file is read as " + program + "'s", "it has that program's form");
  }

  /** Adds what {@code reader} makes of one entry, or reports it as skipped if that throws. */
  void add(Location location, String device, Supplier<List<Register.Builder>> reader) {
    report.attempt(
        location,
        () -> {
          for (Register.Builder register : reader.get()) {
            if (registers.size() == Schema.MAX_FIELDS) {
              throw Importer.tooMany(location);
            }
            registers.add(register);
            devices.add(device);
            locations.add(location);
          }
        });
  }

  void addOne(Location location, String device, Supplier<Register.Builder> reader) {
    add(location, device, () -> List.of(reader.get()));
  }

  RegisterList finish() {
    List<String> distinct = devices.stream().distinct().toList();
    List<Register> built = new ArrayList<>();
    for (int i = 0; i < registers.size(); i++) {
      Register.Builder register = registers.get(i);
      if (distinct.size() > 1) {
        // A schema is read from one unit, so all blocks but one would be another device's.
        register
            .block("Device " + devices.get(i))
            .doubt(
                "The file has several devices, and a schema is of one. Keep one block, or make a schema of each.");
      }
      report.attempt(locations.get(i), () -> built.add(register.build()));
    }
    return new RegisterList("Imported from " + program, built);
  }
}
