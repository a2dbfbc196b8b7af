package dev.ferrule.modbus.internal.server;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.modbus.internal.SerialFraming;
import dev.ferrule.modbus.internal.frames.ExceptionReply;
import dev.ferrule.modbus.internal.frames.Pdu;
import java.time.Duration;
import java.util.Map;

/** Serves a serial line. Damaged frames, and those for other units, get no reply. */
final class SerialService implements Receiver {
  /** A frame may arrive in parts, but not with this long between them. */
  private static final long STALE_NANOS = Duration.ofSeconds(1).toNanos();

  private final Connection connection;
  private final Map<Integer, Responder> units;
  private final SerialFraming framing;
  private final Duration gap;
  private final boolean echo;
  private final boolean broadcasts;
  private final Trace trace;
  private long lastArrival;
  private int bytesKept;
  private int echoDue;

  SerialService(
      Connection connection,
      Map<Integer, Responder> units,
      SerialFraming framing,
      Duration gap,
      boolean echo,
      boolean broadcasts,
      Trace trace) {
    this.broadcasts = broadcasts;
    this.connection = connection;
    this.units = units;
    this.framing = framing;
    this.gap = gap;
    this.echo = echo;
    this.trace = trace;
  }

  @Override
  public void received(Inbox inbox) {
    long now = connection.loop().nanoTime();
    if (now - lastArrival > STALE_NANOS) {
      inbox.skip(bytesKept);
      echoDue = 0;
    }
    lastArrival = now;
    int echoed = Math.min(echoDue, inbox.size());
    inbox.skip(echoed);
    echoDue -= echoed;
    for (byte[] message = framing.takeRequest(inbox);
        message != null;
        message = framing.takeRequest(inbox)) {
      serve(message);
    }
    bytesKept = inbox.size();
  }

  /** Some clients pad a frame with a byte or two. Those must not count as an unfinished request. */
  @Override
  public boolean isWithinMessage(Inbox inbox) {
    return inbox.size() > 2;
  }

  private void serve(byte[] message) {
    int unit = message[0] & 0xFF;
    Pdu request = Responder.decode(message, 1, message.length - 1);
    trace.received(message, request);
    Responder responder = units.get(unit);
    if (unit == SerialFraming.BROADCAST && broadcasts) {
      units.values().forEach(each -> each.respond(request));
    } else if (responder != null && !(request instanceof ExceptionReply)) {
      Pdu reply = responder.respond(request);
      byte[] frame = framing.frame(unit, reply);
      trace.sent(frame, reply);
      echoDue += echo ? frame.length : 0;
      connection.loop().schedule(gap.toNanos(), () -> connection.write(frame));
    }
  }
}
