package dev.ferrule.core.internal.io;

/** A place where a server waits for clients. It and all its connections share one loop. */
public interface Listener extends AutoCloseable {
  Loop loop();

  /** Where it listens; for port 0, with the port that it was given. */
  Endpoint endpoint();

  /** Stops listening and closes every connection. Any thread may call this. */
  @Override
  void close();
}
