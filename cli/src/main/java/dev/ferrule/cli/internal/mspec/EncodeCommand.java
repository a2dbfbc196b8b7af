package dev.ferrule.cli.internal.mspec;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Main;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.Warnings;
import java.io.IOException;
import java.util.HexFormat;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
    name = "encode",
    description =
        "Turns JSON lines on standard input, as decode prints them, into a line of hex each.",
    footer = {"", "Example:", "  ferrule mspec encode sensor.mspec --type Frame < frames.jsonl"})
final class EncodeCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandSpec command;
  @Mixin private SpecOptions specs;
  @Mixin private TypeOptions type;

  @Option(
      names = "--strict",
      description = "Refuses a message that would not decode as itself, rather than warn.")
  private boolean strict;

  @Mixin private Output output;

  private int failures;

  @Override
  public Integer call() throws IOException {
    MessageJson json = new MessageJson(type.codec(specs.interpreter(output, strict)), type.order());
    // Encoding decodes its result as a check, which is no reason to warn of reserved bits.
    Warnings.Registration silence = Warnings.listen(warning -> {});
    try (silence) {
      InputLines.forEach(Main.input(command), (line, number) -> encode(json, line, number));
    }
    return failures == 0 ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private void encode(MessageJson json, String line, int number) {
    try {
      byte[] bytes = json.toBytes(line, difference -> warn(difference, number));
      output.out().println(HexFormat.of().formatHex(bytes));
      output.out().flush();
    } catch (EncodeException e) {
      failures++;
      output.note("ferrule: line " + number + ": " + Texts.printable(e.getMessage()));
    }
  }

  private void warn(String difference, int number) {
    if (strict) {
      throw new EncodeException(difference);
    }
    output.note("warning: line " + number + ": " + difference);
  }
}
