package dev.ferrule.modbus.internal;

import dev.ferrule.core.internal.io.Inbox;

/** Finds frames in a TCP stream by the header at the front of an inbox. */
public final class Mbap {
  /** The transaction id, protocol id, length and unit. */
  public static final int HEADER_BYTES = 7;

  private Mbap() {}

  /** Whether the header and the function after it have arrived. */
  public static boolean hasHeader(Inbox inbox) {
    return inbox.size() > HEADER_BYTES;
  }

  public static int transactionId(Inbox inbox) {
    return inbox.wordAt(0);
  }

  public static boolean isModbus(Inbox inbox) {
    return inbox.wordAt(2) == 0;
  }

  /** The length of the whole frame, as its header claims. */
  public static int frameLength(Inbox inbox) {
    return HEADER_BYTES - 1 + inbox.wordAt(4);
  }

  public static boolean hasPossibleLength(Inbox inbox) {
    int pduLength = frameLength(inbox) - HEADER_BYTES;
    return pduLength >= 1 && pduLength <= Functions.MAX_PDU_BYTES;
  }

  public static int unit(Inbox inbox) {
    return inbox.byteAt(HEADER_BYTES - 1);
  }

  public static int function(Inbox inbox) {
    return inbox.byteAt(HEADER_BYTES);
  }
}
