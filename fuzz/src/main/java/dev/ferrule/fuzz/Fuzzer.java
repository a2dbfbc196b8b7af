package dev.ferrule.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** What {@code fuzz/run} and Jazzer call. */
public final class Fuzzer {
  private static Consumer<byte[]> target = input -> {};

  private Fuzzer() {}

  /** Given a target and a folder, writes the target's seeds to {@code FOLDER/TARGET/corpus}. */
  public static void main(String[] arguments) throws IOException {
    Optional<Targets> named = Targets.named(arguments[0]);
    if (named.isEmpty()) {
      System.err.println("Name one of these targets: " + List.of(Targets.values()));
      System.exit(2);
    }
    Path corpus = Files.createDirectories(Path.of(arguments[1], arguments[0], "corpus"));
    List<byte[]> seeds = named.orElseThrow().make().seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
  }

  public static void fuzzerInitialize(String[] arguments) {
    target = Targets.named(arguments[0]).orElseThrow().make()::accepts;
  }

  public static void fuzzerTestOneInput(byte[] input) {
    target.accept(input);
  }
}
