package dev.ferrule.modbus;

import dev.ferrule.modbus.internal.Packing;
import dev.ferrule.modbus.internal.Requests;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A unit that has every address, all zero at first, and keeps what is written. Any thread may use
 * it, and a request never sees half of a change.
 */
public class ModbusMemory implements ModbusHandler {
  private final Cells coils = new Cells();
  private final Cells discreteInputs = new Cells();
  private final Cells holdingRegisters = new Cells();
  private final Cells inputRegisters = new Cells();

  public ModbusMemory() {}

  @Override
  public boolean[] readCoils(int address, int count) {
    return coils.readBits(address, count);
  }

  @Override
  public boolean[] readDiscreteInputs(int address, int count) {
    return discreteInputs.readBits(address, count);
  }

  @Override
  public int[] readHoldingRegisters(int address, int count) {
    return holdingRegisters.read(address, count);
  }

  @Override
  public int[] readInputRegisters(int address, int count) {
    return inputRegisters.read(address, count);
  }

  @Override
  public void writeCoils(int address, boolean... values) {
    coils.writeBits(address, values);
  }

  @Override
  public void writeRegisters(int address, int... values) {
    holdingRegisters.write(address, values);
  }

  public void setDiscreteInputs(int address, boolean... values) {
    discreteInputs.writeBits(address, values);
  }

  public void setInputRegisters(int address, int... values) {
    inputRegisters.write(address, values);
  }

  /** One table. It grows to the highest address written, so that many small units stay small. */
  private static final class Cells {
    private char[] cells = new char[0];

    synchronized int[] read(int address, int count) {
      Requests.requireRange(address, count, Requests.ADDRESSES);
      int[] values = new int[count];
      for (int i = 0; i < Math.min(count, cells.length - address); i++) {
        values[i] = cells[address + i];
      }
      return values;
    }

    synchronized void write(int address, int[] values) {
      Requests.requireRange(address, values.length, Requests.ADDRESSES);
      int[] words = Arrays.stream(values).map(Packing::word).toArray();
      if (cells.length < address + words.length) {
        cells = Arrays.copyOf(cells, Math.min(Requests.ADDRESSES, 2 * (address + words.length)));
      }
      for (int i = 0; i < words.length; i++) {
        cells[address + i] = (char) words[i];
      }
    }

    boolean[] readBits(int address, int count) {
      int[] values = read(address, count);
      boolean[] bits = new boolean[count];
      for (int i = 0; i < count; i++) {
        bits[i] = values[i] != 0;
      }
      return bits;
    }

    void writeBits(int address, boolean[] bits) {
      write(address, IntStream.range(0, bits.length).map(i -> bits[i] ? 1 : 0).toArray());
    }
  }
}
