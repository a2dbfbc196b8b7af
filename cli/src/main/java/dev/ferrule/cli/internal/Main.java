package dev.ferrule.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.internal.io.QuickExit;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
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

  private final boolean ownsProcess;

  private Main(InputStream input, boolean ownsProcess) {
    this.input = input;
    this.ownsProcess = ownsProcess;
  }

  public static void main(String[] args) {
    // Neither is used, and both take time to set up.
    System.setProperty("io.netty.jfr.enabled", "false");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    int status = 1;
    try {
      status =
          new Main(System.in, true)
              .run(args, writer(FileDescriptor.out), writer(FileDescriptor.err));
    } catch (Error e) {
      // After an Error, end the process. Otherwise a gateway would live on in its other threads,
      // and keep its lock.
      Thread.currentThread().getThreadGroup().uncaughtException(Thread.currentThread(), e);
    }
    QuickExit.exit(status);
  }

  /** Runs one command line on the given streams, and returns its exit status. */
  public static int run(String[] args, InputStream in, PrintWriter out, PrintWriter err) {
    return new Main(in, false).run(args, out, err);
  }

  private int run(String[] args, PrintWriter out, PrintWriter err) {
    try {
      return commandLine(args)
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setUnmatchedOptionsArePositionalParams(
              Stream.of(args).anyMatch(Main::isNegativeExpression))
          .setCaseInsensitiveEnumValuesAllowed(true)
          .registerConverter(Duration.class, Errors::convertDuration)
          .setParameterExceptionHandler((e, ignored) -> Errors.reportUsage(e, err))
          .setExecutionExceptionHandler((e, command, parsed) -> Errors.report(e, out, err))
          .execute(args);
    } catch (OutOfMemoryError e) {
      return Errors.report(e, out, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * Whether an argument is an expression such as {@code -1*int16(hr:0)}. No option starts with a
   * digit.
   */
  private static boolean isNegativeExpression(String argument) {
    return argument.length() > 1
        && argument.charAt(0) == '-'
        && Character.isDigit(argument.charAt(1))
        && argument.contains("(");
  }

  /** Every command and option, for describing rather than running them. */
  static CommandLine everyCommand() {
    return new Main(System.in, false).commandLine(new String[0]);
  }

  private CommandLine commandLine(String[] args) {
    CommandLine commandLine = new CommandLine(this);
    Commands.neededFor(args).forEach(commandLine::addSubcommand);
    return commandLine;
  }

  /** The standard input of the run that {@code command} is part of. */
  public static InputStream input(CommandSpec command) {
    return ((Main) command.root().userObject()).input;
  }

  /** Whether the run is the whole process, and so is the one to handle its signals. */
  static boolean ownsProcess(CommandSpec command) {
    return ((Main) command.root().userObject()).ownsProcess;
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
