package dev.ferrule.core;

import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;

/** The way in. The drivers on the class path decide which URIs work. */
public final class Ferrule {
  private Ferrule() {}

  /**
   * Opens a device such as {@code modbus://meter.local?schema=meter.yaml}. It connects when first
   * used, so a device that is switched off opens too.
   *
   * @throws UsageException if the URI, or a file that it names, is wrong
   */
  public static Device open(String uri) {
    return Drivers.open(Setup.of(uri));
  }

  /**
   * Starts a simulated device that serves the URI which a client would open. Port 0 picks a free
   * port.
   *
   * @throws UsageException if the URI is wrong or its port cannot be had
   */
  public static Simulator simulate(String uri) {
    return Drivers.simulate(Setup.of(uri));
  }
}
