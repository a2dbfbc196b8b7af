package dev.ferrule.thingset.internal;

import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.spi.Driver;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.text.SourceFile;
import dev.ferrule.thingset.internal.client.ThingSetSession;
import dev.ferrule.thingset.internal.server.DeviceFile;
import dev.ferrule.thingset.internal.server.Server;
import dev.ferrule.thingset.internal.server.Tree;
import java.util.List;
import java.util.Set;

/** ThingSet, on a serial port or on TCP. */
public final class ThingSetDriver implements Driver {
  @Override
  public List<String> schemes() {
    return List.of("thingset");
  }

  @Override
  public Set<String> options(String scheme) {
    return Options.NAMES;
  }

  @Override
  public ThingSetSession open(Setup setup) {
    return new ThingSetSession(setup);
  }

  @Override
  public Simulator simulate(Setup setup) {
    Version version = requireNonNullElse(Options.in(setup.uri()).version(), Version.V0_2);
    Tree tree =
        setup
            .uri()
            .file("device")
            .map(file -> DeviceFile.read(SourceFile.read(file)))
            .orElseGet(() -> DeviceFile.builtIn(version));
    Server server = Server.start(tree, setup);
    return tree.servedBy(setup.simulator(server.endpoint(), server::close));
  }
}
