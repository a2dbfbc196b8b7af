package dev.ferrule.cli.internal.mspec;

import dev.ferrule.mspec.internal.check.Checker;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.syntax.SpecFiles;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The spec and its functions, which every command takes. */
final class SpecOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "SPEC",
      description =
          "A file, a folder of one protocol's files, or builtin:modbus, builtin:s7 or builtin:df1.")
  private List<String> specs = List.of();

  @Option(
      names = "--functions",
      paramLabel = "FILE|CLASS",
      description = "The targets of STATIC_CALL: a .java file, or a class on --classpath.")
  private @Nullable String functions;

  @Option(
      names = "--classpath",
      paramLabel = "PATH",
      description = "Where to find the class of --functions, and what it needs.")
  private String classpath = "";

  List<String> names() {
    return specs;
  }

  Spec load() {
    return Checker.check(SpecFiles.read(specs));
  }

  Interpreter interpreter() {
    return new Interpreter(load(), functionsClass());
  }

  @Nullable Class<?> functionsClass() {
    return functions == null ? null : FunctionLoader.load(functions, classpath);
  }

  /** Generated code looks its class up by name, so one that is only named need not exist yet. */
  @Nullable String functionsName() {
    return functions != null && FunctionLoader.isSource(functions)
        ? FunctionLoader.load(functions, classpath).getName()
        : functions;
  }
}
