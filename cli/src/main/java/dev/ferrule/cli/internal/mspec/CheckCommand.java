package dev.ferrule.cli.internal.mspec;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.text.internal.Problems;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "check", description = "Reports every mistake in a spec, by line and column.")
final class CheckCommand implements Callable<Integer> {
  @Mixin private SpecOptions specs;
  @Mixin private Output output;

  @Override
  public Integer call() {
    Spec spec = specs.interpreter().spec();
    if (!spec.warnings().isEmpty()) {
      output.note(Problems.describe(spec.warnings()));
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
}
