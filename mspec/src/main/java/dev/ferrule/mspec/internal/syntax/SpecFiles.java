package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the files that make up one protocol. */
public final class SpecFiles {
  /** Where the Maven plugin puts a project's specs in its jar. */
  public static final String RESOURCE_FOLDER = "META-INF/ferrule/mspec/";

  private static final String BUILTIN = "builtin:";
  private static final String EXTENSION = ".mspec";
  private static final int MAX_CHARACTERS = 2 << 20;
  private static final int MAX_FILES = 1000;
  private static final int MAX_FOLDER_DEPTH = 16;

  private SpecFiles() {}

  /**
   * Reads what a user names: files, folders, and {@code builtin:NAME} for a spec on the class path.
   *
   * @throws InvalidFileException if one is missing or unreadable
   */
  public static List<SourceFile> read(List<String> specs) {
    Map<Object, SourceFile> files = new LinkedHashMap<>();
    for (String spec : specs) {
      if (spec.startsWith(BUILTIN)) {
        files.put(spec, builtin(spec));
        continue;
      }
      Path path = Path.of(spec);
      List<Path> found = Files.isDirectory(path) ? list(path) : List.of(path);
      if (found.isEmpty()) {
        throw new InvalidFileException(
            spec + ": this folder holds no .mspec file. Name one that does.");
      }
      for (Path file : found) {
        files.putIfAbsent(file.toAbsolutePath().normalize(), SourceFile.read(file));
        limitSize(files.values());
      }
    }
    return List.copyOf(files.values());
  }

  /** The {@code .mspec} files in a folder and below it, sorted, without hidden ones. */
  public static List<Path> list(Path folder) {
    try (Stream<Path> paths = Files.walk(folder.resolve("."), MAX_FOLDER_DEPTH)) {
      List<Path> found =
          paths
              .filter(SpecFiles::isSpec)
              .limit(MAX_FILES + 1)
              .map(Path::normalize)
              .sorted()
              .toList();
      if (found.size() > MAX_FILES) {
        throw new InvalidFileException(
            folder + ": over " + MAX_FILES + " .mspec files. Name the folder of one protocol.");
      }
      return found;
    } catch (IOException | UncheckedIOException e) {
      throw new InvalidFileException(folder + ": cannot be read: " + e.getMessage(), e);
    }
  }

  /** Refuses files that are too large together. */
  public static void limitSize(Collection<SourceFile> files) {
    long characters = 0;
    for (SourceFile file : files) {
      characters += file.text().length();
      if (characters > MAX_CHARACTERS) {
        throw new InvalidFileException(
            file.name()
                + ": with this file the spec is over the limit of 2 MiB. Leave out the types that are not needed.");
      }
    }
  }

  private static boolean isSpec(Path path) {
    String name = String.valueOf(path.getFileName());
    return name.toLowerCase(Locale.ROOT).endsWith(EXTENSION)
        && !name.startsWith(".")
        && Files.isRegularFile(path);
  }

  private static SourceFile builtin(String spec) {
    String name = spec.substring(BUILTIN.length());
    try (InputStream in =
        name.matches("[\\w-]+")
            ? SpecFiles.class
                .getClassLoader()
                .getResourceAsStream(RESOURCE_FOLDER + name + EXTENSION)
            : null) {
      if (in == null) {
        throw new InvalidFileException(
            Texts.printable(spec)
                + ": no such spec is on the class path. Ferrule's own are builtin:modbus, builtin:s7 and builtin:df1.");
      }
      return SourceFile.decode(spec, in.readNBytes(SourceFile.MAX_BYTES));
    } catch (IOException e) {
      throw new InvalidFileException(spec + ": cannot be read: " + e.getMessage(), e);
    }
  }
}
