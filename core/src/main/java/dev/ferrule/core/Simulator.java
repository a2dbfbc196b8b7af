package dev.ferrule.core;

/** A simulated device. It runs on daemon threads, so it does not keep a program alive. */
public interface Simulator extends AutoCloseable {
  /** The URI that a client opens to reach it, with any password masked. */
  String uri();

  @Override
  void close();
}
