package dev.ferrule.cli.internal.mspec;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.suite.Suite;
import dev.ferrule.mspec.internal.suite.TestCase;
import dev.ferrule.wire.Warnings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "test",
    description =
        "Runs a PLC4X ParserSerializer suite: parses, compares every leaf, serializes, compares bytes.",
    footer = {
      "",
      "Example:",
      "  ferrule mspec test sensor.mspec --suite ParserSerializerTestsuite.xml"
    })
final class TestCommand implements Callable<Integer> {
  @Mixin private SpecOptions specs;

  @Option(names = "--suite", required = true, paramLabel = "FILE.xml", description = "The suite.")
  private Path suite = Path.of("");

  @Mixin private Output output;

  @Override
  public Integer call() {
    Interpreter interpreter = specs.interpreter(output, true);
    List<TestCase> cases = Suite.read(suite).cases();
    Rows failures = output.rows("case", "name", "error");
    int failed = 0;
    Warnings.Registration warnings =
        Warnings.listen(warning -> output.note("warning: reserved field " + warning));
    try (warnings) {
      for (int i = 0; i < cases.size(); i++) {
        Optional<String> failure = cases.get(i).run(interpreter);
        if (failure.isPresent()) {
          failed++;
          failures.add(i + 1, cases.get(i).name(), failure.get());
        }
      }
    }
    failures.flush();
    output.out().println((cases.size() - failed) + " passed, " + failed + " failed");
    return failed == 0 ? ExitStatus.OK : ExitStatus.FAILED;
  }
}
