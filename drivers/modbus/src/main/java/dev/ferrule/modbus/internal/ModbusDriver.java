package dev.ferrule.modbus.internal;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Driver;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Scan;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.internal.client.ModbusSession;
import dev.ferrule.modbus.internal.client.SchemaSession;
import dev.ferrule.modbus.internal.client.SunSpecSession;
import dev.ferrule.modbus.internal.client.Unit;
import dev.ferrule.modbus.internal.client.UnitScan;
import dev.ferrule.modbus.internal.server.FieldValues;
import dev.ferrule.modbus.internal.server.Server;
import dev.ferrule.modbus.internal.server.SimulatedUnit;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.sunspec.Models;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Modbus over TCP, TLS, UDP, RTU and ASCII. */
public final class ModbusDriver implements Driver {
  private static final Set<String> POINT_OPTIONS =
      Set.of(
          "unit",
          "schema",
          "models",
          "max-registers",
          "max-gap",
          "merge",
          "write-function",
          "write-reply",
          "broadcast",
          "register-bits");
  private static final Set<String> SIMULATOR_OPTIONS = Set.of("scenario", "strict", "units");
  private static final Set<String> TCP_OPTIONS =
      Set.of("pipeline", "lenient", "transaction-id", "guard");
  private static final Set<String> SERIAL_OPTIONS = Set.of("echo", "guard");

  @Override
  public List<String> schemes() {
    return Arrays.stream(Transport.values()).map(Transport::scheme).toList();
  }

  @Override
  public int defaultPort(String scheme) {
    return Transport.of(scheme).defaultPort();
  }

  @Override
  public Set<String> options(String scheme) {
    return LinkOptions.union(
        switch (Transport.of(scheme)) {
          case TCP, UDP -> List.of(POINT_OPTIONS, SIMULATOR_OPTIONS, TCP_OPTIONS);
          case TLS ->
              List.of(
                  POINT_OPTIONS,
                  SIMULATOR_OPTIONS,
                  TCP_OPTIONS,
                  LinkOptions.TLS,
                  Set.of("write-roles"));
          case RTU ->
              List.of(
                  POINT_OPTIONS,
                  SIMULATOR_OPTIONS,
                  SERIAL_OPTIONS,
                  LinkOptions.SERIAL,
                  Set.of("crc"));
          case ASCII ->
              List.of(POINT_OPTIONS, SIMULATOR_OPTIONS, SERIAL_OPTIONS, LinkOptions.SERIAL);
        });
  }

  @Override
  public Set<String> simulatorOptions() {
    return SIMULATOR_OPTIONS;
  }

  @Override
  public SchemaSession open(Setup setup) {
    DeviceUri uri = setup.uri();
    return discovers(uri)
        ? new SunSpecSession(setup, uri.file("models").map(Models::in).orElse(Models.BUILT_IN))
        : new ModbusSession(setup, Schemas.in(uri));
  }

  @Override
  public Simulator simulate(Setup setup) {
    if (discovers(setup.uri())) {
      throw setup
          .uri()
          .invalid(
              "schema", "A simulator needs a file, such as 'schema record' makes of a device.");
    }
    Schema schema = Schemas.in(setup.uri());
    Map<Integer, SimulatedUnit> units = SimulatedUnit.allIn(setup.uri(), schema);
    SimulatedUnit named =
        units.getOrDefault(Unit.idIn(setup.uri()), units.values().iterator().next());
    Loop loop = setup.network().nextLoop();
    return new FieldValues(schema, named)
        .on(loop)
        .servedBy(
            Server.start(
                setup,
                new LinkedHashMap<>(units),
                Server.DEFAULT_MAX_CLIENTS,
                schema.settings(),
                loop));
  }

  @Override
  public Scan scan(Setup setup) {
    return new UnitScan(setup);
  }

  private static boolean discovers(DeviceUri uri) {
    boolean sunSpec = uri.text("schema").filter("sunspec"::equalsIgnoreCase).isPresent();
    if (!sunSpec && uri.text("models").isPresent()) {
      throw uri.invalid("models", "It goes with schema=sunspec.");
    }
    if (sunSpec && uri.text("register-bits").isPresent()) {
      throw uri.invalid("register-bits", "SunSpec has registers of 16 bits. Leave it out.");
    }
    return sunSpec;
  }
}
