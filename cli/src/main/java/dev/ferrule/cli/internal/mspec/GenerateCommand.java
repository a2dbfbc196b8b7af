package dev.ferrule.cli.internal.mspec;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.codegen.internal.mspec.MspecGenerator;
import dev.ferrule.core.UsageException;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.text.internal.Problems;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "generate",
    description = "Writes Java records that parse and serialize a spec's types.")
final class GenerateCommand implements Callable<Integer> {
  @Mixin private SpecOptions specs;

  @Option(names = "--package", required = true, paramLabel = "P", description = "The Java package.")
  private String packageName = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The source folder, below which the package's is made.")
  private Path folder = Path.of("");

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Spec spec = specs.load();
    if (!spec.warnings().isEmpty()) {
      output.note(Problems.describe(spec.warnings()));
    }
    String functions = specs.functionsName();
    GeneratedFiles files;
    try {
      files = MspecGenerator.generate(spec, packageName, functions);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
    int changed = files.writeTo(folder);
    if (spec.callsFunctions() && functions == null) {
      output.note(
          "The spec uses STATIC_CALL, and each such call will fail. Name their class with --functions.");
    }
    Rows rows = output.rows("folder", "files", "changed");
    rows.add(
        folder.resolve(packageName.replace('.', '/')).toString(), files.sources().size(), changed);
    rows.flush();
    return ExitStatus.OK;
  }
}
