package dev.ferrule.kafka;

import dev.ferrule.core.UsageException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What {@code ${NAME}} stands for among the devices, and keeping that out of messages. */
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
   * The worker's environment is not consulted: a config provider decides what may be seen of it.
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
