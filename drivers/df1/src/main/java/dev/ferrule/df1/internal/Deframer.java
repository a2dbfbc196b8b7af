package dev.ferrule.df1.internal;

import static dev.ferrule.df1.internal.Check.ACK;
import static dev.ferrule.df1.internal.Check.DLE;
import static dev.ferrule.df1.internal.Check.ENQ;
import static dev.ferrule.df1.internal.Check.EOT;
import static dev.ferrule.df1.internal.Check.ETX;
import static dev.ferrule.df1.internal.Check.MISPRINTED_NAK;
import static dev.ferrule.df1.internal.Check.NAK;
import static dev.ferrule.df1.internal.Check.NO_STATION;
import static dev.ferrule.df1.internal.Check.SOH;
import static dev.ferrule.df1.internal.Check.STX;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** Turns incoming bytes, one at a time, into the link layer's symbols. */
final class Deframer {
  /** The header alone. */
  static final int MIN_MESSAGE = 6;

  /** Above the longest of any command: a header, an escaped address, a mask and 244 bytes. */
  static final int MAX_MESSAGE = 270;

  /** What is found in the bytes. */
  interface Symbols {
    /** The station is {@link Check#NO_STATION} unless a half-duplex master sent it. */
    void message(int station, byte[] message);

    /** A frame that failed its check, had a wrong length, or was broken off. */
    void damagedFrame(int bytes);

    /** An ACK or NAK, between frames or embedded in one. */
    void response(boolean acknowledged);

    default void enquiry() {}

    default void poll(int station) {}

    /** A polled slave has nothing to send. */
    default void endOfTransmission() {}

    void noise();
  }

  private enum State {
    BETWEEN,
    BETWEEN_AFTER_DLE,
    INSIDE,
    INSIDE_AFTER_DLE,
    IN_CHECK,
    STATION,
    STATION_DOUBLED,
    POLL_CHECK
  }

  private final Check check;
  private final Symbols symbols;
  private final ByteArrayOutputStream message = new ByteArrayOutputStream();
  private final ByteArrayOutputStream checkBytes = new ByteArrayOutputStream(2);
  private final boolean halfDuplex;
  private State state = State.BETWEEN;
  private State afterStation = State.BETWEEN;
  private int station = NO_STATION;

  Deframer(LineSetup line, Symbols symbols) {
    this.check = line.check();
    this.halfDuplex = line.halfDuplex();
    this.symbols = symbols;
  }

  boolean isWithinFrame() {
    return state != State.BETWEEN;
  }

  void accept(int next) {
    state =
        switch (state) {
          case BETWEEN -> next == DLE ? State.BETWEEN_AFTER_DLE : noise(State.BETWEEN);
          case BETWEEN_AFTER_DLE -> symbolBetween(next);
          case INSIDE -> next == DLE ? State.INSIDE_AFTER_DLE : data(next);
          case INSIDE_AFTER_DLE -> symbolInside(next);
          case IN_CHECK -> checkByte(next);
          case STATION -> station(next);
          case STATION_DOUBLED -> next == DLE ? afterStation : symbolBetween(next);
          case POLL_CHECK -> pollCheck(next);
        };
  }

  private State station(int next) {
    station = next;
    return next == DLE ? State.STATION_DOUBLED : afterStation;
  }

  private State pollCheck(int next) {
    int polled = station;
    station = NO_STATION;
    if (((polled + next) & 0xFF) != 0) {
      return noise(State.BETWEEN);
    }
    symbols.poll(polled);
    return State.BETWEEN;
  }

  private State symbolBetween(int symbol) {
    if (halfDuplex && (symbol == SOH || symbol == ENQ)) {
      afterStation = symbol == SOH ? State.BETWEEN : State.POLL_CHECK;
      return State.STATION;
    } else if (halfDuplex && symbol == EOT) {
      symbols.endOfTransmission();
      return State.BETWEEN;
    }
    switch (symbol) {
      case STX -> {
        message.reset();
        checkBytes.reset();
        return State.INSIDE;
      }
      case ACK, NAK, MISPRINTED_NAK -> symbols.response(symbol == ACK);
      case ENQ -> symbols.enquiry();
      default -> {
        return noise(symbol == DLE ? State.BETWEEN_AFTER_DLE : State.BETWEEN);
      }
    }
    return State.BETWEEN;
  }

  private State symbolInside(int symbol) {
    return switch (symbol) {
      case DLE -> data(DLE);
      case ETX -> State.IN_CHECK;
      case ACK, NAK, MISPRINTED_NAK -> {
        symbols.response(symbol == ACK);
        yield State.INSIDE;
      }
      default -> {
        symbols.damagedFrame(message.size());
        station = NO_STATION;
        yield symbol == STX || halfDuplex ? symbolBetween(symbol) : State.BETWEEN;
      }
    };
  }

  /** One byte past the limit is kept, to mark the frame as too long when it ends. */
  private State data(int next) {
    if (message.size() <= MAX_MESSAGE) {
      message.write(next);
    }
    return State.INSIDE;
  }

  private State checkByte(int next) {
    checkBytes.write(next);
    if (checkBytes.size() < check.length()) {
      return State.IN_CHECK;
    }
    byte[] whole = message.toByteArray();
    int addressee = station;
    station = NO_STATION;
    if (whole.length >= MIN_MESSAGE
        && whole.length <= MAX_MESSAGE
        && Arrays.equals(check.of(addressee, whole), checkBytes.toByteArray())) {
      symbols.message(addressee, whole);
    } else {
      symbols.damagedFrame(whole.length);
    }
    return State.BETWEEN;
  }

  private State noise(State next) {
    station = NO_STATION;
    symbols.noise();
    return next;
  }
}
