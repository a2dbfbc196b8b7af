package dev.ferrule.modbus.internal;

/** Function codes, and how much one request of each may carry. */
public final class Functions {
  public static final int READ_COILS = 1;
  public static final int READ_DISCRETE_INPUTS = 2;
  public static final int READ_HOLDING_REGISTERS = 3;
  public static final int READ_INPUT_REGISTERS = 4;
  public static final int WRITE_COIL = 5;
  public static final int WRITE_REGISTER = 6;
  public static final int WRITE_COILS = 15;
  public static final int WRITE_REGISTERS = 16;
  public static final int MASK_WRITE = 22;
  public static final int READ_WRITE = 23;

  /** Set in the function of an exception reply. */
  public static final int FAILED = 0x80;

  public static final int MAX_PDU_BYTES = 253;
  public static final int MAX_READ_BITS = 2000;
  public static final int MAX_READ_REGISTERS = 125;
  public static final int MAX_WRITE_BITS = 1968;
  public static final int MAX_WRITE_REGISTERS = 123;
  public static final int MAX_READ_WRITE_REGISTERS = 121;

  /** The value of function 5 that sets a coil; zero clears it. */
  public static final int COIL_ON = 0xFF00;

  private Functions() {}

  public static boolean readsBits(int function) {
    return function <= READ_DISCRETE_INPUTS;
  }

  public static int maxRead(int function) {
    return readsBits(function) ? MAX_READ_BITS : MAX_READ_REGISTERS;
  }

  /** What function 22 makes of a register. */
  public static int masked(int old, int andMask, int orMask) {
    return (old & andMask) | (orMask & ~andMask);
  }
}
