package dev.ferrule.mspec.internal.capture;

import dev.ferrule.text.InvalidFileException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Reads the packets of a pcap or pcapng file, gzipped or not, one at a time. */
final class CaptureFile {
  /** Packets count from 1, as in Wireshark. */
  record Packet(long number, int linkType, ByteBuffer bytes) {}

  private static final int MAX_BLOCK_BYTES = 16 << 20;
  private static final int MAX_INTERFACES = 4096;
  private static final Set<Integer> PCAP_MAGICS = Set.of(0xA1B2C3D4, 0xA1B23C4D);
  private static final int SECTION = 0x0A0D0D0A;
  private static final int SECTION_MAGIC = 0x1A2B3C4D;
  private static final int INTERFACE = 1;
  private static final int OLD_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;
  private static final int ENHANCED_PACKET = 6;

  private final Path path;
  private final InputStream in;
  private final Consumer<Packet> packets;
  private final List<Integer> linkTypes = new ArrayList<>();
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private long count;

  private CaptureFile(Path path, InputStream in, Consumer<Packet> packets) {
    this.path = path;
    this.in = in;
    this.packets = packets;
  }

  /**
   * Hands over each packet in turn.
   *
   * @throws InvalidFileException where the file stops making sense, after the packets before that
   */
  static void read(Path path, Consumer<Packet> packets) {
    if (Files.isDirectory(path) || !Files.exists(path)) {
      throw new InvalidFileException(path + ": no such file. Name a pcap or pcapng capture.");
    }
    try (InputStream file = new BufferedInputStream(Files.newInputStream(path))) {
      file.mark(2);
      boolean gzipped = file.read() == 0x1F && file.read() == 0x8B;
      file.reset();
      new CaptureFile(
              path, gzipped ? new BufferedInputStream(new GZIPInputStream(file)) : file, packets)
          .read();
    } catch (IOException e) {
      throw new InvalidFileException(path + ": cannot be read: " + e.getMessage(), e);
    }
  }

  private void read() throws IOException {
    byte[] start = in.readNBytes(Integer.BYTES);
    int magic = start.length == Integer.BYTES ? ByteBuffer.wrap(start).getInt() : 0;
    if (magic == SECTION) {
      block(SECTION);
      while (hasMore()) {
        block(next(4).getInt());
      }
    } else if (PCAP_MAGICS.contains(magic) || PCAP_MAGICS.contains(Integer.reverseBytes(magic))) {
      order = PCAP_MAGICS.contains(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      int linkType = next(20).getInt(16) & 0xFFFF;
      while (hasMore()) {
        emit(linkType, next(next(16).getInt(8)));
      }
    } else {
      throw new InvalidFileException(
          path
              + ": this is not a pcap or pcapng capture. For frames as hex text, use standard input.");
    }
  }

  private void block(int type) throws IOException {
    ByteBuffer length = next(4);
    if (type == SECTION) {
      order = next(4).getInt() == SECTION_MAGIC ? order : opposite(order);
      linkTypes.clear();
      next(length.order(order).getInt() - 12);
      return;
    }
    ByteBuffer body = next(length.getInt() - 12);
    next(4);
    try {
      switch (type) {
        case INTERFACE -> addInterface(body.getShort(0) & 0xFFFF);
        case ENHANCED_PACKET ->
            emit(linkTypes.get(body.getInt(0)), body.slice(20, body.getInt(12)));
        case OLD_PACKET -> emit(linkTypes.get(body.getShort(0)), body.slice(20, body.getInt(12)));
        case SIMPLE_PACKET ->
            emit(linkTypes.get(0), body.slice(4, Math.min(body.getInt(0), body.limit() - 4)));
        default -> {}
      }
    } catch (IndexOutOfBoundsException e) {
      throw damaged();
    }
  }

  private void addInterface(int linkType) {
    if (linkTypes.size() == MAX_INTERFACES) {
      throw damaged();
    }
    linkTypes.add(linkType);
  }

  private void emit(int linkType, ByteBuffer bytes) {
    packets.accept(new Packet(++count, linkType, bytes.order(ByteOrder.BIG_ENDIAN)));
  }

  private boolean hasMore() throws IOException {
    in.mark(1);
    boolean more = in.read() >= 0;
    in.reset();
    return more;
  }

  private ByteBuffer next(int length) throws IOException {
    byte[] bytes = length < 0 || length > MAX_BLOCK_BYTES ? null : in.readNBytes(length);
    if (bytes == null || bytes.length < length) {
      throw damaged();
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  private InvalidFileException damaged() {
    return new InvalidFileException(
        path
            + ": the capture is cut short or damaged after packet "
            + count
            + ". What came before was decoded.");
  }

  private static ByteOrder opposite(ByteOrder order) {
    return order.equals(ByteOrder.BIG_ENDIAN) ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }
}
