package dev.ferrule.cli.internal;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --format} option and the streams, mixed into every command that prints data. */
public final class Output {
  /** How data is printed. */
  public enum Format {
    TABLE,
    JSON,
    CSV
  }

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json or csv.")
  private Format format = Format.TABLE;

  public Format format() {
    return format;
  }

  /** Standard output: data, and nothing else. */
  public PrintWriter out() {
    return command.commandLine().getOut();
  }

  /** Standard error: everything that is not data. */
  public PrintWriter err() {
    return command.commandLine().getErr();
  }

  /** Whether a person is looking, so that colour and progress bars are welcome. */
  public boolean onTerminal() {
    return command.commandLine().getColorScheme().ansi() != Ansi.OFF && Ansi.AUTO.enabled();
  }

  /** Shows {@code status} while work lasts, if standard error is a terminal. */
  public Progress progress(Supplier<String> status) {
    return errorsOnTerminal() ? Progress.start(err(), status) : new Progress(err(), status);
  }

  /** Java tells only whether input and output both are; with {@code > FILE}, Linux knows better. */
  private boolean errorsOnTerminal() {
    if (!Main.ownsProcess(command) || "dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException | UnsupportedOperationException e) {
      return onTerminal();
    }
  }

  /** Prints a line to standard error at once. */
  public void note(String line) {
    err().println(line);
    err().flush();
  }

  /** Starts printing rows with these columns, which are also the JSON keys. */
  public Rows rows(String... columns) {
    List<String> names = List.of(columns);
    return switch (format) {
      case TABLE -> new TableRows(names, out(), onTerminal());
      case JSON -> new JsonRows(names, out());
      case CSV -> new CsvRows(names, out());
    };
  }
}
