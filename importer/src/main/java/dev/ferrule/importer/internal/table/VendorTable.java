package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.Format;
import dev.ferrule.importer.internal.ImportFile;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.ImportOptions.LimitsAre;
import dev.ferrule.importer.internal.Register;
import dev.ferrule.importer.internal.RegisterList;
import dev.ferrule.importer.internal.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A table of registers with any headings, or none. */
public final class VendorTable implements Format {
  /**
   * If this many rows show that their limits are raw, or scaled, and none shows otherwise, that
   * holds for the whole table.
   */
  private static final int ENOUGH_ROWS = 3;

  @Override
  public boolean recognises(ImportFile source) {
    return true;
  }

  @Override
  public RegisterList read(ImportFile source, ImportOptions options, Report report) {
    RowClassifier classifier =
        new RowClassifier(source.sheets(), new ColumnOptions(options), report);
    classifier.requireTable(source.name());
    Conventions conventions = new Conventions(source, classifier, options, report);
    List<RowReader> rows = new ArrayList<>();
    classifier
        .entries()
        .forEach(
            entry ->
                report.attempt(
                    entry.location(), () -> rows.add(new RowReader(entry, conventions))));
    Optional<LimitsAre> usual = usualLimits(rows, options, report);
    List<Register> registers = new ArrayList<>();
    rows.forEach(
        row ->
            report.attempt(
                row.location(), () -> registers.add(row.toRegister(options.limits(), usual))));
    return new RegisterList(
        classifier.title().isEmpty() ? "Imported register table" : classifier.title(), registers);
  }

  private static Optional<LimitsAre> usualLimits(
      List<RowReader> rows, ImportOptions options, Report report) {
    if (options.limits() != null) {
      report.decided("Limits: " + ImportOptions.spell(options.limits()), "--limits says so");
      return Optional.empty();
    }
    List<LimitsAre> shown = rows.stream().flatMap(row -> row.evidenceOnLimits().stream()).toList();
    // Tables give the raw range of a type, such as 0 to 65535, beside real limits in the unit.
    if (shown.size() < ENOUGH_ROWS || shown.contains(LimitsAre.RAW)) {
      return Optional.empty();
    }
    report.decided(
        "Limits: scaled",
        shown.size() + " rows have limits that no raw number can be, and none has the opposite");
    return Optional.of(LimitsAre.SCALED);
  }
}
