package dev.ferrule.cli.internal.mspec;

import static java.util.stream.Collectors.joining;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Main;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.core.UsageException;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.capture.CaptureDecoder;
import dev.ferrule.mspec.internal.capture.Origin;
import dev.ferrule.mspec.internal.capture.StreamDecoder;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.Warnings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
    name = "decode",
    description =
        "Decodes frames: one from --hex, those of a capture or of raw bytes, or a line of hex each from standard input.",
    footer = {
      "",
      "Examples:",
      "  ferrule mspec decode sensor.mspec --type Frame --hex 7e0702010160c0",
      "  ferrule mspec decode builtin:s7 --type TPKTPacket --pcap plc.pcapng --port 102"
    })
final class DecodeCommand implements Callable<Integer> {
  private static final int MAX_PORTS_SHOWN = 8;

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
      names = "--raw",
      paramLabel = "FILE",
      description =
          "Bytes as they were on the line, one frame after another; - for standard input.")
  private @Nullable Path raw;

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

  @Option(
      names = "--strict",
      description =
          "Fails on bytes left over and on gaps in a capture, and stops --raw at its first failure.")
  private boolean strict;

  @Mixin private Output output;

  /** The lower port of each packet, which is mostly the server's. */
  private final Set<Integer> portsSeen = new LinkedHashSet<>();

  @Override
  public Integer call() throws IOException {
    checkOptions();
    MessageCodec codec = type.codec(specs.interpreter(output, false));
    boolean live = capture == null || !Files.isRegularFile(capture);
    FramePrinter printer =
        new FramePrinter(output, new MessageJson(codec, type.order()), strict, live);
    Warnings.Registration warnings =
        Warnings.listen(warning -> output.note("warning: reserved field " + warning));
    try (warnings) {
      if (hex != null) {
        decode(codec, optionBytes(hex), Origin.NONE, printer);
      } else if (capture != null) {
        new CaptureDecoder(codec, type.order(), this::accepts, printer).decode(capture);
      } else if (raw != null) {
        decodeRaw(new StreamDecoder(codec, type.order(), strict, printer), raw);
      } else {
        InputLines.forEach(
            Main.input(command),
            (line, number) -> decode(codec, line, Origin.line(number), printer));
      }
    }
    if (printer.frames() == 0) {
      output.note(
          capture == null
              ? "No frames. Give --hex, --pcap, --raw, or a line of hex for each on standard input."
              : "No frames: the capture holds no TCP or UDP data"
                  + (port == null ? "." : " on port " + port + "."));
    }
    if (printer.failures() > 0 && capture != null && port == null) {
      output.note(
          "The capture has traffic on port "
              + portsSeen.stream().map(String::valueOf).collect(joining(", "))
              + ". To decode only one protocol, add --port N; for one way of it, --direction.");
    }
    return printer.failures() == 0 ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private void checkOptions() {
    if (Stream.of(hex, capture, raw).filter(Objects::nonNull).count() > 1) {
      throw new UsageException("Give either --hex or --pcap or --raw, not several.");
    }
    if (port != null && (capture == null || port < 1 || port > 0xFFFF)) {
      throw new UsageException("--port takes a number from 1 to 65535, and goes with --pcap.");
    }
    if (direction != Direction.BOTH && port == null) {
      throw new UsageException("--direction is to or from a port. Add --port N.");
    }
  }

  private void decodeRaw(StreamDecoder decoder, Path file) throws IOException {
    if (file.toString().equals("-")) {
      decoder.decode(Main.input(command));
      return;
    }
    if (Files.isDirectory(file) || !Files.exists(file)) {
      throw new UsageException(
          file + ": no such file. Name a file of raw bytes, or - for standard input.");
    }
    try (InputStream input = Files.newInputStream(file)) {
      decoder.decode(input);
    }
  }

  private boolean accepts(int fromPort, int toPort) {
    if (portsSeen.size() < MAX_PORTS_SHOWN) {
      portsSeen.add(Math.min(fromPort, toPort));
    }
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

  private void decode(MessageCodec codec, String line, Origin origin, FramePrinter printer) {
    byte[] bytes;
    try {
      bytes = Hex.parse(line);
    } catch (IllegalArgumentException e) {
      printer.failure(String.valueOf(e.getMessage()), "", 0, origin);
      return;
    }
    decode(codec, bytes, origin, printer);
  }

  private void decode(MessageCodec codec, byte[] bytes, Origin origin, FramePrinter printer) {
    try {
      printer.message(codec.decode(new BitReader(bytes).order(type.order())), bytes, origin);
    } catch (DecodeException e) {
      printer.failure(e, origin);
    }
  }
}
