package dev.ferrule.msr;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.msr.internal.MsrDriver;
import dev.ferrule.msr.internal.server.Declarations;
import dev.ferrule.msr.internal.server.Server;
import java.nio.file.Path;

/**
 * A process data server inside a Java program. It runs on daemon threads.
 *
 * <pre>{@code
 * MsrServer.Builder process = MsrServer.builder();
 * MsrParameter gain = process.parameter("/loop/gain", Type.FLOAT64, 1.5);
 * MsrTask task = process.task(1000);
 * MsrSignal output = task.signal("/loop/output", Type.FLOAT64);
 * try (MsrServer server = process.start("msr://127.0.0.1:2345")) {
 *   while (awaitNextCycle()) {
 *     output.set(gain.getDouble() * measure());
 *     task.publish();
 *   }
 * }
 * }</pre>
 */
public final class MsrServer implements Simulator {
  private final Simulator running;

  private MsrServer(Simulator running) {
    this.running = running;
  }

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public String uri() {
    return running.uri();
  }

  @Override
  public Value get(String point) {
    return running.get(point);
  }

  @Override
  public void set(String point, Object value) {
    running.set(point, value);
  }

  /** Closes every connection, and saves the persistent parameters. */
  @Override
  public void close() {
    running.close();
  }

  /** Declares a process, for one server. A mistake throws a {@link UsageException} at once. */
  public static final class Builder {
    private final Declarations process = new Declarations();

    private Builder() {}

    /** What the greeting tells clients. */
    public Builder application(String name, String version) {
      process.application(name, version);
      return this;
    }

    /** Declares a control loop that publishes {@code rate} cycles a second. */
    public MsrTask task(double rate) {
      return process.task(rate);
    }

    /**
     * Declares a parameter.
     *
     * @param name a path such as {@code /axis/gain}
     * @param type a number, or a vector, matrix or struct of numbers
     * @param initial anything that {@link Value#from} takes
     */
    public MsrParameter parameter(String name, Type type, Object initial) {
      return process.parameter(name, type, Value.from(initial));
    }

    /** Also serves each element of a vector or matrix as a scalar, for clients that need it. */
    public Builder atomized() {
      process.atomize();
      return this;
    }

    /** Where persistent parameters are kept. */
    public Builder stateFile(Path file) {
      process.stateFile(file);
      return this;
    }

    /** Adds a user. Once there is one, only those who have logged in may write. */
    public Builder user(String name, String password) {
      process.user(name, password);
      return this;
    }

    /** Shows nothing of the process to those who have not logged in. */
    public Builder mandatoryLogin() {
      process.requireLogin();
      return this;
    }

    /** Starts serving {@code msr://HOST:PORT} or {@code msr+tls://…}; port 0 picks a free one. */
    public MsrServer start(String uri) {
      Setup setup = Setup.of(uri);

      return new MsrServer(
          Drivers.embed(
              new MsrDriver(),
              setup,
              () -> Server.start(process, setup, setup.network().nextLoop())));
    }
  }
}
