package dev.ferrule.df1;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.df1.internal.Addresses;
import dev.ferrule.df1.internal.Df1Driver;
import dev.ferrule.df1.internal.Family;
import dev.ferrule.df1.internal.server.DataTable;
import dev.ferrule.df1.internal.server.Processor;
import dev.ferrule.df1.internal.server.Server;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A processor with data files, on a serial port or on TCP. It runs on daemon threads.
 *
 * <pre>{@code
 * try (Df1Server plc = Df1Server.builder().file("ST9", 4).start("df1://127.0.0.1:4001")) {
 *   plc.write("N7:0", 735);
 * }
 * }</pre>
 */
public final class Df1Server implements Simulator {
  private final DataTable table;
  private final Simulator running;

  private Df1Server(DataTable table, Simulator running) {
    this.table = table;
    this.running = running;
  }

  /** Starts from the default files 0 to 8. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public String uri() {
    return running.uri();
  }

  /** The value at an address, as a client would read it. Any thread may call this. */
  public Value read(String address) {
    return table.get(Addresses.require(address, table.family));
  }

  /**
   * Sets the value at an address to whatever {@link Value#from} takes. Any thread may call this.
   */
  public void write(String address, Object value) {
    table.set(Addresses.require(address, table.family), Value.from(value));
  }

  @Override
  public Value get(String point) {
    return read(point);
  }

  @Override
  public void set(String point, Object value) {
    write(point, value);
  }

  @Override
  public void close() {
    running.close();
  }

  /** Collects a server's data files. */
  public static final class Builder {
    private final Map<String, Integer> files = new LinkedHashMap<>();
    private String processor = Processor.DEFAULT_NAME;

    private Builder() {}

    /** Adds a file such as {@code N10}, or resizes a default one, with 1 to 65,536 elements. */
    public Builder file(String name, int elements) {
      Addresses.file(name, Family.SLC);
      files.put(name, elements);
      return this;
    }

    /** The catalogue name that it identifies itself by; 11 ASCII characters at most. */
    public Builder processor(String name) {
      processor = Processor.checkName(name);
      return this;
    }

    /**
     * Starts serving the URI that a client would open.
     *
     * @throws UsageException if the URI or a file is wrong, or the port cannot be had
     */
    public Df1Server start(String uri) {
      Setup setup = Setup.of(uri);
      DataTable table = new DataTable(Family.in(setup.uri()));
      files.forEach((name, elements) -> table.define(Addresses.file(name, table.family), elements));
      return new Df1Server(
          table,
          Drivers.embed(new Df1Driver(), setup, () -> Server.start(setup, table, processor)));
    }
  }
}
