package dev.ferrule.core.internal.spi;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import java.util.List;
import java.util.Set;

/**
 * One protocol, both ends. Found through {@link java.util.ServiceLoader}; making one must be cheap.
 */
public interface Driver {
  List<String> schemes();

  /** The options that its URIs may have, for a client or a simulator, besides the common ones. */
  Set<String> options(String scheme);

  /** Those of its options that say what a simulator holds. */
  default Set<String> simulatorOptions() {
    return Set.of("device");
  }

  /** The port of a URI that gives none; 0 if it has to be given. */
  default int defaultPort(String scheme) {
    return 0;
  }

  /** The host and port that a URI leads to. */
  default Endpoint.Tcp socket(DeviceUri uri) {
    return LinkOptions.tcp(uri, defaultPort(uri.scheme()));
  }

  /** Checks the URI and loads its files, but does not connect. */
  Session open(Setup setup);

  /** Starts a simulated device. */
  Simulator simulate(Setup setup);

  /** Prepares to find the devices that share the URI's link. */
  default Scan scan(Setup setup) {
    throw new UsageException(
        "scan finds Modbus units; a "
            + setup.uri().scheme()
            + " URI names one device. Try browse.");
  }
}
