package dev.ferrule.testkit;

import java.nio.file.Files;
import java.nio.file.Path;

/** Where tests find files outside their module. */
public final class Folders {
  private Folders() {}

  /** A file or folder of this repository. */
  public static Path repository(String relative) {
    return Path.of(System.getProperty("ferrule.root", "..")).resolve(relative).normalize();
  }

  /**
   * A file or folder of the shared data, which is in {@code FERRULE_SHARED} or {@code ../shared}.
   */
  public static Path shared(String relative) {
    String configured = System.getenv("FERRULE_SHARED");
    Path path =
        (configured == null ? repository("../shared") : Path.of(configured)).resolve(relative);
    if (!Files.exists(path)) {
      throw new AssertionError(path + " is missing. Point FERRULE_SHARED at the shared data.");
    }
    return path;
  }
}
