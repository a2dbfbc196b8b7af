package dev.ferrule.schema.internal.importer;

import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the user is told: decisions, open questions, and each row that is not simply imported. */
final class Report {
  private record Line(Location location, String text) {}

  private final List<String> decisions = new ArrayList<>();
  private final List<String> reasons = new ArrayList<>();
  private final List<String> questions = new ArrayList<>();
  private final Map<String, List<Line>> bySheet = new LinkedHashMap<>();
  private int skipped;

  void decided(String decision, String reason) {
    decisions.add(decision + ".");
    reasons.add(decision + ", because " + reason + ".");
  }

  void ask(String question) {
    questions.add(question);
  }

  void note(Location location, String message) {
    add(location, "note: " + message);
  }

  void doubt(Location location, String message) {
    add(location, "warning: " + message);
  }

  void skip(Location location, String reason) {
    skipped++;
    add(location, "skipped: " + reason);
  }

  List<String> decisions() {
    return List.copyOf(decisions);
  }

  List<String> questions() {
    return List.copyOf(questions);
  }

  int skipped() {
    return skipped;
  }

  /** The decisions with their reasons, then the rows in order. */
  List<String> lines() {
    Stream<String> rows =
        bySheet.values().stream()
            .flatMap(
                lines ->
                    lines.stream()
                        .sorted(Comparator.comparingInt(line -> line.location().offset())))
            .map(line -> line.location() + ": " + line.text());
    return Stream.concat(reasons.stream(), rows).map(Texts::printable).toList();
  }

  private void add(Location location, String text) {
    bySheet
        .computeIfAbsent(location.file().name(), sheet -> new ArrayList<>())
        .add(new Line(location, text));
  }
}
