package dev.ferrule.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Run by the build: writes the completion scripts for Bash, Zsh and fish into the folder named. */
final class Completion {
  private Completion() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    CommandLine ferrule = Main.everyCommand();
    Files.writeString(folder.resolve("ferrule.bash"), AutoComplete.bash("ferrule", ferrule));
    Files.writeString(folder.resolve("_ferrule"), zsh(ferrule));
    Files.writeString(folder.resolve("ferrule.fish"), fish(ferrule));
  }

  /** A function for each command. One with subcommands hands the rest of the line to theirs. */
  private static String zsh(CommandLine ferrule) {
    StringBuilder script = new StringBuilder("#compdef ferrule\n");
    walk(
        ferrule,
        List.of("ferrule"),
        (command, path) -> {
          String function = "_" + String.join("_", path);
          script.append("\n").append(function).append("() {\n");
          if (command.getSubcommands().isEmpty()) {
            script.append("  _arguments");
            options(command).forEach(option -> script.append(zsh(option)));
            script.append(" \\\n    '*:argument:_files'\n}\n");
          } else {
            script.append("  local -a commands=(\n");
            command
                .getSubcommands()
                .forEach(
                    (name, inner) ->
                        script.append("    " + quoted(name + ":" + summary(inner)) + "\n"));
            script.append(
                """
                  )
                  (( CURRENT == 2 )) && { _describe command commands; return }
                  shift words
                  (( CURRENT-- ))
                  (( $+functions[%1$s_$words[1]] )) && %1$s_$words[1]
                }
                """
                    .formatted(function));
          }
        });
    return script.append("\n_ferrule \"$@\"\n").toString();
  }

  private static String zsh(OptionSpec option) {
    String help = summary(option.description()).replaceAll("[\\[\\]\\\\]", "\\\\$0");
    String choices = choices(option).isEmpty() ? "_files" : "(" + choices(option) + ")";
    String spec = takesValue(option) ? "=[" + help + "]:value:" + choices : "[" + help + "]";
    return " \\\n    " + quoted((option.isMultiValue() ? "*" : "") + option.longestName() + spec);
  }

  private static String fish(CommandLine ferrule) {
    StringBuilder script =
        new StringBuilder(
            """
            # Whether the words before the cursor are these; and whether they begin with these.
            function __ferrule_at
                set -l words (commandline -opc)
                test "$words[2..]" = "$argv"
            end

            function __ferrule_in
                set -l words (commandline -opc)
                string match -q -- "$argv *" "$words[2..] "
            end

            """);
    walk(
        ferrule,
        List.of(),
        (command, path) -> {
          String words = String.join(" ", path);
          command
              .getSubcommands()
              .forEach(
                  (name, inner) ->
                      script.append(
                          "complete -c ferrule -f -n '__ferrule_at %s' -a %s -d %s\n"
                              .formatted(words, name, quoted(summary(inner)))));
          String condition = command.getSubcommands().isEmpty() ? "__ferrule_in" : "__ferrule_at";
          for (OptionSpec option : options(command)) {
            String value =
                !takesValue(option)
                    ? ""
                    : choices(option).isEmpty() ? " -r" : " -x -a " + quoted(choices(option));
            script.append(
                "complete -c ferrule -n '%s %s' -l %s%s -d %s\n"
                    .formatted(
                        condition,
                        words,
                        option.longestName().substring(2),
                        value,
                        quoted(summary(option.description()))));
          }
        });
    return script.toString();
  }

  private static void walk(
      CommandLine command, List<String> path, BiConsumer<CommandLine, List<String>> visit) {
    visit.accept(command, path);
    command
        .getSubcommands()
        .forEach(
            (name, inner) -> {
              List<String> longer = new ArrayList<>(path);
              longer.add(name);
              walk(inner, longer, visit);
            });
  }

  private static List<OptionSpec> options(CommandLine command) {
    return command.getCommandSpec().options().stream().filter(option -> !option.hidden()).toList();
  }

  private static boolean takesValue(OptionSpec option) {
    return option.arity().max() > 0;
  }

  /** The words that an option takes, with spaces between; empty if it takes anything. */
  private static String choices(OptionSpec option) {
    if (option.type().isEnum()) {
      return List.of(option.type().getEnumConstants()).stream()
          .map(constant -> constant.toString().toLowerCase(Locale.ROOT))
          .collect(Collectors.joining(" "));
    }
    String label = option.paramLabel();
    return label.matches("[a-z0-9-]+(\\|[a-z0-9-]+)+") ? label.replace('|', ' ') : "";
  }

  private static String summary(CommandLine command) {
    return summary(command.getCommandSpec().usageMessage().description());
  }

  private static String summary(String[] description) {
    return String.join(" ", description).replaceFirst("\\.( .*)?$", "");
  }

  /** Zsh and fish read this quoting in the same way. */
  private static String quoted(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }
}
