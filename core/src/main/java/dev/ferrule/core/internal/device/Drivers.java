package dev.ferrule.core.internal.device;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.plugin.PluginDriver;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Driver;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Scan;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.function.Supplier;

/** Finds the driver for a URI, and checks the URI's options before the driver sees them. */
public final class Drivers {
  private static final List<Driver> ALL =
      PluginDriver.after(
          ServiceLoader.load(Driver.class, Driver.class.getClassLoader()).stream()
              .map(ServiceLoader.Provider::get)
              .toList());

  private Drivers() {}

  public static SessionDevice open(Setup setup) {
    return with(
        driverFor(setup.uri()),
        setup,
        driver -> new SessionDevice(driver.open(setup), setup.uri().toString()));
  }

  public static Simulator simulate(Setup setup) {
    return with(driverFor(setup.uri()), setup, driver -> driver.simulate(setup));
  }

  /**
   * The serial port, or the host and port, that a URI leads to. It is equal for devices that share
   * a line. Nothing is opened or looked up, but a port's symbolic links are followed.
   */
  public static String line(DeviceUri uri) {
    if (LinkOptions.namesSerialPort(uri)) {
      return Endpoint.Serial.realPath(uri.place());
    }
    Endpoint.Tcp socket = driverFor(uri).socket(uri);
    return uri.scheme().endsWith("+udp")
        ? new Endpoint.Udp(socket.host(), socket.port()).line()
        : socket.line();
  }

  public static Scan scan(Setup setup) {
    return with(driverFor(setup.uri()), setup, driver -> driver.scan(setup));
  }

  /**
   * Runs {@code action} once the URI is known to be the driver's. Typed clients open through this.
   */
  public static <D extends Driver, T> T with(D driver, Setup setup, Function<D, T> action) {
    DeviceUri uri = setup.uri();
    if (!driver.schemes().contains(uri.scheme())) {
      throw unknownScheme(uri, driver.schemes());
    }
    uri.allowOnly(LinkOptions.union(List.of(LinkOptions.COMMON, driver.options(uri.scheme()))));
    try {
      return action.apply(driver);
    } catch (InvalidFileException e) {
      throw new UsageException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Runs {@code start} for a typed server, which a program describes and the URI does not. */
  public static <T> T embed(Driver driver, Setup setup, Supplier<T> start) {
    return with(
        driver,
        setup,
        checked -> {
          for (String option : driver.simulatorOptions()) {
            if (setup.uri().text(option).isPresent()) {
              throw setup
                  .uri()
                  .invalid(
                      option, "It describes a simulator. Leave it out, or use Ferrule.simulate.");
            }
          }
          return start.get();
        });
  }

  private static Driver driverFor(DeviceUri uri) {
    return ALL.stream()
        .filter(driver -> driver.schemes().contains(uri.scheme()))
        .findFirst()
        .orElseThrow(
            () ->
                unknownScheme(
                    uri, ALL.stream().flatMap(driver -> driver.schemes().stream()).toList()));
  }

  private static UsageException unknownScheme(DeviceUri uri, List<String> known) {
    return new UsageException(
        "No driver for "
            + Texts.quote(uri.scheme())
            + "."
            + Suggestions.didYouMean(uri.scheme(), known)
            + (known.isEmpty()
                ? " Put a driver's jar on the class path."
                : " Known: " + String.join(", ", known) + "."));
  }
}
