package dev.ferrule.core;

/** A running {@linkplain Device#watch watch}. */
public interface Subscription extends AutoCloseable {
  /** How many polls or pushed updates the listener has been given. */
  long delivered();

  /** How many were left out because the device, the link or the listener could not keep up. */
  long skipped();

  /** Ends the watch. No call of the listener starts after this returns. */
  @Override
  void close();
}
