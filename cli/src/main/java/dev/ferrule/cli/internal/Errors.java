package dev.ferrule.cli.internal;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ends a command into one message and an exit status. */
final class Errors {
  private Errors() {}

  static int report(Throwable failure, PrintWriter out, PrintWriter err) {
    out.flush();
    Throwable cause = Futures.cause(failure);
    if (cause instanceof InvalidFileException || cause.getCause() instanceof InvalidFileException) {
      // These start with their file and line, where editors look for them.
      err.println(cause.getMessage());
      return ExitStatus.USAGE;
    } else if (cause instanceof UsageException) {
      err.println("ferrule: " + cause.getMessage());
      return ExitStatus.USAGE;
    } else if (cause instanceof DeviceException device) {
      err.println("ferrule: " + Texts.printable(device.getMessage()));
      return ExitStatus.of(device);
    } else if (cause instanceof IOException || cause instanceof UncheckedIOException) {
      err.println(
          "ferrule: " + cause.getMessage() + ". Check the path, its permissions and free space.");
      return ExitStatus.USAGE;
    } else if (cause instanceof OutOfMemoryError) {
      err.println("ferrule: Java ran out of memory. Give it more, as in FERRULE_JAVA_OPTS=-Xmx1g.");
      return ExitStatus.FAILED;
    }
    err.println(
        "ferrule: internal error: " + cause + ". Please report it; FERRULE_DEBUG=1 shows more.");
    if (System.getenv("FERRULE_DEBUG") != null) {
      cause.printStackTrace(err);
    }
    return ExitStatus.FAILED;
  }

  static int reportUsage(ParameterException failure, PrintWriter err) {
    // The message quotes the arguments, of which one may be a URI.
    String message = String.valueOf(failure.getMessage());
    err.println("ferrule: " + message.replaceAll("(?i)([?&]password=)[^&]*", "$1***"));
    UnmatchedArgumentException.printSuggestions(failure, err);
    err.println("See '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.USAGE;
  }

  static Duration convertDuration(String text) {
    try {
      return Durations.parse(text);
    } catch (UsageException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }
}
