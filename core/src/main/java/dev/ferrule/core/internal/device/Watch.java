package dev.ferrule.core.internal.device;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.Sink;
import dev.ferrule.core.internal.value.Footprint;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A mailbox for readings. */
final class Watch extends Mailbox<List<Reading>> implements Sink {
  private final BooleanSupplier backedUp;

  Watch(Loop loop, Consumer<List<Reading>> listener, BooleanSupplier backedUp) {
    super(loop, listener, Footprint::of, USUAL_CAPACITY);
    this.backedUp = backedUp;
  }

  @Override
  public synchronized boolean isBusy() {
    return super.isBusy() || backedUp.getAsBoolean();
  }
}
