package dev.ferrule.cli.internal.mspec;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.core.UsageException;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.interpret.RandomFrames;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.Warnings;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "random",
    description = "Prints valid frames, a line of hex each, and says what they do not cover.",
    footer = {
      "",
      "Example:",
      "  ferrule mspec random sensor.mspec --type Frame --count 100 --seed 1"
    })
final class RandomCommand implements Callable<Integer> {
  private static final int MAX_MISSED_SHOWN = 20;

  @Mixin private SpecOptions specs;

  @Mixin private TypeOptions type;

  @Option(names = "--count", paramLabel = "N", description = "How many frames; 100 by default.")
  private int count = 100;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same number gives the same frames; 0 by default.")
  private long seed;

  @Option(names = "--all", description = "Lists all that was not reached, not just the first 20.")
  private boolean all;

  @Mixin private Output output;

  @Override
  public Integer call() {
    if (count < 1) {
      throw new UsageException("--count takes a number of 1 or more.");
    }
    Interpreter interpreter = specs.interpreter(output, true);
    RandomFrames frames =
        new RandomFrames(interpreter, type.codec(interpreter), type.order(), seed);
    Warnings.Registration silence = Warnings.listen(warning -> {});
    try (silence) {
      // The check flushes, and tells when the reader of a pipe has gone.
      for (int made = 0; made < count && !output.out().checkError(); made++) {
        output.out().println(HexFormat.of().formatHex(frames.next()));
      }
    } catch (EncodeException e) {
      output.note("ferrule: " + Texts.printable(e.getMessage()));
      return ExitStatus.FAILED;
    }
    output.out().flush();
    List<String> missed = frames.missed();
    output.note(
        "Reached "
            + (frames.goals() - missed.size())
            + " of "
            + frames.goals()
            + " cases, optionals and boundaries.");
    missed.stream()
        .limit(all ? missed.size() : MAX_MISSED_SHOWN)
        .forEach(goal -> output.note("not reached: " + goal));
    if (!all && missed.size() > MAX_MISSED_SHOWN) {
      output.note("... and " + (missed.size() - MAX_MISSED_SHOWN) + " more; --all shows them");
    }
    return ExitStatus.OK;
  }
}
