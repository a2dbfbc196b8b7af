package dev.ferrule.testkit;

import java.nio.file.Path;

/** Two serial ports joined back to back: a pair of pseudo-terminals made by socat. */
public record SerialPair(Path near, Path far, Peer socat) implements AutoCloseable {
  public static SerialPair in(Path folder) {
    Path near = folder.resolve("near");
    Path far = folder.resolve("far");
    Peer socat =
        Peer.start(
            "socat", "-d", "-d", "pty,raw,echo=0,link=" + near, "pty,raw,echo=0,link=" + far);
    socat.awaitLine("starting data transfer loop");
    return new SerialPair(near, far, socat);
  }

  @Override
  public void close() {
    socat.close();
  }
}
