package dev.ferrule.s7.internal;

import dev.ferrule.s7.internal.frames.Content;
import dev.ferrule.s7.internal.frames.DataItem;
import dev.ferrule.s7.internal.frames.DataSize;
import dev.ferrule.s7.internal.frames.ReturnCode;
import dev.ferrule.s7.internal.frames.ServiceData;
import org.jspecify.annotations.Nullable;

/** The sizes of S7 messages, and the rules for their data items. */
public final class Pdus {
  /** The largest that any CPU grants. */
  public static final int MAX_SIZE = 960;

  /** The PDU size that an S7-300, an S7-1200 and a LOGO! grant. */
  public static final int USUAL_SIZE = 240;

  /** Room for a write of the widest elementary type. */
  public static final int MIN_SIZE = 40;

  public static final int MAX_JOBS = 8;

  /** A job's header, with its function and item count. */
  public static final int REQUEST_HEADER = 12;

  public static final int REPLY_HEADER = 14;
  public static final int ITEM = 12;
  public static final int DATA_HEADER = 4;

  private Pdus() {}

  /** The most bytes that one read gives; even, so that no timer or fill byte is cut off. */
  public static int maxRead(int pduSize) {
    return (pduSize - REPLY_HEADER - DATA_HEADER) & ~1;
  }

  public static int maxWrite(int pduSize) {
    return (pduSize - REQUEST_HEADER - ITEM - DATA_HEADER) & ~1;
  }

  /** What an item adds to a reply, with the fill byte that it has unless it is the last. */
  public static int replyBytes(int length) {
    return DATA_HEADER + length + length % 2;
  }

  public static DataItem dataItem(ReturnCode code, DataSize size, byte[] data, boolean last) {
    return new DataItem(
        code,
        size,
        statedLength(size, data.length),
        data,
        data.length % 2 == 1 && !last ? 0 : null);
  }

  /** Whether a data item is of a kind that holds whole bytes, and states this length. */
  public static boolean holdsBytes(DataItem item, int length) {
    DataSize size = item.size();
    return size.isKnown()
        && !size.equals(DataSize.NONE)
        && !size.equals(DataSize.BIT)
        && item.length() == statedLength(size, length);
  }

  /** The data of a service message; null content makes "no data". */
  public static ServiceData serviceData(@Nullable Content content) {
    return content == null
        ? new ServiceData(ReturnCode.NO_SUCH_OBJECT, DataSize.NONE, 0, null)
        : new ServiceData(ReturnCode.SUCCESS, DataSize.OCTETS, content.lengthInBytes(), content);
  }

  private static int statedLength(DataSize size, int bytes) {
    return size.equals(DataSize.BYTES) || size.equals(DataSize.INTEGER) ? 8 * bytes : bytes;
  }
}
