package dev.ferrule.core.internal.spi;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;

/** What a simulated device holds, for {@link Simulator#get} and {@link Simulator#set}. */
public interface SimulatedValues {
  Value get(String point);

  void set(String point, Value value);

  /**
   * The same values, touched only on the server's loop, so that no client sees half of a change.
   */
  default SimulatedValues on(Loop loop) {
    return new SimulatedValues() {
      @Override
      public Value get(String point) {
        return loop.blockOn(
            () -> loop.submit(() -> completedFuture(SimulatedValues.this.get(point))));
      }

      @Override
      public void set(String point, Value value) {
        loop.blockOn(
            () ->
                loop.submit(
                    () -> {
                      SimulatedValues.this.set(point, value);
                      return completedFuture(value);
                    }));
      }
    };
  }

  /** The server, with these as its values. */
  default Simulator servedBy(Simulator server) {
    return new Simulator() {
      @Override
      public String uri() {
        return server.uri();
      }

      @Override
      public Value get(String point) {
        return SimulatedValues.this.get(point);
      }

      @Override
      public void set(String point, Object value) {
        SimulatedValues.this.set(point, Value.from(value));
      }

      @Override
      public void close() {
        server.close();
      }
    };
  }
}
