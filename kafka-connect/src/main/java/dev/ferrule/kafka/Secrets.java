package dev.ferrule.kafka;

import dev.ferrule.core.UsageException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The values of {@code ${NAME}} in the device list, which it also hides in messages. */
final class Secrets {
  private static final Pattern PASSWORD_OPTION = Pattern.compile("(?i)(password=)[^&\\s][^&]*");

  private final Map<String, String> byName;
  private final List<String> longestFirst;

  Secrets(Map<String, String> byName) {
    this.byName = byName;
    this.longestFirst =
        byName.values().stream()
            .filter(secret -> !secret.isBlank())
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
  }

  /**
   * Looks only in the settings. The worker's environment is open to a connector only through a
   * config provider.
   */
  String get(String name) {
    String secret = byName.get(name);
    if (secret == null) {
      throw new UsageException(
          "There is no setting '%s%s'. Add it, or write $${...} for the text itself."
              .formatted(ConnectorSettings.SECRET_PREFIX, name));
    }
    return secret;
  }

  String hideIn(String message) {
    String hidden = message;
    for (String secret : longestFirst) {
      hidden = hidden.replace(secret, "***");
    }
    return PASSWORD_OPTION.matcher(hidden).replaceAll("$1***");
  }
}
