package dev.ferrule.modbus.internal.server;

import static dev.ferrule.modbus.ModbusException.DEVICE_FAILURE;
import static dev.ferrule.modbus.ModbusException.ILLEGAL_ADDRESS;
import static dev.ferrule.modbus.ModbusException.ILLEGAL_FUNCTION;
import static dev.ferrule.modbus.ModbusException.ILLEGAL_VALUE;

import dev.ferrule.modbus.ModbusException;
import dev.ferrule.modbus.ModbusHandler;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.Packing;
import dev.ferrule.modbus.internal.Requests;
import dev.ferrule.modbus.internal.frames.ExceptionReply;
import dev.ferrule.modbus.internal.frames.IdentifyRequest;
import dev.ferrule.modbus.internal.frames.MaskWrite;
import dev.ferrule.modbus.internal.frames.OtherPdu;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.ReadReply;
import dev.ferrule.modbus.internal.frames.ReadRequest;
import dev.ferrule.modbus.internal.frames.ReadWriteReply;
import dev.ferrule.modbus.internal.frames.ReadWriteRequest;
import dev.ferrule.modbus.internal.frames.WriteCoil;
import dev.ferrule.modbus.internal.frames.WriteCoilsReply;
import dev.ferrule.modbus.internal.frames.WriteCoilsRequest;
import dev.ferrule.modbus.internal.frames.WriteRegister;
import dev.ferrule.modbus.internal.frames.WriteRegistersReply;
import dev.ferrule.modbus.internal.frames.WriteRegistersRequest;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.wire.DecodeException;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Checks a request as the standard prescribes, has a handler carry it out, and makes the reply. */
public final class Responder {
  private static final Set<Integer> KNOWN_FUNCTIONS = Set.of(1, 2, 3, 4, 5, 6, 15, 16, 22, 23);

  private final ModbusHandler handler;
  private final boolean mayWrite;
  private boolean failureLogged;

  Responder(ModbusHandler handler, boolean mayWrite) {
    this.mayWrite = mayWrite;
    this.handler = handler;
  }

  /** A request that is malformed comes back as an {@link OtherPdu} with its bytes. */
  public static Pdu decode(byte[] bytes, int offset, int length) {
    try {
      Pdu request = Pdu.parse(bytes, offset, length, false);
      if (request.lengthInBytes() == length) {
        return request;
      }
    } catch (DecodeException e) {
      // It goes on as raw bytes, as one with spare bytes does, and is refused when it is carried
      // out.
    }
    return new OtherPdu(
        bytes[offset] & 0x7F, Arrays.copyOfRange(bytes, offset + 1, offset + length));
  }

  Pdu respond(Pdu request) {
    try {
      Pdu reply = carryOut(request);
      if (reply.lengthInBytes() > Functions.MAX_PDU_BYTES) {
        throw new IllegalStateException("The reply has over " + Functions.MAX_PDU_BYTES + " bytes");
      }
      return reply;
    } catch (ModbusException e) {
      return new ExceptionReply(request.function(), e.code());
    } catch (RuntimeException e) {
      if (!failureLogged) {
        failureLogged = true;
        LoggerFactory.getLogger(Responder.class)
            .error("A handler failed on {}; further failures are not logged", request, e);
      }
      return new ExceptionReply(request.function(), DEVICE_FAILURE);
    }
  }

  private Pdu carryOut(Pdu request) {
    require(
        mayWrite || request instanceof ReadRequest || request instanceof IdentifyRequest,
        ILLEGAL_FUNCTION);
    if (request instanceof ReadRequest read) {
      check(read.address(), read.count(), Functions.maxRead(read.function()));
      return new ReadReply(read.function(), read(read.function(), read.address(), read.count()));
    } else if (request instanceof WriteCoil write) {
      require(write.value() == 0 || write.value() == Functions.COIL_ON, ILLEGAL_VALUE);
      handler.writeCoils(write.address(), write.value() != 0);
      return write;
    } else if (request instanceof WriteRegister write) {
      require(wideAt(Functions.READ_HOLDING_REGISTERS, write.address()) == null, ILLEGAL_VALUE);
      handler.writeRegisters(write.address(), write.value());
      return write;
    } else if (request instanceof WriteCoilsRequest write) {
      require(write.data().length == Packing.bytesForBits(write.count()), ILLEGAL_VALUE);
      check(write.address(), write.count(), Functions.MAX_WRITE_BITS);
      handler.writeCoils(write.address(), Packing.bits(write.data(), write.count()));
      return new WriteCoilsReply(write.address(), write.count());
    } else if (request instanceof WriteRegistersRequest write) {
      SimulatedUnit wide = wideAt(Functions.READ_HOLDING_REGISTERS, write.address());
      require(write.data().length == (wide == null ? 2 : 4) * write.count(), ILLEGAL_VALUE);
      check(write.address(), write.count(), Functions.MAX_WRITE_REGISTERS);
      if (wide == null) {
        handler.writeRegisters(write.address(), Packing.registers(write.data()));
      } else {
        wide.writeWide(write.address(), Packing.registers(write.data()));
      }
      return new WriteRegistersReply(write.address(), write.count());
    } else if (request instanceof MaskWrite mask) {
      int old = handler.readHoldingRegisters(mask.address(), 1)[0];
      handler.writeRegisters(
          mask.address(), Functions.masked(old, mask.andMask(), mask.orMask()) & 0xFFFF);
      return mask;
    } else if (request instanceof ReadWriteRequest both) {
      return readWrite(both);
    } else if (request instanceof IdentifyRequest identify) {
      return Identity.reply(handler.identification(), identify);
    } else if (request instanceof OtherPdu other) {
      require(!KNOWN_FUNCTIONS.contains(other.function()), ILLEGAL_VALUE);
      return new OtherPdu(other.function(), handler.other(other.function(), other.data()));
    }
    throw new ModbusException(ILLEGAL_FUNCTION);
  }

  private Pdu readWrite(ReadWriteRequest both) {
    require(both.data().length == 2 * both.writeCount(), ILLEGAL_VALUE);
    check(both.readAddress(), both.readCount(), Functions.MAX_READ_REGISTERS);
    check(both.writeAddress(), both.writeCount(), Functions.MAX_READ_WRITE_REGISTERS);
    // A refusal must mean that nothing was written, so the read is tried first.
    read(Functions.READ_HOLDING_REGISTERS, both.readAddress(), both.readCount());
    handler.writeRegisters(both.writeAddress(), Packing.registers(both.data()));
    return new ReadWriteReply(
        read(Functions.READ_HOLDING_REGISTERS, both.readAddress(), both.readCount()));
  }

  private byte[] read(int function, int address, int count) {
    if (Functions.readsBits(function)) {
      boolean[] bits =
          function == Functions.READ_COILS
              ? handler.readCoils(address, count)
              : handler.readDiscreteInputs(address, count);
      requireCount(bits.length, count);
      return Packing.pack(bits);
    }
    SimulatedUnit wide = wideAt(function, address);
    if (wide != null) {
      return Packing.pack(
          wide.readWide(
              function == Functions.READ_HOLDING_REGISTERS
                  ? Table.HOLDING_REGISTERS
                  : Table.INPUT_REGISTERS,
              address,
              count));
    }
    int[] registers =
        function == Functions.READ_HOLDING_REGISTERS
            ? handler.readHoldingRegisters(address, count)
            : handler.readInputRegisters(address, count);
    requireCount(registers.length, count);
    return Packing.pack(registers);
  }

  /** Only a simulator has registers of 32 bits. */
  private @Nullable SimulatedUnit wideAt(int readFunction, int address) {
    return handler instanceof SimulatedUnit unit && unit.isWide(readFunction, address)
        ? unit
        : null;
  }

  private static void requireCount(int given, int asked) {
    if (given != asked) {
      throw new IllegalStateException("The handler gave " + given + " values for " + asked);
    }
  }

  private static void check(int address, int count, int maxCount) {
    require(count >= 1 && count <= maxCount, ILLEGAL_VALUE);
    require(address + count <= Requests.ADDRESSES, ILLEGAL_ADDRESS);
  }

  private static void require(boolean condition, int code) {
    if (!condition) {
      throw new ModbusException(code);
    }
  }
}
