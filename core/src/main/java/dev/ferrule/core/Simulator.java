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

  /**
   * The value of a point, by the name that a client with the same URI would use. No request is
   * sent.
   *
   * @throws UsageException if there is no such point, or if your own code holds the values
   * @throws DeviceException if a client would get no value, as for a 'not implemented' marker
   */
  default Value get(String point) {
    throw holdsNoValues();
  }

  /**
   * Gives a point whatever {@link Value#from} takes, as the device itself would. So it may be
   * read-only for clients, and the value may be beyond its limits.
   *
   * @throws UsageException if there is no such point, if it cannot hold the value, or if your own
   *     code holds the values
   */
  default void set(String point, Object value) {
    throw holdsNoValues();
  }

  private static UsageException holdsNoValues() {
    return new UsageException(
        "This server does not hold values by name. Use what you built it from, or Ferrule.simulate.");
  }

  @Override
  void close();
}
