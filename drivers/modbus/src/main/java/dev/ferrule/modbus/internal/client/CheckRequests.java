package dev.ferrule.modbus.internal.client;

import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.frames.OtherPdu;
import dev.ferrule.modbus.internal.frames.ReadRequest;
import java.util.ArrayList;
import java.util.List;

/**
 * Checks: harmless requests that go first when a late reply could be taken for the next request's.
 * Their own reply looks different, and once it has come no older one can follow. None touches an
 * address that the caller did not ask for.
 */
final class CheckRequests {
  private static final int DIAGNOSTICS = 8;
  private static final byte[] RETURN_QUERY_DATA = {0, 0, 0, 1};

  private CheckRequests() {}

  /** Those that can go before {@code next}, the one that most devices answer first. */
  static List<Query> before(Query next) {
    List<Query> checks = new ArrayList<>();
    if (next.pdu() instanceof ReadRequest read) {
      // A shorter read. It takes two registers where it can, since many devices refuse half of a
      // 32-bit value.
      checks.add(
          next.asking(
              new ReadRequest(
                  read.function(),
                  read.address(),
                  Math.min(read.count(), read.count() > 2 ? 2 : 1))));
      if (read.function() == Functions.READ_HOLDING_REGISTERS) {
        checks.add(next.asking(new ReadRequest(Functions.READ_INPUT_REGISTERS, read.address(), 1)));
      }
    }
    checks.add(next.asking(new OtherPdu(DIAGNOSTICS, RETURN_QUERY_DATA)));
    checks.removeIf(next::isAnsweredLike);
    return checks;
  }
}
