package dev.ferrule.df1.internal;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.df1.internal.frames.Df1Message;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** One station on a half-duplex line. It speaks only to acknowledge a frame or to answer a poll. */
final class HalfDuplexSlave implements DataLink, Deframer.Symbols {
  private static final int BROADCAST = 0xFF;

  private final LineSetup line;
  private final int station;
  private final Host host;
  private final Deframer deframer;
  private final Deque<Df1Message> outgoing = new ArrayDeque<>();
  private long lastHeader = -1;
  private int timesSent;
  private boolean ackDue;
  private boolean withinBroadcast;

  HalfDuplexSlave(LineSetup line, int station, Host host) {
    this.line = line;
    this.station = station;
    this.host = host;
    this.deframer = new Deframer(line, this);
  }

  /**
   * The message waits until the master polls, so there is no timeout, and {@code done} is never
   * called.
   */
  @Override
  public void send(Df1Message message, Duration ackTimeout, Consumer<Delivery> done) {
    if (!withinBroadcast) {
      outgoing.addLast(message);
    }
  }

  @Override
  public void abandon() {
    outgoing.clear();
    timesSent = 0;
  }

  @Override
  public boolean isWithinFrame() {
    return deframer.isWithinFrame();
  }

  @Override
  public void received(Inbox inbox) {
    for (byte b : inbox.take(inbox.size())) {
      deframer.accept(b & 0xFF);
    }
  }

  @Override
  public void message(int addressee, byte[] message) {
    ackDue = false;
    boolean repeated = Messages.headerOf(message) == lastHeader;
    if ((addressee != station && addressee != BROADCAST)
        || (!repeated && outgoing.size() >= MAX_WAITING)) {
      return;
    } else if (host.trace().isOn()) {
      host.trace()
          .received(
              line.check().frame(addressee, message),
              repeated ? "(repeated)" : Messages.decode(message));
    }
    withinBroadcast = addressee == BROADCAST;
    if (!withinBroadcast) {
      write(new byte[] {Check.DLE, Check.ACK}, "ACK");
    }
    if (!repeated) {
      lastHeader = Messages.headerOf(message);
      host.deliver(message);
    }
  }

  @Override
  public void poll(int polled) {
    ackDue = false;
    if (polled != station) {
      return;
    } else if (timesSent > MAX_NAKS) {
      dropFirst();
    }
    Df1Message first = outgoing.peekFirst();
    if (first == null) {
      write(new byte[] {Check.DLE, Check.EOT}, "EOT");
    } else {
      timesSent++;
      ackDue = true;
      write(line.check().frame(first.serialize()), first);
    }
  }

  /** A NAK comes only from the master, and resets every slave. */
  @Override
  public void response(boolean acknowledged) {
    if (!acknowledged) {
      abandon();
    } else if (ackDue) {
      dropFirst();
    }
    ackDue = false;
  }

  @Override
  public void damagedFrame(int bytes) {
    ackDue = false;
    host.trace().note("< (a spoilt frame of " + bytes + " bytes)");
  }

  @Override
  public void noise() {
    // An ACK after this may be another slave's.
    ackDue = false;
  }

  private void dropFirst() {
    outgoing.pollFirst();
    timesSent = 0;
  }

  private void write(byte[] bytes, Object meaning) {
    host.trace().sent(bytes, meaning);
    host.write(bytes);
  }
}
