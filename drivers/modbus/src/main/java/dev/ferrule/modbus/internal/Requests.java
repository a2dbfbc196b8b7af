package dev.ferrule.modbus.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.modbus.internal.frames.MaskWrite;
import dev.ferrule.modbus.internal.frames.OtherPdu;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.ReadRequest;
import dev.ferrule.modbus.internal.frames.ReadWriteRequest;
import dev.ferrule.modbus.internal.frames.WriteCoil;
import dev.ferrule.modbus.internal.frames.WriteCoilsRequest;
import dev.ferrule.modbus.internal.frames.WriteRegister;
import dev.ferrule.modbus.internal.frames.WriteRegistersRequest;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.wire.Message;

/** Makes requests, refusing arguments that Modbus cannot carry. */
public final class Requests {
  /** How many addresses each table has. */
  public static final int ADDRESSES = 65_536;

  private Requests() {}

  public static Pdu read(int function, int address, int count) {
    requireRange(address, count, Functions.maxRead(function));
    return new ReadRequest(function, address, count);
  }

  public static Pdu read(AddressRange range) {
    AddressRange wire = range.onTheWire();
    return read(wire.table().readFunction(), wire.start(), wire.count());
  }

  /** Function 16 for registers of 32 bits, each given as two words. */
  public static Pdu writeWideRegisters(int address, int[] words) {
    requireRange(address, words.length / 2, Functions.MAX_WRITE_REGISTERS / 2);
    return new WriteRegistersRequest(address, words.length / 2, Packing.pack(words));
  }

  public static Pdu writeCoil(int address, boolean on) {
    requireRange(address, 1, 1);
    return new WriteCoil(address, on ? Functions.COIL_ON : 0);
  }

  public static Pdu writeRegister(int address, int value) {
    requireRange(address, 1, 1);
    return new WriteRegister(address, Packing.word(value));
  }

  public static Pdu writeCoils(int address, boolean[] values) {
    requireRange(address, values.length, Functions.MAX_WRITE_BITS);
    return new WriteCoilsRequest(address, values.length, Packing.pack(values));
  }

  public static Pdu writeRegisters(int address, int[] values) {
    requireRange(address, values.length, Functions.MAX_WRITE_REGISTERS);
    return new WriteRegistersRequest(address, values.length, Packing.pack(values));
  }

  public static Pdu maskWrite(int address, int andMask, int orMask) {
    requireRange(address, 1, 1);
    return new MaskWrite(address, Packing.word(andMask), Packing.word(orMask));
  }

  public static Pdu readWrite(int readAddress, int readCount, int writeAddress, int[] values) {
    requireRange(readAddress, readCount, Functions.MAX_READ_REGISTERS);
    requireRange(writeAddress, values.length, Functions.MAX_READ_WRITE_REGISTERS);
    return new ReadWriteRequest(
        readAddress, readCount, writeAddress, values.length, Packing.pack(values));
  }

  public static Pdu raw(int function, byte[] data) {
    if (function < 1 || function >= Functions.FAILED || data.length >= Functions.MAX_PDU_BYTES) {
      throw new UsageException(
          "A request has a function from 1 to 127 and up to 252 bytes of data.");
    }
    return new OtherPdu(function, data.clone());
  }

  /**
   * The bytes of a frame. A raw PDU is not validated: it may have a standard function with data
   * that the standard does not allow.
   */
  public static byte[] bytesOf(Message frame, Pdu pdu) {
    return pdu instanceof OtherPdu ? frame.serializeUnchecked() : frame.serialize();
  }

  public static void requireRange(int address, int count, int maxCount) {
    if (count < 1 || count > maxCount) {
      throw new UsageException(
          "One request takes 1 to " + maxCount + " values, not " + count + ".");
    } else if (address < 0 || address > ADDRESSES - count) {
      throw new UsageException(
          count + " values from address " + address + " do not lie within 0 to 65535.");
    }
  }
}
