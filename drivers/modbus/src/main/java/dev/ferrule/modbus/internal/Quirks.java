package dev.ferrule.modbus.internal;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.schema.internal.Deviations;
import dev.ferrule.schema.internal.DeviceSettings;
import dev.ferrule.schema.internal.WideRegisters;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * How one device bends the protocol.
 *
 * @param ignoreTransactionId its replies on TCP or UDP do not carry their request's id
 * @param lenientWriteReply it acknowledges a write with another address, value or count
 * @param swappedCrc its CRC has the high byte first
 * @param broadcasts unit 0 addresses every unit, and none answers
 */
public record Quirks(
    boolean ignoreTransactionId,
    boolean lenientWriteReply,
    boolean swappedCrc,
    boolean broadcasts,
    WideRegisters wideRegisters) {

  /** What the URI says and, where it is silent, the schema. */
  public static Quirks in(DeviceUri uri, DeviceSettings schema) {
    Transport transport = Transport.of(uri.scheme());
    Deviations stated = schema.deviations();
    boolean ignoreTransactionId =
        !transport.isSerial()
            && isChosen(uri, "transaction-id", "check", "ignore")
                .orElse(stated.ignoreTransactionId());
    boolean lenientWriteReply =
        isChosen(uri, "write-reply", "strict", "lenient").orElse(stated.lenientWriteReply());
    boolean swappedCrc =
        transport == Transport.RTU
            && isChosen(uri, "crc", "standard", "swapped").orElse(stated.swappedCrc());
    boolean broadcasts = uri.flag("broadcast").or(stated::broadcast).orElse(transport.isSerial());
    return new Quirks(
        ignoreTransactionId, lenientWriteReply, swappedCrc, broadcasts, stated.wideRegisters());
  }

  /** Whether an option with two values is set to the quirk; nothing if the URI leaves it out. */
  private static Optional<Boolean> isChosen(
      DeviceUri uri, String option, String usual, String quirk) {
    Optional<String> given = uri.text(option).map(text -> text.toLowerCase(Locale.ROOT));
    if (given.isPresent() && !List.of(usual, quirk).contains(given.get())) {
      throw uri.invalid(option, "Give one of: " + usual + ", " + quirk + ".");
    }
    return given.map(quirk::equals);
  }
}
