package dev.ferrule.core.internal.io;

import dev.ferrule.text.internal.Texts;
import java.util.Objects;

/** Words for what sockets and TLS throw. */
public final class Failures {
  private Failures() {}

  public static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    return Texts.clip(message.replaceFirst("\\.$", ""), 160);
  }
}
