package dev.ferrule.msr.internal.server;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.SimulatedValues;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.msr.internal.server.Directory.Entry;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;

/** A server's parameters, and those of its signals that a {@link Wave} moves. For its loop only. */
@SuppressWarnings("ByteBufferBackingArray") // All are from Declared.allocate.
record ProcessValues(Server server) implements SimulatedValues {
  @Override
  public Value get(String point) {
    Entry<Parameter> parameter = server.directory.parameters.named(point).orElse(null);
    if (parameter != null) {
      return parameter.layout().decode(parameter.owner().bytes(), parameter.offset());
    }
    Entry<Signal> signal = signal(point);
    return signal
        .layout()
        .decode(signal.owner().task.draft, signal.owner().offset + signal.offset());
  }

  @Override
  public void set(String point, Value value) {
    Entry<Parameter> parameter = server.directory.parameters.named(point).orElse(null);
    if (parameter != null) {
      byte[] before = parameter.owner().bytes().array();
      ByteBuffer bytes = Declared.allocate(before.length).put(0, before);
      put(parameter, value, bytes, 0);
      Change change =
          new Change(
              parameter, bytes, parameter.offset(), parameter.offset() + parameter.layout().size());
      server.apply(change);
      server.announce(change, true);
    } else {
      Entry<Signal> signal = signal(point);
      put(signal, value, signal.owner().task.draft, signal.owner().offset);
      signal.owner().held = true;
    }
  }

  private static void put(Entry<?> entry, Value value, ByteBuffer bytes, int ownerAt) {
    entry
        .layout()
        .encode(TypeCheck.conform(value, entry.layout().type()), bytes, ownerAt + entry.offset());
  }

  private Entry<Signal> signal(String point) {
    Entry<Signal> signal =
        server
            .directory
            .signals
            .named(point)
            .orElseThrow(
                () ->
                    new UsageException(
                        Texts.quote(point) + " is no parameter or signal. browse lists them."));
    if (!signal.owner().simulated) {
      throw new UsageException(
          Texts.quote(point) + " belongs to your control loop. Use its MsrSignal.");
    }
    return signal;
  }
}
