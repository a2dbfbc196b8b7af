package dev.ferrule.cli.internal.mspec;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.Problem;
import dev.ferrule.text.internal.Problems;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Reports every mistake in a spec, by line and column.",
    footer = {"", "Example:", "  ferrule mspec check sensor.mspec"})
final class CheckCommand implements Callable<Integer> {
  private static final int MAX_PROBLEMS = 10_000;

  @Mixin private SpecOptions specs;

  @Option(
      names = "--all",
      description =
          "Every error and warning, not just the first 20. In JSON or CSV, warnings too are rows.")
  private boolean all;

  @Mixin private Output output;

  @Override
  public Integer call() {
    boolean asRows = output.format() != Output.Format.TABLE;
    Problems problems = all || asRows ? new Problems(MAX_PROBLEMS) : new Problems();
    Spec spec;
    try {
      spec = specs.check(problems);
      // A class of functions that cannot be loaded is a mistake too.
      var unused = specs.functionsClass();
    } catch (InvalidFileException e) {
      List<Problem> found =
          Stream.concat(e.problems().stream(), all ? problems.warnings().stream() : Stream.empty())
              .distinct()
              .toList();
      if (asRows) {
        printRows(found, e.problems().isEmpty() ? e.getMessage() : null);
      }
      if (e.problems().isEmpty()) {
        throw e;
      }
      printText(found);
      return ExitStatus.USAGE;
    }
    printText(spec.warnings());
    if (all && asRows && !spec.warnings().isEmpty()) {
      printRows(spec.warnings(), null);
    }
    long cases = spec.types().values().stream().filter(type -> type.parent() != null).count();
    Rows rows = output.rows("spec", "types", "cases", "enums", "warnings");
    rows.add(
        String.join(" ", specs.names()),
        spec.types().size() - cases,
        cases,
        spec.enums().size(),
        spec.warnings().size());
    rows.flush();
    return ExitStatus.OK;
  }

  private void printText(List<Problem> problems) {
    if (all) {
      problems.forEach(problem -> output.note(problem.toString()));
    } else if (!problems.isEmpty()) {
      output.note(
          Problems.describe(problems)
              .replaceFirst("(\\n\\.\\.\\. and \\d+ more)$", "$1; --all shows them"));
    }
    if (problems.size() >= MAX_PROBLEMS) {
      output.note("Checking stopped at " + MAX_PROBLEMS + " problems. Mend these first.");
    }
  }

  /** A fault of a file as a whole has no place. */
  private void printRows(List<Problem> problems, @Nullable String placeless) {
    Rows rows = output.rows("severity", "file", "line", "column", "message");
    if (placeless != null) {
      rows.add("error", null, null, null, placeless);
    }
    for (Problem problem : problems) {
      Location at = problem.location();
      rows.add(
          problem.severity().name().toLowerCase(Locale.ROOT),
          at.file().name(),
          at.line(),
          at.column(),
          problem.message());
    }
    rows.flush();
  }
}
