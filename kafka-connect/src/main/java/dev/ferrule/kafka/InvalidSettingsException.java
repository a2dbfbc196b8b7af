package dev.ferrule.kafka;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.apache.kafka.connect.errors.ConnectException;

/** The mistakes in a connector's settings. It has no cause, since one might quote a secret. */
final class InvalidSettingsException extends ConnectException {
  /** What is wrong with one setting. */
  record Mistake(String key, String message) {}

  private final List<Mistake> mistakes;

  InvalidSettingsException(List<Mistake> mistakes) {
    super(mistakes.stream().map(each -> each.key + ": " + each.message).collect(joining("\n")));
    this.mistakes = List.copyOf(mistakes);
  }

  List<Mistake> mistakes() {
    return mistakes;
  }
}
