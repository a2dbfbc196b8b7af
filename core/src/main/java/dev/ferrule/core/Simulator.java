package dev.ferrule.core;

/**
 * A device that Ferrule serves: a simulated one, or a protocol's own server. It runs on daemon
 * threads, so it does not keep a program alive.
 */
public interface Simulator extends AutoCloseable {
  /**
   * The URI that a client opens to reach it, with the port that it was given and any password
   * masked.
   */
  String uri();

  @Override
  void close();
}
