package dev.ferrule.cli.internal;

import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page of the manual, whose examples tests run. */
public record ManualPage(String text) {
  /** The paragraph before a block, its language, and its content. */
  private static final Pattern BLOCK = Pattern.compile("(?s)(.*?)```(\\w*)\n(.*?)```");

  private static final Pattern FILE_NAME =
      Pattern.compile("(?s).*[Ss]ave this[\\w\\s]*as\\s`([^`]+)`[^\n]*\\s*");

  public static ManualPage of(String path) throws IOException {
    return new ManualPage(Files.readString(Folders.repository(path)));
  }

  public ManualPage withPort(int usual, int free) {
    return new ManualPage(text.replaceAll("\\b" + usual + "\\b", String.valueOf(free)));
  }

  public String block(String language, int index) {
    return BLOCK
        .matcher(text)
        .results()
        .filter(block -> block.group(2).equals(language))
        .toList()
        .get(index)
        .group(3)
        .strip();
  }

  /**
   * Does what a reader would: saves the files, types the commands, and compares what they print.
   * Returns how many commands there were.
   */
  public int follow(Path folder) throws IOException {
    int commands = 0;
    try (Terminal terminal = new Terminal(folder)) {
      for (MatchResult block : BLOCK.matcher(text).results().toList()) {
        Matcher name = FILE_NAME.matcher(block.group(1));
        if (name.matches()) {
          Files.writeString(folder.resolve(name.group(1)), block.group(3));
        } else if (block.group(2).equals("console")) {
          for (String step : block.group(3).substring(2).split("(?m)^\\$ ", -1)) {
            List<String> lines = step.lines().toList();
            terminal.type(lines.get(0), lines.subList(1, lines.size()));
            commands++;
          }
        }
      }
    }
    return commands;
  }
}
