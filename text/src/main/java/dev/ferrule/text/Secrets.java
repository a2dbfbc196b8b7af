package dev.ferrule.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps passwords and tokens out of the excerpts that errors show, which end up in logs. */
final class Secrets {
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)[?&]password=([^&]+)"
              + "|://[^/@:\\s]{0,256}+:([^@\\s]{1,256}+)@"
              + "|\\b(?:passwords?|token)[\"']?:[ \\t]*+(\"[^\"]*+\"|'[^']*+'|.+)");

  private Secrets() {}

  /** The line with a star for each secret character, so that its columns stay where they are. */
  static String masked(String line) {
    StringBuilder shown = new StringBuilder(line);
    for (Matcher found = SECRET.matcher(line); found.find(); ) {
      for (int group = 1; group <= found.groupCount(); group++) {
        for (int at = found.start(group); at < found.end(group); at++) {
          shown.setCharAt(at, '*');
        }
      }
    }
    return shown.toString();
  }
}
