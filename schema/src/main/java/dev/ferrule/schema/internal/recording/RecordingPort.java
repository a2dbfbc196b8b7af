package dev.ferrule.schema.internal.recording;

import dev.ferrule.core.DeviceException;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.expr.RawValues;
import dev.ferrule.schema.internal.read.Port;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;

/** A port that remembers the latest value of each address that passes through it. */
final class RecordingPort implements Port {
  final RawValues heard = new RawValues();
  private final Port port;

  RecordingPort(Port port) {
    this.port = port;
  }

  @Override
  public CompletableFuture<byte[]> read(AddressRange range) {
    return port.read(range)
        .thenApply(
            data -> {
              remember(range, data);
              return data;
            });
  }

  private void remember(AddressRange range, byte[] data) {
    for (int i = 0; i < range.count(); i++) {
      int value =
          range.table().holdsBits()
              ? (data[i / Byte.SIZE] >> (i % Byte.SIZE)) & 1
              : ByteBuffer.wrap(data).getChar(i * Short.BYTES);
      heard.put(range.table(), range.start() + i, value);
    }
  }

  @Override
  public boolean mayBeHole(DeviceException failure) {
    return port.mayBeHole(failure);
  }

  @Override
  public long connection() {
    return port.connection();
  }

  @Override
  public Instant now() {
    return port.now();
  }

  @Override
  public long nanoTime() {
    return port.nanoTime();
  }
}
