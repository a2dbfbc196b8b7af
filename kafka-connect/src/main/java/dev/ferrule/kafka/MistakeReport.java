package dev.ferrule.kafka;

import dev.ferrule.kafka.InvalidSettingsException.Mistake;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.Problem;
import dev.ferrule.text.internal.Texts;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Reports each mistake under the setting that it is in. It quotes no lines, since they may hold
 * secrets.
 */
final class MistakeReport {
  private static final int MAX_SHOWN = 20;

  private final ConnectorSettings settings;
  private final String inlinePrefix;

  MistakeReport(ConnectorSettings settings, Path inlineFolder) {
    this.settings = settings;
    this.inlinePrefix = inlineFolder + File.separator;
  }

  List<Mistake> of(InvalidFileException failure) {
    List<Problem> problems = failure.problems();
    if (problems.isEmpty()) {
      return List.of(
          new Mistake(settings.devicesKey(), tidy(String.valueOf(failure.getMessage()))));
    }
    List<Mistake> mistakes =
        new ArrayList<>(problems.stream().limit(MAX_SHOWN).map(this::mistake).toList());
    if (problems.size() > MAX_SHOWN) {
      mistakes.add(
          new Mistake(settings.devicesKey(), "... and " + (problems.size() - MAX_SHOWN) + " more"));
    }
    return mistakes;
  }

  private Mistake mistake(Problem problem) {
    Location location = problem.location();
    String key = location.file().name().replace(inlinePrefix, ConnectorSettings.FILE_PREFIX);
    String place = location.toString().replace(inlinePrefix, ConnectorSettings.FILE_PREFIX);
    return new Mistake(
        location.file().name().startsWith(inlinePrefix) ? key : settings.devicesKey(),
        place + ": " + tidy(problem.message()));
  }

  /**
   * Names inline files by their settings, since their temporary folder would mean nothing to the
   * reader, and hides secrets.
   */
  private String tidy(String message) {
    String told = message;
    int missing = message.indexOf(": no such file");
    if (message.startsWith(inlinePrefix) && missing >= 0) {
      told =
          "There is no setting '%s'. Add it, or name an absolute path."
              .formatted(message.substring(0, missing));
    }
    return Texts.printable(
        settings.secrets().hideIn(told.replace(inlinePrefix, ConnectorSettings.FILE_PREFIX)));
  }
}
