package dev.ferrule.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ScopeType;

/** The {@code ferrule} command. */
@Command(
    name = "ferrule",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    synopsisSubcommandLabel = "COMMAND",
    description = "Reads, writes and watches named, typed values on industrial devices.",
    footer = {"", "Example:", "  ferrule read 'modbus://meter.local?schema=meter.yaml' 'grid/*'"})
public final class Main {
  private final InputStream input;

  private Main(InputStream input) {
    this.input = input;
  }

  public static void main(String[] args) {
    System.exit(run(args, System.in, writer(FileDescriptor.out), writer(FileDescriptor.err)));
  }

  /** Runs one command line on the given streams, and returns its exit status. */
  public static int run(String[] args, InputStream in, PrintWriter out, PrintWriter err) {
    CommandLine commandLine = new CommandLine(new Main(in));
    Commands.neededFor(args).forEach(commandLine::addSubcommand);
    try {
      return commandLine
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .registerConverter(Duration.class, Errors::convertDuration)
          .setParameterExceptionHandler((e, ignored) -> Errors.reportUsage(e, err))
          .setExecutionExceptionHandler((e, command, parsed) -> Errors.report(e, out, err))
          .execute(args);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The standard input of the run that {@code command} is part of. */
  public static InputStream input(CommandSpec command) {
    return ((Main) command.root().userObject()).input;
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8)));
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"ferrule " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
