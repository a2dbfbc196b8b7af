package dev.ferrule.benchmarks;

import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.Mspec;
import dev.ferrule.mspec.internal.capture.CaptureDecoder;
import dev.ferrule.mspec.internal.capture.FrameListener;
import dev.ferrule.mspec.internal.capture.Origin;
import dev.ferrule.testkit.Folders;
import dev.ferrule.wire.DecodeException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A capture of any size: the frames of a real S7 session, again and again in one TCP connection.
 */
final class S7Capture {
  private static final int S7_PORT = 102;
  private static final int CLIENT_PORT = 50_000;
  private static final int HEADERS = 14 + 20 + 20;

  private record Frame(boolean toPlc, byte[] bytes) {}

  private S7Capture() {}

  /** Gives the number of frames, each of which is one packet. */
  static long write(Path file, long bytes) throws IOException {
    List<Frame> session = session();
    int[] sequences = {1, 1};
    long count = 0;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      // Version 2.4, up to 65,535 bytes of Ethernet.
      out.write(
          ByteBuffer.allocate(24)
              .putInt(0xA1B2C3D4)
              .putInt(0x20004)
              .putLong(0)
              .putInt(0xFFFF)
              .putInt(1)
              .array());
      for (long written = 0; written < bytes; count++) {
        Frame frame = session.get((int) (count % session.size()));
        int sender = frame.toPlc ? 0 : 1;
        byte[] packet = packet(frame, count, sequences[sender], sequences[1 - sender]);
        sequences[sender] += frame.bytes.length;
        out.write(packet);
        written += packet.length;
      }
    }
    return count;
  }

  private static byte[] packet(Frame frame, long millis, int sequence, int acknowledged) {
    int size = HEADERS + frame.bytes.length;
    ByteBuffer out = ByteBuffer.allocate(16 + size);
    out.putInt((int) (1_700_000_000 + millis / 1000))
        .putInt((int) (millis % 1000 * 1000))
        .putInt(size)
        .putInt(size);
    // Ethernet, then IPv4 between 192.0.2.1 and 192.0.2.2, then TCP with PSH and ACK.
    out.put(new byte[12]).putShort((short) 0x0800);
    out.putInt(0x45000000 | (size - 14)).putInt(0x4000).putInt(0x40060000);
    out.putLong(frame.toPlc ? 0xC0000201_C0000202L : 0xC0000202_C0000201L);
    out.putInt(frame.toPlc ? CLIENT_PORT << 16 | S7_PORT : S7_PORT << 16 | CLIENT_PORT);
    out.putInt(sequence).putInt(acknowledged).putInt(0x5018FFFF).putInt(0);
    return out.put(frame.bytes).array();
  }

  private static List<Frame> session() {
    List<Frame> frames = new ArrayList<>();
    MessageCodec codec =
        Mspec.load(Folders.repository("drivers/s7/src/main/mspec")).codec("TPKTPacket", Map.of());
    FrameListener collector =
        new FrameListener() {
          @Override
          public void message(DynamicMessage message, byte[] bytes, Origin origin) {
            frames.add(
                new Frame(String.valueOf(origin.keys().get("$to")).endsWith(":" + S7_PORT), bytes));
          }

          @Override
          public void failure(DecodeException failure, Origin origin) {
            throw failure;
          }
        };
    new CaptureDecoder(
            codec, ByteOrder.BIG_ENDIAN, (from, to) -> from == S7_PORT || to == S7_PORT, collector)
        .decode(Folders.shared("data/s7/plc4x-s7-1200-reads.pcapng"));
    return frames;
  }
}
