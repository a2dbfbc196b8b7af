package dev.ferrule.modbus.internal;

import dev.ferrule.core.UsageException;

/** Registers and bits as a message carries them. */
public final class Packing {
  private Packing() {}

  /** The 16 bits of a register that was given signed or unsigned. */
  public static int word(int value) {
    if (value < Short.MIN_VALUE || value > 0xFFFF) {
      throw new UsageException(value + " does not fit in a register. Give from -32768 to 65535.");
    }
    return value & 0xFFFF;
  }

  public static byte[] pack(int[] registers) {
    byte[] data = new byte[2 * registers.length];
    for (int i = 0; i < registers.length; i++) {
      int word = word(registers[i]);
      data[2 * i] = (byte) (word >> 8);
      data[2 * i + 1] = (byte) word;
    }
    return data;
  }

  /** The first bit is the lowest of the first byte. */
  public static byte[] pack(boolean[] bits) {
    byte[] data = new byte[bytesForBits(bits.length)];
    for (int i = 0; i < bits.length; i++) {
      data[i / 8] |= (byte) (bits[i] ? 1 << (i % 8) : 0);
    }
    return data;
  }

  public static int[] registers(byte[] data) {
    int[] registers = new int[data.length / 2];
    for (int i = 0; i < registers.length; i++) {
      registers[i] = (data[2 * i] & 0xFF) << 8 | (data[2 * i + 1] & 0xFF);
    }
    return registers;
  }

  public static boolean[] bits(byte[] data, int count) {
    boolean[] bits = new boolean[count];
    for (int i = 0; i < count; i++) {
      bits[i] = (data[i / 8] >> (i % 8) & 1) != 0;
    }
    return bits;
  }

  public static int bytesForBits(int count) {
    return (count + 7) / 8;
  }
}
