package dev.ferrule.s7;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.s7.internal.Dialect;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.Region;
import dev.ferrule.s7.internal.S7Driver;
import dev.ferrule.s7.internal.server.Cpu;
import dev.ferrule.s7.internal.server.Identity;
import dev.ferrule.s7.internal.server.Memory;
import dev.ferrule.s7.internal.server.Server;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A CPU with data blocks, inputs, outputs, flags, timers and counters. It runs on daemon threads.
 *
 * <pre>{@code
 * try (S7Server plc = S7Server.builder().dataBlock(5, 100).start("s7://127.0.0.1:1102")) {
 *   plc.write("DB5.DBD4:REAL", 21.5);
 * }
 * }</pre>
 */
public final class S7Server implements Simulator {
  private final Dialect dialect;
  private final Memory memory;
  private final Simulator running;

  private S7Server(Dialect dialect, Memory memory, Simulator running) {
    this.dialect = dialect;
    this.memory = memory;
    this.running = running;
  }

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public String uri() {
    return running.uri();
  }

  /** The value at an address, as a client would read it. Any thread may call this. */
  public Value read(String address) {
    return memory.get(dialect.require(address));
  }

  /** Stores whatever {@link Value#from} takes at an address. Any thread may call this. */
  public void write(String address, Object value) {
    memory.set(dialect.require(address), Value.from(value));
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

  /** Collects a server's data blocks. Given none, it has DB1 with 2,048 bytes. */
  public static final class Builder {
    private final Map<Region, Integer> blocks = new LinkedHashMap<>();
    private int pduSize = Pdus.MAX_SIZE;

    private Builder() {}

    /** Adds a data block of zeros, with a number from 1 to 65,535. */
    public Builder dataBlock(int number, int bytes) {
      blocks.put(Region.dataBlock(number), bytes);
      return this;
    }

    /** The largest PDU that it grants, from 40 to the default of 960. */
    public Builder pduSize(int bytes) {
      if (bytes < Pdus.MIN_SIZE || bytes > Pdus.MAX_SIZE) {
        throw new UsageException("There is no PDU size " + bytes + ". Give from 40 to 960.");
      }
      pduSize = bytes;
      return this;
    }

    /**
     * Starts serving the URI that a client would open.
     *
     * @throws UsageException if the URI or a block's size is wrong, or the port cannot be had
     */
    public S7Server start(String uri) {
      Setup setup = Setup.of(uri);

      Memory memory = blocks.isEmpty() ? Memory.builtIn() : new Memory();
      blocks.forEach(memory::define);
      Cpu cpu = new Cpu(memory, Identity.DEFAULT, pduSize, Pdus.MAX_JOBS, true);
      return new S7Server(
          Dialect.in(setup.uri()),
          memory,
          Drivers.embed(new S7Driver(), setup, () -> Server.start(setup, cpu)));
    }
  }
}
