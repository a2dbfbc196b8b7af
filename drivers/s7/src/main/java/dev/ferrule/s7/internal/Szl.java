package dev.ferrule.s7.internal;

/** The system status lists that identify a CPU, and the layouts of their records. */
public final class Szl {
  /** Records of an index, an order code, a type and a version. */
  public static final int MODULE = 0x0011;

  public static final int MODULE_RECORD = 28;
  public static final int ORDER_CODE_LENGTH = 20;

  /** A letter, then three numbers. */
  public static final int VERSION_AT = 24;

  public static final int MODULE_INDEX = 1;
  public static final int HARDWARE_INDEX = 6;
  public static final int FIRMWARE_INDEX = 7;

  /** Records of an index and a text. */
  public static final int COMPONENTS = 0x001C;

  public static final int COMPONENT_RECORD = 34;
  public static final int STATION_INDEX = 1;
  public static final int SERIAL_INDEX = 5;
  public static final int MODEL_INDEX = 7;

  /** One record, with the operating state in the low nibble of a byte. */
  public static final int STATE = 0x0424;

  public static final int STATE_AT = 3;
  public static final int RUN = 8;
  public static final int STOP = 4;

  /** One record of an index, the largest PDU and the most connections. */
  public static final int COMMUNICATION = 0x0131;

  private Szl() {}
}
