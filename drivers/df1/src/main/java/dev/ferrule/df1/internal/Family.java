package dev.ferrule.df1.internal;

import dev.ferrule.core.internal.spi.DeviceUri;

/** The processors that share a way to address and to move their data. */
public enum Family {
  /** SLC 500 and MicroLogix. */
  SLC,
  PLC5;

  public static Family in(DeviceUri uri) {
    return uri.choice("cpu", Family.class).orElse(SLC);
  }

  /**
   * Swaps the words of each float, since a PLC-5's word range commands carry the high word first.
   * It works in both directions.
   */
  public static byte[] inWordRangeOrder(FileType type, byte[] data) {
    if (type != FileType.FLOAT) {
      return data;
    }
    byte[] swapped = new byte[data.length];
    for (int i = 0; i < data.length; i++) {
      swapped[i] = data[i ^ 2];
    }
    return swapped;
  }
}
