package dev.ferrule.codegen.internal.mspec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.wire.BitReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/** Compiles generated code as a user would: against wire alone, with every warning an error. */
final class Javac {
  private Javac() {}

  static ClassLoader compile(GeneratedFiles files) {
    return compile(files, Javac.class.getClassLoader());
  }

  static ClassLoader compile(GeneratedFiles files, ClassLoader parent) {
    try {
      Path folder =
          Files.createTempDirectory(Files.createDirectories(Path.of("target/compiled")), "spec");
      files.writeTo(folder);
      Path wire =
          Path.of(
              URI.create(
                  BitReader.class.getProtectionDomain().getCodeSource().getLocation().toString()));
      List<String> arguments =
          new ArrayList<>(
              List.of(
                  "-Xlint:all",
                  "-Werror",
                  "-proc:none",
                  "-encoding",
                  "US-ASCII",
                  "-cp",
                  wire.toString(),
                  "-d",
                  folder.toString()));
      files.sources().keySet().forEach(name -> arguments.add(folder.resolve(name).toString()));
      ByteArrayOutputStream log = new ByteArrayOutputStream();
      int status =
          ToolProvider.getSystemJavaCompiler()
              .run(null, log, log, arguments.toArray(String[]::new));
      assertThat(status).as(log.toString(StandardCharsets.UTF_8)).isZero();
      return new URLClassLoader(new URL[] {folder.toUri().toURL()}, parent);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
