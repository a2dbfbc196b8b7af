package dev.ferrule.df1.internal;

import dev.ferrule.df1.internal.frames.Body;
import dev.ferrule.df1.internal.frames.Df1Message;
import dev.ferrule.df1.internal.frames.OtherCommand;
import dev.ferrule.df1.internal.frames.TypedWrite;
import dev.ferrule.wire.DecodeException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Decodes what the link layer delivers. */
public final class Messages {
  /** Set in the command of a reply. */
  public static final int REPLY = 0x40;

  /** The most data that a processor takes or gives in one message. */
  public static final int MAX_DATA = 244;

  private Messages() {}

  /**
   * A command of the wrong length for its function is decoded as an unknown command, with its raw
   * bytes.
   */
  public static Df1Message decode(byte[] bytes) {
    try {
      Df1Message message = Df1Message.parse(bytes, 0, bytes.length);
      // The DF1Comm library sends a spare byte after the data of a write.
      int spare = bytes.length - message.lengthInBytes();
      if (spare == 0 || (spare == 1 && message.body() instanceof TypedWrite)) {
        return message;
      }
    } catch (DecodeException e) {
      // Its header is whole, which is enough to refuse it.
    }
    Df1Message header = Df1Message.parse(bytes, 0, Deframer.MIN_MESSAGE);
    Body rest = new OtherCommand(Arrays.copyOfRange(bytes, Deframer.MIN_MESSAGE, bytes.length));
    return new Df1Message(
        header.destination(),
        header.source(),
        header.command(),
        header.status(),
        header.transaction(),
        rest);
  }

  /** SRC, CMD and TNS as one number. A frame that has the same as the one before is a duplicate. */
  static long headerOf(byte[] message) {
    return Integer.toUnsignedLong(
        ByteBuffer.wrap(new byte[] {message[1], message[2], message[4], message[5]}).getInt());
  }
}
