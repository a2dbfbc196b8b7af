package dev.ferrule.cli.internal;

import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.core.UsageException;
import java.nio.file.Path;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The options of the commands that generate Java. */
public final class GenerateOptions {
  @Option(names = "--package", required = true, paramLabel = "P", description = "The Java package.")
  private String packageName = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The source folder, below which the package's is made.")
  private Path folder = Path.of("");

  /** Runs {@code generator} on the package's name. What it refuses is the user's mistake. */
  public GeneratedFiles run(Function<String, GeneratedFiles> generator) {
    try {
      return generator.apply(packageName);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  public Path sourceFolder() {
    return folder;
  }

  public Path packageFolder() {
    return folder.resolve(packageName.replace('.', '/'));
  }
}
