package dev.ferrule.benchmarks;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The two frames parsed into records as one would by hand, knowing which message is coming. */
public final class ByHand {
  /** The function and its data. */
  public record ModbusPdu(int function, byte[] data) {}

  /** The whole reply. */
  public record ModbusFrame(int transaction, int unit, ModbusPdu pdu) {}

  /** One place to read. */
  public record S7Item(int element, int count, int block, int area, int address) {}

  /** The S7 message. */
  public record S7Job(int reference, List<S7Item> items) {}

  /** The whole request. */
  public record S7Packet(boolean last, int number, S7Job job) {}

  private ByHand() {}

  static ModbusFrame modbusReply(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int count = in.get(8) & 0xFF;
    Report.check(
        in.getChar(2) == 0 && in.getChar(4) == count + 3 && bytes.length >= 9 + count,
        "Not a Modbus reply");
    return new ModbusFrame(
        in.getChar(0),
        in.get(6) & 0xFF,
        new ModbusPdu(in.get(7), Arrays.copyOfRange(bytes, 9, 9 + count)));
  }

  static S7Packet s7ReadRequest(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int count = in.get(18) & 0xFF;
    Report.check(
        in.get(0) == 3 && in.getChar(2) == bytes.length && in.getChar(4) == 0x02F0,
        "Not COTP data");
    Report.check(
        in.getChar(7) == 0x3201 && in.getChar(13) == 2 + 12 * count && in.get(17) == 4,
        "Not a read request");
    List<S7Item> items = new ArrayList<>(count);
    for (int at = 19; items.size() < count; at += 12) {
      int head = in.getInt(at);
      int tail = in.getInt(at + 8);
      Report.check(head >>> 8 == 0x120A10, "Not an item");
      items.add(
          new S7Item(
              head & 0xFF, in.getChar(at + 4), in.getChar(at + 6), tail >>> 24, tail & 0xFFFFFF));
    }
    return new S7Packet(in.get(6) < 0, in.get(6) & 0x7F, new S7Job(in.getChar(11), items));
  }
}
