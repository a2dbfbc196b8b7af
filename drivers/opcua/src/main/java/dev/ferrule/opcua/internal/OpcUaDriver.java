package dev.ferrule.opcua.internal;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Driver;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.opcua.internal.client.OpcUaSession;
import dev.ferrule.opcua.internal.server.SimulatedPlant;
import java.util.List;
import java.util.Set;

/** OPC UA in its binary form. Every program loads this class, so it names none of Milo's. */
public final class OpcUaDriver implements Driver {
  @Override
  public List<String> schemes() {
    return List.of("opc.tcp");
  }

  @Override
  public int defaultPort(String scheme) {
    return OpcUaOptions.DEFAULT_PORT;
  }

  @Override
  public Endpoint.Tcp socket(DeviceUri uri) {
    return OpcUaOptions.socket(uri);
  }

  @Override
  public Set<String> options(String scheme) {
    return OpcUaOptions.NAMES;
  }

  @Override
  public Session open(Setup setup) {
    return OpcUaSession.open(setup);
  }

  @Override
  public Simulator simulate(Setup setup) {
    return SimulatedPlant.start(setup);
  }
}
