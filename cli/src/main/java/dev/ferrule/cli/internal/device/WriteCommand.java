package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.FerruleException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ferrule write}. */
@Command(
    description = "Writes points, in their units. If any value is invalid, nothing is sent.",
    footer = {
      "",
      "Example:",
      "  ferrule write 'modbus://pump.local?schema=pump.yaml' 'water/Target=48.5' --verify"
    })
public final class WriteCommand extends DeviceCommand {
  private static final int MAX_ERRORS_SHOWN = 20;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "POINT=VALUE",
      description = "A list is 1,2,3 or JSON; a matrix or struct is JSON.")
  private List<String> assignments;

  @Option(names = "--verify", description = "Read each value back.")
  private boolean verify;

  @Option(
      names = "--settle",
      paramLabel = "TIME",
      description = "How long --verify waits for the new value. Default: 3s.")
  private Duration settle = Duration.ofSeconds(3);

  @Option(names = "--if-changed", description = "Leave a point alone if it has the value already.")
  private boolean ifChanged;

  @Option(names = "--dry-run", description = "Show the bytes, and send no write.")
  private boolean dryRun;

  @Override
  public Integer call() {
    try (Device device = open()) {
      List<WriteResult> results = write(device);
      print(results);
      results.stream()
          .filter(
              result ->
                  verify
                      && result.outcome() == Outcome.WRITTEN
                      && !result.point().access().readable())
          .forEach(
              result ->
                  output.note(
                      Texts.quote(result.point().name())
                          + " cannot be read, so it was not verified."));
      List<FerruleException> errors =
          results.stream().flatMap(result -> result.error().stream()).toList();
      if (errors.isEmpty()) {
        return ExitStatus.OK;
      }
      List<FerruleException> mistakes =
          errors.stream().filter(UsageException.class::isInstance).toList();
      List<FerruleException> causes = mistakes.isEmpty() ? errors.subList(0, 1) : mistakes;
      causes.stream()
          .limit(MAX_ERRORS_SHOWN)
          .forEach(
              cause ->
                  output.note("ferrule: " + Texts.printable(String.valueOf(cause.getMessage()))));
      if (results.stream().anyMatch(result -> result.outcome() == Outcome.WRITTEN)) {
        return ExitStatus.FAILED;
      }
      return causes.get(0) instanceof DeviceException failure
          ? ExitStatus.of(failure)
          : ExitStatus.USAGE;
    }
  }

  private List<WriteResult> write(Device device) {
    List<Write> writes;
    try {
      writes = assignments.stream().map(assignment -> parse(device, assignment)).toList();
    } catch (DeviceException noNames) {
      return assignments.stream().map(assignment -> notSent(assignment, noNames)).toList();
    }
    return device.write(writes, options());
  }

  /** For a device that could not be asked for its points, so that no name or type is known. */
  private static WriteResult notSent(String assignment, DeviceException reason) {
    String[] sides = assignment.split("=", 2);
    return new WriteResult(
        new Point(sides[0], Type.ANY, Access.WRITE),
        Value.of(sides.length > 1 ? sides[1] : ""),
        Outcome.NOT_SENT,
        Optional.of(reason),
        List.of());
  }

  private WriteOptions options() {
    WriteOptions options =
        verify ? WriteOptions.DEFAULT.verifiedWithin(settle) : WriteOptions.DEFAULT;
    options = ifChanged ? options.onlyIfChanged() : options;
    return dryRun ? options.dryRun() : options;
  }

  /** Splits at the first {@code =} whose left side is a point, since names may hold one too. */
  private static Write parse(Device device, String assignment) {
    UsageException firstRefusal = null;
    for (int at = assignment.indexOf('='); at >= 0; at = assignment.indexOf('=', at + 1)) {
      Point point;
      try {
        point = device.point(assignment.substring(0, at));
      } catch (UsageException e) {
        firstRefusal = firstRefusal == null ? e : firstRefusal;
        continue;
      }
      return new Write(point, typed(point, assignment.substring(at + 1)));
    }
    throw firstRefusal != null
        ? firstRefusal
        : new UsageException(Texts.quote(assignment) + " has no value. Write it as POINT=VALUE.");
  }

  /**
   * A value that does not fit the point's type stays text, so that the write reports it together
   * with the other points' outcomes.
   */
  private static Value typed(Point point, String text) {
    try {
      return Value.parse(point.type(), text);
    } catch (UsageException e) {
      if (point.type() instanceof Type.Any) {
        throw e;
      }
      return Value.of(text);
    }
  }

  private void print(List<WriteResult> results) {
    Rows rows = output.rows("point", "value", "outcome", "bytes", "error");
    boolean table = output.format() == Output.Format.TABLE;
    for (WriteResult result : results) {
      Stream<String> requests =
          result.requests().stream()
              .map(bytes -> table ? Hex.spaced(bytes.value()) : bytes.toString());
      rows.add(
          result.point().name(),
          result.value(),
          result.outcome().toString(),
          result.requests().isEmpty() ? null : requests.collect(Collectors.joining(", ")),
          table ? null : result.error().map(Throwable::getMessage).orElse(null));
    }
    rows.flush();
  }
}
