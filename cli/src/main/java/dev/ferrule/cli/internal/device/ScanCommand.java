package dev.ferrule.cli.internal.device;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Progress;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Scan;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ferrule scan}. */
@Command(
    description = "Finds the unit ids that answer on one Modbus link. It only reads.",
    footer = {
      "",
      "Example:",
      "  ferrule scan 'modbus+rtu:///dev/ttyUSB0?baud=9600&timeout=200ms' --units 1-32"
    })
public final class ScanCommand extends DeviceCommand {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,3})(?:(?:-|\\.\\.)(\\d{1,3}))?");

  @Option(
      names = "--units",
      paramLabel = "RANGE",
      split = ",",
      description = "Which to try, as in 1-10,126. Default: 1-247.")
  private List<String> ranges = List.of();

  @Override
  public Integer call() {
    List<Integer> named = ranges.stream().flatMap(ScanCommand::expand).distinct().toList();
    try (Scan scan = Drivers.scan(setup())) {
      List<Integer> units = named.isEmpty() ? scan.usualAddresses() : named;
      Rows rows = output.rows("unit", "identity");
      int found = 0;
      for (int i = 0; i < units.size(); i++) {
        int unit = units.get(i);
        showProgress(Progress.bar(i, units.size()) + " unit " + unit + ", " + found + " found");
        Optional<Map<String, Value>> identity;
        try {
          identity = scan.probe(unit);
        } finally {
          showProgress("");
        }
        if (identity.isPresent()) {
          found++;
          rows.add(unit, describe(identity.get()));
          rows.flush();
        }
      }
      if (found == 0) {
        throw new DeviceException(
            Quality.UNREACHABLE,
            "No unit answered. Check the wiring, the baud rate and parity, or give a longer timeout.");
      }
      return ExitStatus.OK;
    }
  }

  private @Nullable Object describe(Map<String, Value> identity) {
    if (identity.isEmpty()) {
      return null;
    }
    return output.format() == Output.Format.JSON
        ? identity
        : identity.values().stream().map(Value::toString).collect(Collectors.joining(", "));
  }

  private void showProgress(String bar) {
    if (output.onTerminal()) {
      output.err().print("\r\033[K" + bar);
      output.err().flush();
    }
  }

  private static Stream<Integer> expand(String range) {
    Matcher matcher = RANGE.matcher(range.strip());
    if (matcher.matches()) {
      int first = Integer.parseInt(matcher.group(1));
      int last = matcher.group(2) == null ? first : Integer.parseInt(matcher.group(2));
      if (first <= last && last <= 255) {
        return IntStream.rangeClosed(first, last).boxed();
      }
    }
    throw new UsageException(
        Texts.quote(range) + " is no range of units. Give numbers up to 255, as in 1-10,126.");
  }
}
