package dev.ferrule.core.internal.spi;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.link.Protocol;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.link.Timing;

/** All that a driver is given: the URI, the network to use, and where to report frames. */
public record Setup(DeviceUri uri, Network network, Trace trace) {
  public static Setup of(String uri) {
    return of(uri, Network.system());
  }

  public static Setup of(String uri, Network network) {
    return new Setup(DeviceUri.parse(uri), network, Trace.OFF);
  }

  /** Joins the link to {@code endpoint}; see {@link Station#open}. */
  public <Q, R> Station<Q, R> station(
      Endpoint endpoint, Protocol<Q, R> protocol, String address, Timing timing) {
    return Station.open(network, endpoint, protocol, address, timing, trace);
  }

  /** Presents a server that listens at {@code endpoint} as this URI's simulator. */
  public Simulator simulator(Endpoint endpoint, Runnable stop) {
    String served = uri.at(endpoint).toString();
    return new Simulator() {
      @Override
      public String uri() {
        return served;
      }

      @Override
      public void close() {
        stop.run();
      }
    };
  }
}
