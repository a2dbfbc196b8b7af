package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.spi.SimulatedValues;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.core.internal.value.WriteLimits;
import dev.ferrule.opcua.internal.Certificates;
import dev.ferrule.opcua.internal.Credentials;
import dev.ferrule.opcua.internal.OpcUaOptions;
import dev.ferrule.opcua.internal.OpcUaOptions.Security;
import dev.ferrule.opcua.internal.Trust;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.slf4j.LoggerFactory;

/** A boiler that follows its setpoint and a line that counts its parts. */
public final class SimulatedPlant implements SimulatedValues {
  private static final Duration STEP = Duration.ofMillis(100);
  private static final int STEPS_PER_PART = 10;
  private static final Type.Int UINT32 = new Type.Int(32, false);

  /** A folder whose values are in memory. */
  private final class Folder implements PointSource {
    private final String name;
    private final Map<String, Reading> readings =
        Collections.synchronizedMap(new LinkedHashMap<>());
    private final List<Method> methods = new ArrayList<>();

    Folder(String name) {
      this.name = name;
    }

    Folder with(Point point, String value) {
      readings.put(point.name(), Reading.good(point, loop.now(), Value.parse(point.type(), value)));
      return this;
    }

    Value get(String point) {
      return requireNonNull(readings.get(point)).value();
    }

    void set(String point, Value value) {
      synchronized (SimulatedPlant.this) {
        Reading reading =
            Reading.good(requireNonNull(readings.get(point)).point(), loop.now(), value);
        readings.put(point, reading);
        server.publish(name, List.of(reading));
      }
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public List<Point> points() {
      return List.copyOf(readings.values()).stream().map(Reading::point).toList();
    }

    @Override
    public boolean isWritable(Point point) {
      return point.access().writable();
    }

    @Override
    public Optional<Reading> latest(String point) {
      return Optional.ofNullable(readings.get(point));
    }

    @Override
    public CompletableFuture<StatusCode> write(
        String name, Value value, String origin, Duration within) {
      Point point = requireNonNull(readings.get(name)).point();
      try {
        WriteLimits.check(point.limits(), "plant", value);
        set(name, TypeCheck.conform(value, point.type()));
        return completedFuture(StatusCode.GOOD);
      } catch (UsageException e) {
        return completedFuture(new StatusCode(StatusCodes.Bad_OutOfRange));
      }
    }

    @Override
    public List<Method> methods() {
      return methods;
    }
  }

  private final Loop loop;
  private final PointServer server;
  private final Folder boiler;
  private final Folder line;
  private int steps;
  private volatile boolean stopped;

  private SimulatedPlant(Loop loop, PointServer server) {
    this.loop = loop;
    this.server = server;
    boiler =
        new Folder("Boiler")
            .with(
                point("Temperature", Type.FLOAT64, "°C", Access.READ, "Of the water", Limits.NONE),
                "55")
            .with(
                point(
                    "Setpoint",
                    Type.FLOAT32,
                    "°C",
                    Access.READ_WRITE,
                    "What the burner aims at",
                    range(0, 95)),
                "60")
            .with(
                point(
                    "Enabled",
                    Type.BOOL,
                    "",
                    Access.READ_WRITE,
                    "Whether the burner may run",
                    Limits.NONE),
                "true")
            .with(
                point("Model", Type.TEXT, "", Access.READ, "From the nameplate", Limits.NONE),
                "B-200");
    Point flue =
        point(
            "FlueTemperature",
            Type.FLOAT32,
            "°C",
            Access.READ,
            "Its sensor is broken",
            Limits.NONE);
    boiler.readings.put(flue.name(), Reading.without(flue, loop.now(), Quality.INVALID, "broken"));
    line =
        new Folder("Line")
            .with(point("Count", UINT32, "", Access.READ, "Parts made", Limits.NONE), "0")
            .with(
                point("Batch", Type.TEXT, "", Access.READ_WRITE, "What is being made", Limits.NONE),
                "A-1")
            .with(
                point(
                    "Speeds",
                    new Type.Array(Type.INT16, 3),
                    "%",
                    Access.READ_WRITE,
                    "Of the three belts",
                    range(0, 100)),
                "80,75,90")
            .with(
                point(
                    "Offsets",
                    new Type.Array(new Type.Array(Type.FLOAT32, 3), 2),
                    "mm",
                    Access.READ_WRITE,
                    "Of two grippers, in x, y and z",
                    Limits.NONE),
                "[[0,0,1.5],[0,0.5,0]]");
    line.methods.add(
        new PointSource.Method(
            "StartBatch",
            "Starts counting anew",
            List.of(new Point("Batch", Type.TEXT, Access.WRITE)),
            List.of(new Point("LastCount", UINT32, Access.READ)),
            this::startBatch));
  }

  /** It has no security unless the URI asks for some, so that a first try needs no certificates. */
  public static Simulator start(Setup setup) {
    DeviceUri uri = setup.uri();
    PointServer server =
        new PointServer(settings(uri), LoggerFactory.getLogger(SimulatedPlant.class));
    SimulatedPlant plant = new SimulatedPlant(setup.network().nextLoop(), server);
    server.put(plant.boiler);
    server.put(plant.line);
    server.listen();
    plant.loop.execute(plant::step);
    return plant.servedBy(
        setup.simulator(
            server.socket(),
            () -> {
              plant.stopped = true;
              server.close();
            }));
  }

  @Override
  public Value get(String point) {
    return folderOf(point).get(point.substring(point.indexOf('/') + 1));
  }

  @Override
  public void set(String point, Value value) {
    Folder folder = folderOf(point);
    String name = point.substring(point.indexOf('/') + 1);
    folder.set(name, TypeCheck.conform(value, folder.latest(name).orElseThrow().point().type()));
  }

  private Folder folderOf(String point) {
    Map<String, Folder> byPath = new LinkedHashMap<>();
    for (Folder folder : List.of(boiler, line)) {
      folder.points().forEach(own -> byPath.put(folder.name + "/" + own.name(), folder));
    }
    Folder folder = byPath.get(point);
    if (folder == null) {
      throw new UsageException(
          "No point is named %s. The plant has: %s."
              .formatted(Texts.quote(point), String.join(", ", byPath.keySet())));
    }
    return folder;
  }

  private static ServerSettings settings(DeviceUri uri) {
    if (uri.text("user").isPresent() != uri.password().isPresent()) {
      throw new UsageException("A user goes with a password. Give both, or neither.");
    }
    Endpoint.Tcp socket = OpcUaOptions.socket(uri);
    Security given = OpcUaOptions.security(uri);
    Set<Security> security = Set.of(given == Security.AUTO ? Security.NONE : given);
    List<ServerSettings.User> users =
        uri
            .text("user")
            .map(name -> new ServerSettings.User(name, uri.password().orElseThrow(), false))
            .stream()
            .toList();
    List<String> names = ServerSettings.namesOf(socket.host());
    Path pki = OpcUaOptions.pkiFolder(uri).resolve("simulator");
    return new ServerSettings(
        socket,
        OpcUaOptions.path(uri),
        names,
        security,
        ServerSettings.needsCredentials(security, users)
            ? Optional.of(Credentials.keptIn(pki, "simulator", names))
            : Optional.empty(),
        new Trust(
            OpcUaOptions.trusted(uri),
            uri.file("ca").map(Certificates::read).orElse(List.of()),
            Optional.of(pki)),
        users);
  }

  private synchronized void step() {
    if (!stopped) {
      double now = boiler.get("Temperature").asDouble();
      double aim = boiler.get("Enabled").asBoolean() ? boiler.get("Setpoint").asDouble() : 20;
      double ripple = Math.sin(++steps / 20.0);
      boiler.set(
          "Temperature", Value.of(Math.rint((now + (aim + ripple - now) / 50) * 1000) / 1000));
      if (steps % STEPS_PER_PART == 0) {
        line.set("Count", Value.of(line.get("Count").asLong() + 1));
      }
      loop.schedule(STEP.toNanos(), this::step);
    }
  }

  private synchronized List<Value> startBatch(List<Value> arguments) {
    Value last = line.get("Count");
    line.set("Batch", arguments.get(0));
    line.set("Count", Value.of(0));
    return List.of(last);
  }

  private static Point point(
      String name, Type type, String unit, Access access, String description, Limits limits) {
    return new Point(name, type, unit, access, description, limits, List.of(), Point.Kind.GAUGE);
  }

  private static Limits range(int min, int max) {
    return Limits.of(BigDecimal.valueOf(min), BigDecimal.valueOf(max));
  }
}
