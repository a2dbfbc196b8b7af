package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.codegen.internal.mspec.MspecGenerator;
import dev.ferrule.mspec.internal.check.Checker;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.text.SourceFile;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** MSpec source: what passes the checker must generate, and must decode or refuse any frame. */
final class SpecTarget implements Target {
  private static final String PACKAGE = "generated";
  private static final List<byte[]> FRAMES =
      Stream.of("", "00".repeat(40), "01".repeat(40), "ff".repeat(40), "0203" + "3132".repeat(19))
          .map(HexFormat.of()::parseHex)
          .toList();

  private final boolean compiles;

  private SpecTarget(boolean compiles) {
    this.compiles = compiles;
  }

  static Target interpreted() {
    return new SpecTarget(false);
  }

  /** Far slower, since it also compiles the Java and compares the two back ends. */
  static Target compiled() {
    return new SpecTarget(true);
  }

  @Override
  public List<byte[]> seeds() {
    return Language.pieces().stream().map(piece -> piece.getBytes(UTF_8)).toList();
  }

  @Override
  public boolean accepts(byte[] input) {
    return Checks.succeeds(
        () -> use(Checker.check(List.of(SourceFile.decode("fuzz.mspec", input)))));
  }

  private void use(Spec spec) {
    Interpreter interpreter = new Interpreter(spec, null);
    GeneratedFiles java = MspecGenerator.generate(spec, PACKAGE, null);
    ClassLoader classes = compiles ? new Javac(java) : null;
    for (String type : Language.roots(spec)) {
      List<Codec.Outcome> expected = outcomes(Codec.interpreted(interpreter, type, List.of()));
      // A type whose name Java cannot take has a class of another name.
      if (classes != null && java.sources().containsKey(PACKAGE + "/" + type + ".java")) {
        Codec generated = Codec.generated(classes, PACKAGE + "." + type, List.of());
        Checks.requireEqual("Generated " + type, expected, outcomes(generated));
      }
    }
  }

  private static List<Codec.Outcome> outcomes(Codec codec) {
    return FRAMES.stream().map(codec::outcome).toList();
  }
}
