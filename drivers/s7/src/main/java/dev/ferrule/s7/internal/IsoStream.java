package dev.ferrule.s7.internal;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.s7.internal.frames.ConnectOption;
import dev.ferrule.s7.internal.frames.ConnectTerms;
import dev.ferrule.s7.internal.frames.CotpHeader;
import dev.ferrule.s7.internal.frames.DataTransfer;
import dev.ferrule.s7.internal.frames.OptionCode;
import dev.ferrule.s7.internal.frames.S7Message;
import dev.ferrule.s7.internal.frames.TPKTPacket;
import dev.ferrule.s7.internal.frames.Tpdu;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** ISO-on-TCP for either end: cuts frames from the byte stream, and joins and makes fragments. */
public final class IsoStream {
  /** The TPDU size that we ask for and grant at most, as a power of two. */
  public static final int TPDU_EXPONENT = 10;

  private static final int LEAST_TPDU_EXPONENT = 7;
  private static final int VERSION = 3;
  private static final int TPKT_HEADER = 4;
  private static final int DATA_HEADER = 3;
  private static final int HEADERS = TPKT_HEADER + DATA_HEADER;
  private static final int DATA_CODE = 0x02F0;
  private static final int LAST_FRAGMENT = 0x80;

  /** The largest TPDU that the standard knows. It also bounds a joined message. */
  private static final int MAX_TPDU = 8192;

  /** Takes what the stream yields. */
  public interface Handler {
    /** A frame that carries no data, such as a connection request. */
    void control(CotpHeader header);

    /** The bytes of a whole message. */
    void message(byte[] bytes);

    /** The next frame's start cannot be found, so the connection is of no further use. */
    void broken(String what);
  }

  private final Consumer<byte[]> out;
  private final Supplier<Trace> trace;
  private final ByteArrayOutputStream fragments = new ByteArrayOutputStream();
  private int tpduExponent = TPDU_EXPONENT;
  private boolean halfFrame;

  public IsoStream(Consumer<byte[]> out, Supplier<Trace> trace) {
    this.out = out;
    this.trace = trace;
  }

  public static byte[] frame(S7Message message) {
    return new TPKTPacket(new Tpdu(new DataTransfer(true, 0), message, new byte[0])).serialize();
  }

  /** Throws {@link DecodeException} unless the bytes are one message and no more. */
  public static S7Message parse(byte[] bytes) {
    BitReader in = new BitReader(bytes);
    S7Message message = S7Message.parse(in);
    in.requireEnd();
    return message;
  }

  /** Whether what is left in the inbox, if anything, can be the start of a frame. */
  public static boolean isAligned(Inbox inbox) {
    return (inbox.isEmpty() || inbox.byteAt(0) == VERSION)
        && (inbox.size() < 2 || inbox.byteAt(1) == 0);
  }

  /** Keeps to the other side's TPDU size if that is smaller, and returns the exponent in force. */
  public int agree(ConnectTerms terms) {
    for (ConnectOption option : terms.options()) {
      if (option.code().equals(OptionCode.TPDU_SIZE) && option.value().length == 1) {
        tpduExponent =
            Math.max(LEAST_TPDU_EXPONENT, Math.min(TPDU_EXPONENT, option.value()[0] & 0xFF));
      }
    }
    return tpduExponent;
  }

  /** Whether a message has begun to arrive and is not yet whole. */
  public boolean isMidMessage() {
    return halfFrame || fragments.size() > 0;
  }

  public void send(CotpHeader control) {
    write(new TPKTPacket(new Tpdu(control, null, new byte[0])).serialize(), control);
  }

  public void send(S7Message message) {
    byte[] whole = frame(message);
    int room = (1 << tpduExponent) - DATA_HEADER;
    if (whole.length - HEADERS <= room) {
      write(whole, message);
      return;
    }
    for (int at = HEADERS; at < whole.length; at += room) {
      int end = Math.min(whole.length, at + room);
      DataTransfer header = new DataTransfer(end == whole.length, 0);
      // Not validated: the last fragment may by chance start like a whole S7 message, which
      // validation would refuse.
      byte[] part =
          new TPKTPacket(new Tpdu(header, null, Arrays.copyOfRange(whole, at, end)))
              .serializeUnchecked();
      write(part, header.last() ? message : header);
    }
  }

  /** Consumes one frame if a whole one is there, and returns whether to look for another. */
  public boolean next(Inbox inbox, Handler handler) {
    halfFrame = !inbox.isEmpty();
    int length = inbox.size() < TPKT_HEADER ? HEADERS : inbox.wordAt(2);
    if (!isAligned(inbox) || length < HEADERS || length > TPKT_HEADER + MAX_TPDU) {
      return broken(inbox.take(inbox.size()), handler);
    } else if (inbox.size() < length) {
      return false;
    }
    byte[] frame = inbox.take(length);
    halfFrame = false;
    if (Numbers.get(frame, TPKT_HEADER, 2) != DATA_CODE) {
      return control(frame, handler);
    } else if (fragments.size() + length - HEADERS > MAX_TPDU) {
      return broken(frame, handler);
    }
    fragments.write(frame, HEADERS, length - HEADERS);
    if ((frame[HEADERS - 1] & LAST_FRAGMENT) == 0 || fragments.size() == 0) {
      trace.get().received(frame, "a fragment");
      return true;
    }
    byte[] message = fragments.toByteArray();
    fragments.reset();
    if (trace.get().isOn()) {
      trace.get().received(frame, describe(message));
    }
    handler.message(message);
    return true;
  }

  private boolean control(byte[] frame, Handler handler) {
    CotpHeader header;
    try {
      header = TPKTPacket.parse(frame).payload().header();
    } catch (DecodeException e) {
      return broken(frame, handler);
    }
    trace.get().received(frame, header);
    handler.control(header);
    return true;
  }

  private boolean broken(byte[] bytes, Handler handler) {
    trace.get().received(bytes, "no frame");
    handler.broken(Hex.excerpt(bytes));
    return false;
  }

  private void write(byte[] frame, Object decoded) {
    trace.get().sent(frame, decoded);
    out.accept(frame);
  }

  private static Object describe(byte[] message) {
    try {
      return parse(message);
    } catch (DecodeException e) {
      return "malformed: " + e.getMessage();
    }
  }
}
