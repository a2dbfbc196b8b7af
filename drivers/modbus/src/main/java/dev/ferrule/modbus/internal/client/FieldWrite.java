package dev.ferrule.modbus.internal.client;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.modbus.ModbusException;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.Packing;
import dev.ferrule.modbus.internal.Requests;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.ReadRequest;
import dev.ferrule.schema.internal.write.Patch;
import dev.ferrule.schema.internal.write.Route;
import dev.ferrule.schema.internal.write.Write;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * A field's new registers or coils, sent with the function that the device wants.
 *
 * @param function the function that the schema or URI asks for, or 0. It is used if it can carry
 *     this write
 * @param afterwards runs when the write has ended, whatever its outcome
 */
record FieldWrite(Unit unit, Write write, int function, Runnable afterwards)
    implements PreparedWrite {
  private static final Set<String> FUNCTIONS = Set.of("5", "6", "15", "16", "22");

  static OptionalInt functionIn(DeviceUri uri) {
    String given = uri.text("write-function").orElse(null);
    if (given == null) {
      return OptionalInt.empty();
    } else if (!FUNCTIONS.contains(given)) {
      throw uri.invalid("write-function", "Give 5, 6, 15, 16 or 22.");
    }
    return OptionalInt.of(Integer.parseInt(given));
  }

  @Override
  public Value value() {
    return write.readBack();
  }

  @Override
  public String group() {
    Route.Group group = write.route().group();
    return group == null ? "" : group.name();
  }

  @Override
  public PreparedWrite together(List<PreparedWrite> others) {
    Write all = write.together(others.stream().map(other -> ((FieldWrite) other).write).toList());
    return new FieldWrite(unit, all, function, afterwards);
  }

  /** For a read-modify-write, shows the read: what is written depends on its reply. */
  @Override
  public List<byte[]> requests() {
    return List.of(unit.preview(firstRequest()));
  }

  @Override
  public CompletableFuture<?> send() {
    Pdu first = firstRequest();
    Patch patch = write.patch();
    CompletableFuture<Pdu> sent =
        first instanceof ReadRequest
            ? unit.readThenWrite(first, data -> request(patch.applyTo(unpack(data))))
            : unit.write(first);
    return sent.whenComplete((reply, failure) -> afterwards.run())
        .exceptionallyCompose(
            failure ->
                failedFuture(
                    withAdvice(
                        Futures.cause(failure),
                        first instanceof ReadRequest ? request(patch.bits()) : first)));
  }

  /**
   * The write itself if it replaces whole registers or can be masked; else the read of a
   * read-modify-write.
   */
  private Pdu firstRequest() {
    Patch patch = write.patch();
    if (patch.isWhole()) {
      return request(patch.bits());
    }
    Patch changed = patch.trimmed();
    if (function == Functions.MASK_WRITE
        && changed.range().count() == 1
        && group().isEmpty()
        && !patch.range().table().isWide()) {
      return Requests.maskWrite(
          write.route().target(changed.range()).start(),
          ~changed.masks()[0] & 0xFFFF,
          changed.bits()[0]);
    }
    return Requests.read(patch.range());
  }

  private Pdu request(int[] contents) {
    int start = write.range().onTheWire().start();
    if (write.range().table().isWide()) {
      return Requests.writeWideRegisters(start, contents);
    } else if (!write.range().table().holdsBits()) {
      return contents.length == 1 && function != Functions.WRITE_REGISTERS
          ? Requests.writeRegister(start, contents[0])
          : Requests.writeRegisters(start, contents);
    }
    boolean[] bits = new boolean[contents.length];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = contents[i] != 0;
    }
    return bits.length == 1 && function != Functions.WRITE_COILS
        ? Requests.writeCoil(start, bits[0])
        : Requests.writeCoils(start, bits);
  }

  private int[] unpack(byte[] data) {
    if (!write.range().table().holdsBits()) {
      return Packing.registers(data);
    }
    BitSet bits = BitSet.valueOf(data);
    return IntStream.range(0, write.range().count()).map(i -> bits.get(i) ? 1 : 0).toArray();
  }

  /** Devices that want the other function for a single value say so with exception 1 or 2. */
  private Throwable withAdvice(Throwable failure, Pdu request) {
    if (!(failure instanceof WriteException refusal)
        || refusal.outcome() != Outcome.REFUSED
        || !(refusal.getCause() instanceof ModbusException exception)
        || exception.code() > ModbusException.ILLEGAL_ADDRESS
        || write.range().count() > 1) {
      return failure;
    }
    int other =
        switch (request.function()) {
          case Functions.WRITE_COIL -> Functions.WRITE_COILS;
          case Functions.WRITE_COILS -> Functions.WRITE_COIL;
          case Functions.WRITE_REGISTER -> Functions.WRITE_REGISTERS;
          default -> Functions.WRITE_REGISTER;
        };
    String advice =
        " This was function %s. If the device wants %s, set writeFunction: %2$s in the schema or write-function=%2$s in the URI."
            .formatted(request.function(), other);
    return new WriteException(
        Outcome.REFUSED, refusal.quality(), refusal.getMessage() + advice, exception);
  }
}
