package dev.ferrule.schema.internal;

/** The four address spaces of a Modbus device. */
public enum Table {
  COILS("c", 1),
  DISCRETE_INPUTS("di", 2),
  HOLDING_REGISTERS("hr", 3),
  INPUT_REGISTERS("ir", 4);

  /** How many addresses each table has. */
  public static final int SIZE = 65536;

  private final String prefix;
  private final int readFunction;

  Table(String prefix, int readFunction) {
    this.prefix = prefix;
    this.readFunction = readFunction;
  }

  /** The function code that reads this table. */
  public int readFunction() {
    return readFunction;
  }

  /** Whether an address holds one bit rather than sixteen. */
  public boolean holdsBits() {
    return this == COILS || this == DISCRETE_INPUTS;
  }

  public boolean writable() {
    return this == COILS || this == HOLDING_REGISTERS;
  }

  /** {@code c}, {@code di}, {@code hr} or {@code ir}. */
  @Override
  public String toString() {
    return prefix;
  }
}
