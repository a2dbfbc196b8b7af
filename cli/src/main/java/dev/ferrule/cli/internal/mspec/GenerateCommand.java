package dev.ferrule.cli.internal.mspec;

import static java.util.Objects.requireNonNull;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.codegen.internal.backend.Target;
import dev.ferrule.codegen.internal.c.CBackend;
import dev.ferrule.codegen.internal.lua.WiresharkBackend;
import dev.ferrule.codegen.internal.markdown.MarkdownBackend;
import dev.ferrule.codegen.internal.mspec.MspecGenerator;
import dev.ferrule.core.UsageException;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.model.Spec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
    name = "generate",
    description = "Writes Java, C, a Wireshark dissector or a Markdown document from a spec.",
    footer = {
      "",
      "Examples:",
      "  ferrule mspec generate sensor.mspec --package com.example --out gen",
      "  ferrule mspec generate sensor.mspec --language c --out gen"
    })
final class GenerateCommand implements Callable<Integer> {
  private enum Language {
    JAVA,
    C,
    WIRESHARK,
    MARKDOWN
  }

  private static final Map<String, Set<Language>> TAKEN_BY =
      new TreeMap<>(
          Map.of(
              "--package", Set.of(Language.JAVA),
              "--name", Set.of(Language.C, Language.WIRESHARK, Language.MARKDOWN),
              "--type", Set.of(Language.C, Language.WIRESHARK, Language.MARKDOWN),
              "--arg", Set.of(Language.C, Language.WIRESHARK),
              "--port", Set.of(Language.WIRESHARK),
              "--example", Set.of(Language.C)));

  @CommandLine.Spec private CommandSpec command;

  @Mixin private SpecOptions specs;

  @Option(
      names = "--language",
      paramLabel = "L",
      description = "java (the default), c, wireshark or markdown.")
  private Language language = Language.JAVA;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where to write. Java's package gets its folder below it.")
  private Path folder = Path.of("");

  @Option(names = "--package", paramLabel = "P", description = "The Java package.")
  private @Nullable String packageName;

  @Option(
      names = "--name",
      paramLabel = "N",
      description =
          "Of the files, and the prefix of C's names and Wireshark's fields; by default the spec's.")
  private @Nullable String name;

  @Option(
      names = "--type",
      paramLabel = "T",
      description = "The type of a frame. Types that it cannot hold are left out.")
  private @Nullable String type;

  @Option(
      names = "--arg",
      paramLabel = "NAME=VALUE",
      description =
          "A value for one of its parameters. For Wireshark a bit can be from-port or to-port.")
  private Map<String, String> arguments = new LinkedHashMap<>();

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "A TCP and UDP port that the dissector takes.")
  private List<Integer> ports = new ArrayList<>();

  @Option(
      names = "--example",
      description = "Adds a C program that parses and serializes lines of hex.")
  private boolean example;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    checkOptions();
    Spec spec = specs.load(output);
    GeneratedFiles files;
    try {
      files =
          switch (language) {
            case JAVA -> java(spec);
            case C -> new CBackend().generate(spec, target(spec));
            case WIRESHARK -> new WiresharkBackend().generate(spec, target(spec));
            case MARKDOWN -> new MarkdownBackend().generate(spec, target(spec));
          };
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
    int changed = files.writeTo(folder);
    Rows rows = output.rows("folder", "files", "changed");
    Path written =
        language == Language.JAVA
            ? folder.resolve(requireNonNull(packageName).replace('.', '/'))
            : folder;
    rows.add(written.toString(), files.sources().size(), changed);
    rows.flush();
    return ExitStatus.OK;
  }

  private void checkOptions() {
    TAKEN_BY.forEach(
        (option, languages) -> {
          if (!languages.contains(language)
              && command.commandLine().getParseResult().hasMatchedOption(option)) {
            output.note(
                "warning: "
                    + option
                    + " changes nothing for --language "
                    + language.name().toLowerCase(Locale.ROOT)
                    + ".");
          }
        });
    if (language == Language.JAVA && packageName == null) {
      throw new UsageException(
          "Java needs a package. Add --package P, or choose another --language.");
    }
    if (ports.stream().anyMatch(port -> port < 1 || port > 0xFFFF)) {
      throw new UsageException("--port takes a number from 1 to 65535.");
    }
    if (name != null && !name.matches("\\w[\\w.-]*")) {
      throw new UsageException(
          "--name takes ASCII letters, digits, _ and -. The folder goes in --out.");
    }
  }

  private GeneratedFiles java(Spec spec) {
    String functions = specs.functionsName();
    GeneratedFiles files = MspecGenerator.generate(spec, requireNonNull(packageName), functions);
    if (spec.callsFunctions() && functions == null) {
      output.note(
          "The spec uses STATIC_CALL, and each such call will fail. Name their class with --functions.");
    }
    return files;
  }

  private Target target(Spec spec) {
    return new Target(
        name == null ? defaultName() : name,
        type == null ? null : new Interpreter(spec, null).type(type),
        arguments,
        ports,
        example);
  }

  /** Wireshark refuses a second protocol of one name, and has its own for many a spec. */
  private String defaultName() {
    Path first =
        Path.of(specs.names().get(0).replaceFirst("^builtin:", "")).toAbsolutePath().normalize();
    String plain =
        String.valueOf(first.getFileName())
            .replaceFirst("\\.mspec$", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("\\W", "_")
            .replaceFirst("^(?![a-z])", "spec_");
    return language == Language.WIRESHARK ? plain + "_mspec" : plain;
  }
}
