package dev.ferrule.benchmarks;

import static java.lang.invoke.MethodHandles.byteArrayViewVarHandle;
import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.ferrule.modbus.internal.frames.ReadReply;
import dev.ferrule.modbus.internal.frames.TcpFrame;
import dev.ferrule.s7.internal.frames.AnyItem;
import dev.ferrule.s7.internal.frames.DataTransfer;
import dev.ferrule.s7.internal.frames.Element;
import dev.ferrule.s7.internal.frames.Item;
import dev.ferrule.s7.internal.frames.Job;
import dev.ferrule.s7.internal.frames.MemoryArea;
import dev.ferrule.s7.internal.frames.ReadRequest;
import dev.ferrule.s7.internal.frames.TPKTPacket;
import dev.ferrule.s7.internal.frames.Tpdu;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The two frames, parsed and serialized as one would who knows which message is coming and wants
 * speed. They take and give the generated records, and keep every check of the generated code. Any
 * other message is refused, and a refusal does not say where the frame is wrong.
 */
final class ByHand {
  private static final VarHandle CHAR = byteArrayViewVarHandle(char[].class, BIG_ENDIAN);
  private static final VarHandle INT = byteArrayViewVarHandle(int[].class, BIG_ENDIAN);
  private static final VarHandle LONG = byteArrayViewVarHandle(long[].class, BIG_ENDIAN);
  private static final byte[] NONE = {};

  private ByHand() {}

  static TcpFrame modbusReply(byte[] in) {
    require(in.length >= 9);
    int length = word(in, 4);
    int function = in[7];
    require(word(in, 2) == 0 && length <= 254 && length == (in[8] & 0xFF) + 3);
    require(function >= 1 && function <= 4 && in.length >= 6 + length);
    return new TcpFrame(
        word(in, 0), in[6] & 0xFF, new ReadReply(function, Arrays.copyOfRange(in, 9, 6 + length)));
  }

  static byte[] serialize(TcpFrame frame) {
    ReadReply reply = (ReadReply) frame.pdu();
    byte[] data = reply.data();
    require(frame.transactionId() >>> 16 == 0 && frame.unit() >>> 8 == 0);
    require(reply.function() >= 1 && reply.function() <= 4 && data.length <= 251);
    byte[] out = new byte[9 + data.length];
    LONG.set(
        out,
        0,
        (long) frame.transactionId() << 48
            | (data.length + 3) << 16
            | frame.unit() << 8
            | reply.function());
    out[8] = (byte) data.length;
    System.arraycopy(data, 0, out, 9, data.length);
    return out;
  }

  static TPKTPacket s7ReadRequest(byte[] in) {
    require(in.length >= 19);
    int length = word(in, 2);
    int count = in[18] & 0xFF;
    int end = 19 + 12 * count;
    require(in[0] == 3 && length >= end && length <= in.length && word(in, 4) == 0x02F0);
    require(in[6] < 0 && word(in, 7) == 0x3201 && word(in, 13) == end - 17);
    require(word(in, 15) == 0 && in[17] == 4);
    List<Item> items = new ArrayList<>(count);
    for (int at = 19; at < end; at += 12) {
      long head = (long) LONG.get(in, at);
      int tail = (int) INT.get(in, at + 8);
      require(head >>> 40 == 0x120A10);
      items.add(
          new AnyItem(
              Element.of((int) (head >>> 32) & 0xFF),
              (int) head >>> 16,
              (int) head & 0xFFFF,
              MemoryArea.of(tail >>> 24),
              tail & 0xFFFFFF));
    }
    Job job = new Job(word(in, 9), word(in, 11), new ReadRequest(items), null);
    byte[] rest = end == length ? NONE : Arrays.copyOfRange(in, end, length);
    return new TPKTPacket(in[1] & 0xFF, new Tpdu(new DataTransfer(true, in[6] & 0x7F), job, rest));
  }

  static byte[] serialize(TPKTPacket packet) {
    Tpdu tpdu = packet.payload();
    DataTransfer header = (DataTransfer) tpdu.header();
    if (!(tpdu.message() instanceof Job job && job.data() == null && header.last())) {
      throw new IllegalArgumentException("Not a read request");
    }
    List<Item> items = ((ReadRequest) job.parameter()).items();
    int count = items.size();
    int end = 19 + 12 * count;
    int length = end + tpdu.rest().length;
    require((packet.reserved() | count) >>> 8 == 0 && header.number() >>> 7 == 0);
    require((job.reserved() | job.reference() | length) >>> 16 == 0);
    byte[] out = new byte[length];
    INT.set(out, 0, 3 << 24 | packet.reserved() << 16 | length);
    INT.set(out, 4, 0x02F08032 | header.number() << 8);
    out[8] = 1;
    INT.set(out, 9, job.reserved() << 16 | job.reference());
    CHAR.set(out, 13, (char) (end - 17));
    CHAR.set(out, 17, (char) (0x400 | count));
    for (int i = 0; i < count; i++) {
      AnyItem item = (AnyItem) items.get(i);
      int element = item.element().value();
      int area = item.area().value();
      require(
          ((element | area) >>> 8 | (item.count() | item.block()) >>> 16 | item.address() >>> 24)
              == 0);
      LONG.set(
          out,
          19 + 12 * i,
          (0x120A1000L | element) << 32 | (long) item.count() << 16 | item.block());
      INT.set(out, 27 + 12 * i, area << 24 | item.address());
    }
    System.arraycopy(tpdu.rest(), 0, out, end, length - end);
    return out;
  }

  private static int word(byte[] in, int at) {
    return (char) CHAR.get(in, at);
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException("Not the message that is expected");
    }
  }
}
