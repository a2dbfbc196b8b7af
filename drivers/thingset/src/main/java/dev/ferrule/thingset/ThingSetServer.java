package dev.ferrule.thingset;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.thingset.internal.ThingSetDriver;
import dev.ferrule.thingset.internal.server.Server;
import dev.ferrule.thingset.internal.server.Tree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A ThingSet device inside a Java program, on a serial port or on TCP. It answers in text and in
 * binary mode, and runs on daemon threads.
 *
 * <pre>{@code
 * ThingSetServer.Builder node = ThingSetServer.builder();
 * ThingSetItem volts = node.item("Bat/rVoltage_V", Type.FLOAT32, 12.9).decimals(1);
 * node.item("Load/wEnable", Type.BOOL, true).onWrite(on -> relay.set(on.asBoolean()));
 * try (ThingSetServer server = node.start("thingset://127.0.0.1:9001")) {
 *   volts.set(measure());
 * }
 * }</pre>
 */
public final class ThingSetServer implements Simulator {
  private final Tree tree;
  private final Server server;
  private final String uri;

  private ThingSetServer(Tree tree, Server server, Setup setup) {
    this.tree = tree;
    this.server = server;
    this.uri = setup.uri().at(server.endpoint()).toString();
  }

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public String uri() {
    return uri;
  }

  /**
   * Reports a subset, a group, an item or a record to all clients; in v0.2, a channel. Any thread
   * may call this.
   *
   * @throws UsageException if the path is none of these
   */
  public void report(String path) {
    server.report(path);
  }

  @Override
  public Value get(String point) {
    return tree.get(point);
  }

  @Override
  public void set(String point, Object value) {
    tree.set(point, Value.from(value));
  }

  /** Closes every connection, and saves the stored items. */
  @Override
  public void close() {
    server.close();
  }

  /**
   * Declares a device's objects, for one server. Groups follow from the paths. A device whose paths
   * all start with a category ({@code output/Bat_V}), {@code exec/}, {@code pub/} or {@code log/}
   * speaks v0.2, and any other v0.6. A path such as {@code /A1/Bat/rVoltage_V} makes it the gateway
   * to a node. A mistake throws a {@link UsageException}.
   */
  public static final class Builder {
    private final Tree tree = new Tree();

    private Builder() {}

    /**
     * Declares an item; or, with a list of structs as its type, records or a log.
     *
     * @param type a boolean, an integer of 8, 16, 32 or 64 bits, a real, text, bytes, or a list of
     *     one of these; a {@code float64} is sent as a decimal fraction
     * @param initial anything that {@link Value#from} takes
     */
    public ThingSetItem item(String path, Type type, Object initial) {
      return tree.item(path, type, Value.from(initial));
    }

    /** Declares a function. It is given its arguments on an I/O thread, and must not block. */
    public ThingSetFunction function(String path, Consumer<List<Value>> body) {
      return tree.function(path, body);
    }

    /** Declares a function whose result is anything that {@link Value#from} takes. */
    public ThingSetFunction function(String path, Type result, Function<List<Value>, Object> body) {
      return tree.function(path, result, body);
    }

    /** Declares a subset of the items so far; in v0.2, a channel such as {@code pub/Serial_1s}. */
    public Builder subset(String path, List<String> members) {
      tree.subset(path, members);
      return this;
    }

    /**
     * Has a subset reported while it is switched on, which clients do under {@code _Reporting} or
     * with {@code pub}. One whose name starts with {@code e} is reported only if it has changed.
     *
     * @param every a whole number of milliseconds, from 50 ms to a day
     * @param on whether it starts switched on
     */
    public Builder reporting(String subset, Duration every, boolean on) {
      tree.reporting(subset, every, on);
      return this;
    }

    /** Gives a declared object, a group, a parameter or a field its id. Others get a free one. */
    public Builder id(String path, int id) {
      tree.id(path, id);
      return this;
    }

    /** Sets the password of {@link ThingSetLevel#USER} or {@link ThingSetLevel#MAKER}. */
    public Builder password(ThingSetLevel level, String password) {
      tree.password(level, password);
      return this;
    }

    /** Puts v0.6's function {@code xAuth} in this group, and not in {@code Device}. */
    public Builder loginIn(String group) {
      tree.loginIn(group);
      return this;
    }

    /**
     * Where stored items are kept: {@code conf}, {@code rec}, {@code cal}; {@code s}, {@code p}.
     */
    public Builder stateFile(Path file) {
      tree.stateFile(file);
      return this;
    }

    /** Starts serving the URI that a client would open; port 0 picks a free one. */
    public ThingSetServer start(String uri) {
      return start(Setup.of(uri));
    }

    ThingSetServer start(Setup setup) {

      return Drivers.embed(
          new ThingSetDriver(),
          setup,
          () -> new ThingSetServer(tree, Server.start(tree, setup), setup));
    }
  }
}
