package dev.ferrule.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** Where the library's own log goes in tests. */
public final class StandardError {
  private StandardError() {}

  /** What is written there while the action runs. */
  public static String during(Runnable action) {
    PrintStream usual = System.err;
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    System.setErr(new PrintStream(written, true, UTF_8));
    try {
      action.run();
    } finally {
      System.setErr(usual);
    }
    return written.toString(UTF_8);
  }
}
