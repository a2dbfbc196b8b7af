package dev.ferrule.cli.internal.mspec;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Main;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.core.UsageException;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.capture.CaptureDecoder;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.Warnings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
    name = "decode",
    description =
        "Decodes frames: one from --hex, those of a capture, or a line of hex each from standard input.")
final class DecodeCommand implements Callable<Integer> {
  private enum Direction {
    TO,
    FROM,
    BOTH
  }

  @CommandLine.Spec private CommandSpec command;
  @Mixin private SpecOptions specs;
  @Mixin private TypeOptions type;

  @Option(names = "--hex", paramLabel = "HEX", description = "One frame.")
  private @Nullable String hex;

  @Option(
      names = "--pcap",
      paramLabel = "FILE",
      description = "A pcap or pcapng capture of TCP or UDP.")
  private @Nullable Path capture;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Only the capture's traffic on this port.")
  private @Nullable Integer port;

  @Option(
      names = "--direction",
      paramLabel = "WAY",
      description = "to or from --port, where the two ways differ; both by default.")
  private Direction direction = Direction.BOTH;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    checkOptions();
    MessageCodec codec = type.codec(specs.interpreter());
    FramePrinter printer = new FramePrinter(output, new MessageJson(codec, type.order()));
    Warnings.Registration warnings =
        Warnings.listen(warning -> output.note("warning: reserved field " + warning));
    try (warnings) {
      if (hex != null) {
        decode(codec, optionBytes(hex), "", printer);
      } else if (capture != null) {
        new CaptureDecoder(codec, type.order(), this::accepts, printer).decode(capture);
      } else {
        InputLines.forEach(
            Main.input(command), (line, number) -> decode(codec, line, "line " + number, printer));
      }
    }
    if (printer.frames() == 0) {
      output.note(
          capture == null
              ? "No frames. Give --hex, --pcap, or a line of hex for each on standard input."
              : "No frames: the capture holds no TCP or UDP data"
                  + (port == null ? "." : " on port " + port + "."));
    }
    return printer.failures() == 0 ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private void checkOptions() {
    if (hex != null && capture != null) {
      throw new UsageException("Give either --hex or --pcap, not both.");
    }
    if (port != null && (capture == null || port < 1 || port > 0xFFFF)) {
      throw new UsageException("--port takes a number from 1 to 65535, and goes with --pcap.");
    }
    if (direction != Direction.BOTH && port == null) {
      throw new UsageException("--direction is to or from a port. Add --port N.");
    }
  }

  private boolean accepts(int fromPort, int toPort) {
    return port == null
        || (toPort == port && direction != Direction.FROM)
        || (fromPort == port && direction != Direction.TO);
  }

  private static byte[] optionBytes(String hex) {
    try {
      return Hex.parse(hex);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--hex: " + e.getMessage());
    }
  }

  private void decode(MessageCodec codec, String line, String origin, FramePrinter printer) {
    byte[] bytes;
    try {
      bytes = Hex.parse(line);
    } catch (IllegalArgumentException e) {
      printer.failure(String.valueOf(e.getMessage()), "", 0, origin);
      return;
    }
    decode(codec, bytes, origin, printer);
  }

  private void decode(MessageCodec codec, byte[] bytes, String origin, FramePrinter printer) {
    try {
      printer.message(codec.decode(new BitReader(bytes).order(type.order())), bytes, origin);
    } catch (DecodeException e) {
      printer.failure(e, origin);
    }
  }
}
