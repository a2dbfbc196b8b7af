package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Fuzzed bytes as parts and as files. */
final class Inputs {
  /** A marker, unlike a length, survives a mutation that inserts or removes bytes. */
  private static final String SEPARATOR = "<~>";

  private static final Pattern OUTSIDE =
      Pattern.compile("(?<![\\w/*}])(?<!:(?=//))/|///|\\.\\./|[%\\\\]");

  private Inputs() {}

  /** Whether a path in this text could lead out of its folder, to a file of this machine. */
  static boolean mayLeaveFolder(String text) {
    return OUTSIDE.matcher(text.replace(" / ", " ")).find();
  }

  /** At least one part. */
  static List<byte[]> split(byte[] input) {
    return Stream.of(new String(input, ISO_8859_1).split(SEPARATOR, -1))
        .map(part -> part.getBytes(ISO_8859_1))
        .toList();
  }

  static byte[] join(List<byte[]> parts) {
    return String.join(SEPARATOR, parts.stream().map(part -> new String(part, ISO_8859_1)).toList())
        .getBytes(ISO_8859_1);
  }

  static List<byte[]> lines(String text) {
    return text.lines().map(line -> line.getBytes(UTF_8)).toList();
  }

  /** A file of this repository. */
  static byte[] source(String path) {
    return SourceFile.readBytes(Path.of(System.getProperty("ferrule.root"), path));
  }

  /** Each file has a new name, since Ferrule keeps what it made of a file by its name. */
  static <T> T asFile(byte[] content, Function<Path, T> action) {
    try {
      Path file = Files.createTempFile("ferrule-fuzz", "");
      try {
        return action.apply(Files.write(file, content));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
