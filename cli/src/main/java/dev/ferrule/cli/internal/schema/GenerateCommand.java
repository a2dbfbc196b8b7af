package dev.ferrule.cli.internal.schema;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.GenerateOptions;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.codegen.internal.schema.SchemaGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "generate",
    description = "Writes a Java class with an accessor for each field, and setters.",
    footer = {
      "",
      "Example:",
      "  ferrule schema generate meter.yaml --package com.acme --out src/main/java"
    })
final class GenerateCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description = "A schema's file, or builtin:NAME. The class is named after it.")
  private String file;

  @Mixin private GenerateOptions generation;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    GeneratedFiles files =
        generation.run(packageName -> SchemaGenerator.generate(file, packageName));
    Path folder = generation.sourceFolder();
    boolean changed = files.writeTo(folder) > 0;
    Rows rows = output.rows("file", "changed");
    files.sources().keySet().forEach(path -> rows.add(folder.resolve(path).toString(), changed));
    rows.flush();
    return ExitStatus.OK;
  }
}
