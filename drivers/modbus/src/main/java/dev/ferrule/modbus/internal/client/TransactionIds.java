package dev.ferrule.modbus.internal.client;

import java.math.BigInteger;

/**
 * Makes transaction ids from the numbers of a link's attempts. They do not start again after a
 * reconnect, since a gateway may pass a late reply on to the new connection.
 */
enum TransactionIds {
  COUNTING(1),

  /**
   * For pipelining. The ids are far apart, so that one which comes back off by one, or with its
   * bytes swapped, matches no other request.
   */
  SCATTERED(0x9E37);

  private static final int IDS = 0x10000;
  private static final int RECENT = 4096;

  private final int stride;
  private final int inverse;

  TransactionIds(int stride) {
    this.stride = stride;
    this.inverse = BigInteger.valueOf(stride).modInverse(BigInteger.valueOf(IDS)).intValue();
  }

  int of(long number) {
    return (int) ((1 + (number - 1) * stride) % IDS);
  }

  /** Whether one of the recent attempts up to {@code latest} had this id. */
  boolean wasUsed(int id, long latest) {
    long number = 1 + (id - 1L) * inverse;
    return Math.floorMod(latest - number, IDS) < Math.min(latest, RECENT);
  }
}
