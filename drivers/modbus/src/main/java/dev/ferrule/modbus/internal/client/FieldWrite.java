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
import dev.ferrule.modbus.internal.Requests;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.ReadRequest;
import dev.ferrule.schema.internal.write.Write;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * A field's new registers or coils, sent with the function that the device wants.
 *
 * @param function the function asked for, or 0; it is used wherever it can carry the write
 * @param afterwards runs when the write has ended, however
 */
record FieldWrite(Unit unit, Write write, int function, Runnable afterwards)
    implements PreparedWrite {
  private static final Set<String> FUNCTIONS = Set.of("5", "6", "15", "16", "22");

  static OptionalInt functionIn(DeviceUri uri) {
    Optional<String> given = uri.text("write-function");
    if (!given.map(FUNCTIONS::contains).orElse(true)) {
      throw uri.invalid("write-function", "Give 5, 6, 15, 16 or 22.");
    }
    return given.stream().mapToInt(Integer::parseInt).findFirst();
  }

  @Override
  public Value value() {
    return write.readBack();
  }

  /** For a read-modify-write, shows the read: what is written depends on its reply. */
  @Override
  public List<byte[]> requests() {
    return List.of(unit.preview(firstRequest()));
  }

  @Override
  public CompletableFuture<?> send() {
    Pdu first = firstRequest();
    CompletableFuture<Pdu> sent =
        write instanceof Write.Masked masked && first instanceof ReadRequest
            ? unit.readThenWrite(
                masked.address(), old -> registers(masked.address(), masked.applyTo(old)))
            : unit.write(first);
    return sent.whenComplete((reply, failure) -> afterwards.run())
        .exceptionallyCompose(
            failure ->
                failedFuture(
                    withAdvice(
                        Futures.cause(failure),
                        first instanceof ReadRequest ? registers(0, 0) : first)));
  }

  private Pdu firstRequest() {
    if (write instanceof Write.Registers registers) {
      return registers(registers.start(), registers.words());
    } else if (write instanceof Write.Coils coils) {
      return coils.bits().length == 1 && function != Functions.WRITE_COILS
          ? Requests.writeCoil(coils.start(), coils.bits()[0])
          : Requests.writeCoils(coils.start(), coils.bits());
    }
    Write.Masked masked = (Write.Masked) write;
    return function == Functions.MASK_WRITE
        ? Requests.maskWrite(masked.address(), masked.andMask(), masked.orMask())
        : Requests.read(Functions.READ_HOLDING_REGISTERS, masked.address(), 1);
  }

  private Pdu registers(int start, int... words) {
    return words.length == 1 && function != Functions.WRITE_REGISTERS
        ? Requests.writeRegister(start, words[0])
        : Requests.writeRegisters(start, words);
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
