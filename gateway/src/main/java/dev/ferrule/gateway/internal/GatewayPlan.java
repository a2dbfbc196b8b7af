package dev.ferrule.gateway.internal;

import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetConfig;
import dev.ferrule.fleet.internal.FleetPlan;
import dev.ferrule.fleet.internal.Sections;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.web.HttpConfig;
import dev.ferrule.history.internal.HistoryConfig;
import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A gateway's files, read and checked.
 *
 * @param outputs by name, which is {@code KEY} or {@code KEY/NAME}
 */
public record GatewayPlan(
    FleetPlan fleet,
    HistoryConfig history,
    Optional<HttpConfig> http,
    Map<String, OutputConfig> outputs) {

  /**
   * Checks the file with all that it names. It contacts nothing and locks nothing.
   *
   * @throws InvalidFileException with all of the mistakes
   */
  public static GatewayPlan check(SourceFile file, Settings settings) {
    Problems problems = new Problems();
    Sections sections = sections(file, settings, problems);
    FleetConfig fleet = FleetConfig.read(sections);
    GatewayPlan plan =
        new GatewayPlan(
            Fleet.check(fleet, problems),
            HistorySection.read(sections, settings.folder()),
            sections.one("http").map(http -> HttpConfig.read(http.node(), http.settings())),
            OutputSections.read(sections, fleet));
    problems.throwIfErrors();
    return plan;
  }

  /**
   * Reads only the keys that locate the history, so that the history commands need no schema and no
   * password.
   */
  public static HistoryConfig historyOf(SourceFile file, Settings settings) {
    Problems problems = new Problems();
    HistoryConfig history =
        HistorySection.read(sections(file, settings, problems), settings.folder());
    problems.throwIfErrors();
    return history;
  }

  private static Sections sections(SourceFile file, Settings settings, Problems problems) {
    List<String> keys =
        Stream.of(FleetConfig.KEYS, HistorySection.KEYS, List.of("http"), OutputSections.KEYS)
            .flatMap(List::stream)
            .toList();
    return Sections.read(file, settings, keys, problems);
  }
}
