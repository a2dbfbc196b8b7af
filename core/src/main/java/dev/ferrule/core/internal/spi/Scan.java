package dev.ferrule.core.internal.spi;

import dev.ferrule.core.Value;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A search for the devices on one link, an address at a time. */
public interface Scan extends AutoCloseable {
  /** The addresses to try unless the user names others. */
  List<Integer> usualAddresses();

  /**
   * Asks one address, without changing anything. Returns what it says of itself, which may be an
   * empty map, or nothing if it does not answer.
   *
   * @throws DeviceException if the link itself cannot be opened
   */
  Optional<Map<String, Value>> probe(int address);

  @Override
  void close();
}
