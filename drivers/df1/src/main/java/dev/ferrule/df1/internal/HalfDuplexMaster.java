package dev.ferrule.df1.internal;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.df1.internal.frames.Df1Message;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * The master of a half-duplex line. It sends one command, then polls that slave until told to stop.
 */
final class HalfDuplexMaster implements DataLink, Deframer.Symbols {
  /** The wait between a slave's EOT, which means that it has nothing yet, and the next poll. */
  private static final Duration POLL_PAUSE = Duration.ofMillis(10);

  private static final byte[] ACK = {Check.DLE, Check.ACK};

  private enum Phase {
    IDLE,
    SENDING,
    POLLING
  }

  private final LineSetup line;
  private final Host host;
  private final Deframer deframer;
  private Phase phase = Phase.IDLE;
  private Timer next = Timer.NONE;
  private Consumer<Delivery> done = delivery -> {};
  private Duration ackTimeout = Duration.ZERO;
  private int slave;

  HalfDuplexMaster(LineSetup line, Host host) {
    this.line = line;
    this.host = host;
    this.deframer = new Deframer(line, this);
  }

  @Override
  public void send(Df1Message message, Duration ackTimeout, Consumer<Delivery> done) {
    this.ackTimeout = ackTimeout;
    this.done = done;
    slave = message.destination();
    phase = Phase.SENDING;
    transmit(message, MAX_ENQUIRIES);
  }

  @Override
  public void abandon() {
    phase = Phase.IDLE;
    next.cancel();
  }

  @Override
  public boolean isWithinFrame() {
    return deframer.isWithinFrame();
  }

  @Override
  public void received(Inbox inbox) {
    if (phase == Phase.POLLING) {
      // The slave is still sending, so put the next poll off.
      after(ackTimeout, this::pollSlave);
    }
    for (byte b : inbox.take(inbox.size())) {
      deframer.accept(b & 0xFF);
    }
  }

  /** A half-duplex slave sends no NAK, so the frame is repeated if no ACK comes. */
  private void transmit(Df1Message message, int repeatsLeft) {
    byte[] frame = line.frame(message);
    write(frame, message);
    after(
        ackTimeout.plus(line.timeFor(frame.length)),
        () -> {
          if (repeatsLeft > 0 && host.mayRepeat()) {
            transmit(message, repeatsLeft - 1);
          } else {
            giveUp();
          }
        });
  }

  /**
   * A slave whose buffer is full of old replies takes no command. One poll makes room for the next
   * try.
   */
  private void giveUp() {
    pollThen(
        () -> {
          phase = Phase.IDLE;
          done.accept(Delivery.UNANSWERED);
        });
  }

  private void pollSlave() {
    pollThen(this::pollSlave);
  }

  private void pollThen(Runnable afterSilence) {
    byte[] poll = Check.poll(slave);
    write(poll, "poll");
    after(ackTimeout.plus(line.timeFor(poll.length)), afterSilence);
  }

  private void after(Duration delay, Runnable step) {
    next.cancel();
    next = host.schedule(delay, step);
  }

  private void write(byte[] bytes, Object meaning) {
    host.trace().sent(bytes, meaning);
    host.write(bytes);
  }

  @Override
  public void message(int station, byte[] message) {
    if (station != Check.NO_STATION) {
      return;
    } else if (host.trace().isOn()) {
      host.trace().received(line.check().frame(message), Messages.decode(message));
    }
    write(ACK, "ACK");
    if (phase == Phase.POLLING) {
      after(Duration.ZERO, this::pollSlave);
    }
    host.deliver(message);
  }

  @Override
  public void response(boolean acknowledged) {
    if (acknowledged && phase == Phase.SENDING) {
      host.trace().received(ACK, "ACK");
      phase = Phase.POLLING;
      after(Duration.ZERO, this::pollSlave);
      done.accept(Delivery.ACKNOWLEDGED);
    }
  }

  @Override
  public void endOfTransmission() {
    host.trace().received(new byte[] {Check.DLE, Check.EOT}, "EOT");
    if (phase == Phase.POLLING) {
      after(POLL_PAUSE, this::pollSlave);
    }
  }

  /** With no ACK, the slave sends it again at the next poll. */
  @Override
  public void damagedFrame(int bytes) {
    host.trace().note("< (a spoilt frame of " + bytes + " bytes)");
    host.discarded(bytes);
  }

  @Override
  public void noise() {
    host.discarded(1);
  }
}
