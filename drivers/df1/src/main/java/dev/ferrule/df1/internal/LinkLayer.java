package dev.ferrule.df1.internal;

import static dev.ferrule.df1.internal.Check.ACK;
import static dev.ferrule.df1.internal.Check.DLE;
import static dev.ferrule.df1.internal.Check.ENQ;
import static dev.ferrule.df1.internal.Check.NAK;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.df1.internal.frames.Df1Message;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * DF1's full-duplex link, the same at both ends. It gets one frame at a time across, repeating it
 * after a NAK and asking with ENQ after silence, and delivers each incoming message once.
 */
public final class LinkLayer implements DataLink {

  private record Outgoing(
      byte[] frame, Df1Message message, Duration ackTimeout, Consumer<Delivery> done) {}

  private final LineSetup line;
  private final Host host;
  private final Deframer deframer;
  private final Deque<Outgoing> outgoing = new ArrayDeque<>();
  private Timer responseDue = Timer.NONE;
  private int naks;
  private int enquiries;
  private int lastResponse = NAK;
  private long lastHeader = -1;

  public LinkLayer(LineSetup line, Host host) {
    this.line = line;
    this.host = host;
    this.deframer = new Deframer(line, new Incoming());
  }

  @Override
  public void send(Df1Message message, Duration ackTimeout, Consumer<Delivery> done) {
    byte[] frame = line.check().frame(message.serialize());
    outgoing.addLast(
        new Outgoing(frame, message, ackTimeout.plus(line.timeFor(frame.length)), done));
    if (outgoing.size() == 1) {
      begin();
    }
  }

  @Override
  public void abandon() {
    outgoing.clear();
    responseDue.cancel();
  }

  @Override
  public boolean isWithinFrame() {
    return deframer.isWithinFrame();
  }

  @Override
  public void received(Inbox inbox) {
    for (byte next : inbox.take(inbox.size())) {
      deframer.accept(next & 0xFF);
    }
  }

  private void begin() {
    naks = 0;
    enquiries = 0;
    transmit(outgoing.getFirst());
  }

  private void transmit(Outgoing current) {
    host.trace().sent(current.frame, current.message);
    host.write(current.frame);
    awaitResponse(current);
  }

  private void awaitResponse(Outgoing current) {
    responseDue.cancel();
    responseDue =
        host.schedule(
            current.ackTimeout,
            () -> {
              if (enquiries++ == MAX_ENQUIRIES) {
                finish(Delivery.UNANSWERED);
              } else {
                signal(ENQ);
                awaitResponse(current);
              }
            });
  }

  private void finish(Delivery delivery) {
    responseDue.cancel();
    Outgoing finished = outgoing.removeFirst();
    if (!outgoing.isEmpty()) {
      begin();
    }
    finished.done.accept(delivery);
  }

  private void respond(int response) {
    lastResponse = response;
    signal(response);
  }

  private void signal(int symbol) {
    byte[] bytes = {DLE, (byte) symbol};
    host.trace().sent(bytes, name(symbol));
    host.write(bytes);
  }

  private void traceReceived(int symbol) {
    host.trace().received(new byte[] {DLE, (byte) symbol}, name(symbol));
  }

  private static String name(int symbol) {
    return switch (symbol) {
      case ACK -> "ACK";
      case NAK -> "NAK";
      default -> "ENQ";
    };
  }

  private final class Incoming implements Deframer.Symbols {
    @Override
    public void message(int station, byte[] message) {
      boolean repeated = Messages.headerOf(message) == lastHeader;
      if (host.trace().isOn()) {
        host.trace()
            .received(
                line.check().frame(message), repeated ? "(repeated)" : Messages.decode(message));
      }
      if (repeated) {
        respond(ACK);
      } else if (outgoing.size() >= MAX_WAITING) {
        respond(NAK);
      } else {
        lastHeader = Messages.headerOf(message);
        respond(ACK);
        host.deliver(message);
      }
    }

    @Override
    public void damagedFrame(int bytes) {
      host.trace().note("< (a spoilt frame of " + bytes + " bytes)");
      host.discarded(bytes);
      respond(NAK);
    }

    @Override
    public void response(boolean acknowledged) {
      traceReceived(acknowledged ? ACK : NAK);
      if (outgoing.isEmpty()) {
        return;
      } else if (acknowledged) {
        finish(Delivery.ACKNOWLEDGED);
      } else if (naks++ == MAX_NAKS || !host.mayRepeat()) {
        finish(Delivery.REJECTED);
      } else {
        transmit(outgoing.getFirst());
      }
    }

    @Override
    public void enquiry() {
      traceReceived(ENQ);
      signal(lastResponse);
    }

    /**
     * Noise may be what is left of a frame. If its sender then asks with ENQ, it must get NAK, and
     * not the ACK of the frame before.
     */
    @Override
    public void noise() {
      lastResponse = NAK;
      host.discarded(1);
    }
  }
}
