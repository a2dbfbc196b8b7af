package dev.ferrule.benchmarks;

import dev.ferrule.codegen.internal.backend.Target;
import dev.ferrule.codegen.internal.c.CBackend;
import dev.ferrule.mspec.internal.check.Checker;
import dev.ferrule.mspec.internal.syntax.SpecFiles;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The frames of {@link Codecs} in generated C, beside the C twin of {@link ByHand}. */
final class CodecsInC {
  private CodecsInC() {}

  static void compare(Report report) throws IOException {
    Path folder = Folders.repository("benchmarks/target/c");
    for (String name : List.of("modbus", "s7")) {
      Path spec = Folders.repository("drivers/" + name + "/src/main/mspec");
      new CBackend()
          .generate(
              Checker.check(SpecFiles.read(List.of(spec.toString()))),
              new Target(name, null, Map.of(), List.of(), false))
          .writeTo(folder);
    }
    Path sources = Folders.repository("benchmarks/src/main/c");
    Peer.run(
        "gcc",
        "-O2",
        "-I" + folder,
        "-o",
        folder + "/codecs",
        sources + "/codecs.c",
        sources + "/by_hand.c",
        folder + "/modbus.c",
        folder + "/s7.c");
    for (String line : Peer.run(folder + "/codecs").lines().toList()) {
      String[] cells = line.split(" ", -1);
      double generated = Double.parseDouble(cells[1]);
      double byHand = Double.parseDouble(cells[2]);
      double bare = Double.parseDouble(cells[3]);
      report.figure(cells[0] + " in C", generated, "ns; by hand " + byHand + ", bare " + bare);
      report.ratio(cells[0] + ".parse.c/hand", byHand / generated);
      report.ratio(cells[0] + ".parse.c/bare", bare / generated);
    }
  }
}
