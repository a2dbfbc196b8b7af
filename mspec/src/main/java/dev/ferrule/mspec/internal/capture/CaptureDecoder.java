package dev.ferrule.mspec.internal.capture;

import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.capture.Segment.Endpoint;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes the messages in a capture, however TCP split or joined them. */
public final class CaptureDecoder {
  /** The longest message that is waited for. */
  static final int MAX_FRAME_BYTES = 1 << 20;

  /** Beyond this many directions, the one that has been quiet longest is closed. */
  private static final int MAX_STREAMS = 4096;

  private static final int MAX_HELD_BYTES = 32 << 20;

  /**
   * A message longer than this is not tried again after every TCP segment, which would take
   * quadratic time.
   */
  private static final int LONG_FRAME_BYTES = 16 << 10;

  /** Chooses packets by their ports. */
  @FunctionalInterface
  public interface Filter {
    boolean accepts(int fromPort, int toPort);
  }

  private record Direction(Endpoint from, Endpoint to) {
    Origin origin(CaptureFile.Stamp packet) {
      return Origin.packet(packet, from, to);
    }
  }

  private final MessageCodec codec;
  private final ByteOrder order;
  private final Filter filter;
  private final FrameListener listener;
  private final Map<Direction, Framer> streams = new LinkedHashMap<>(16, 0.75f, true);
  private long heldBytes;

  public CaptureDecoder(
      MessageCodec codec, ByteOrder order, Filter filter, FrameListener listener) {
    this.codec = codec;
    this.order = order;
    this.filter = filter;
    this.listener = listener;
  }

  /**
   * Decodes a whole file.
   *
   * @throws InvalidFileException if it is no capture, or after all that precedes damage
   */
  public void decode(Path capture) {
    try {
      CaptureFile.read(
          capture,
          packet -> Segment.of(packet).ifPresent(segment -> accept(segment, packet.stamp())));
    } finally {
      streams.values().forEach(Framer::finish);
      streams.clear();
      heldBytes = 0;
    }
  }

  private void accept(Segment segment, CaptureFile.Stamp packet) {
    if (!filter.accepts(segment.from().port(), segment.to().port())) {
      return;
    }
    Direction direction = new Direction(segment.from(), segment.to());
    if (!segment.tcp()) {
      datagram(segment, direction.origin(packet));
      return;
    }
    int sequence = segment.sequence() + (segment.syn() ? 1 : 0);
    Framer framer = streams.get(direction);
    if (framer != null && segment.syn() && !framer.stream.startsAt(sequence)) {
      close(framer);
      framer = null;
    }
    // Without a SYN, a bare ACK is no start: it may be a keep-alive, which counts one back.
    if (framer == null && (segment.syn() || segment.payload().length + segment.missing() > 0)) {
      framer = new Framer(direction, sequence);
      streams.put(direction, framer);
    }
    if (framer != null) {
      heldBytes -= framer.heldBytes();
      framer.stream.add(sequence, segment.payload(), packet);
      heldBytes += framer.heldBytes();
    }
    while (streams.size() > MAX_STREAMS || heldBytes > MAX_HELD_BYTES) {
      Framer quietest = streams.values().iterator().next();
      close(quietest);
    }
  }

  private void close(Framer framer) {
    streams.remove(framer.direction);
    heldBytes -= framer.heldBytes();
    framer.finish();
  }

  private void datagram(Segment segment, Origin origin) {
    byte[] bytes = segment.payload();
    if (segment.missing() > 0) {
      listener.gap(lost(segment.missing(), bytes.length), origin);
    } else if (bytes.length > 0) {
      try {
        listener.message(codec.decode(new BitReader(bytes).order(order)), bytes, origin);
      } catch (DecodeException e) {
        listener.failure(e, origin);
      }
    }
  }

  /** The next message of a stream. */
  static DynamicMessage next(MessageCodec codec, BitReader in) {
    DynamicMessage message = codec.decodePrefix(in);
    if (in.position() == 0) {
      throw in.malformed("the message consumed nothing, so the stream cannot be cut by it");
    }
    return message;
  }

  static DecodeException tooLong(int bytes) {
    return error(bytes, "the message is longer than the limit of 1 MiB");
  }

  private static DecodeException lost(long length, int after) {
    return error(after, "the capture lacks the next " + length + " byte(s)");
  }

  private static DecodeException error(int atByte, String reason) {
    return new BitReader(new byte[0]).malformed("", atByte * 8, reason);
  }

  /** Cuts one stream into messages. After an error it starts afresh with the next segment. */
  private final class Framer implements TcpStream.Sink {
    private final Direction direction;
    private final TcpStream stream;
    private ByteArrayOutputStream held = new ByteArrayOutputStream();
    private int nextAttemptAt;
    private @Nullable DecodeException shortage;
    private CaptureFile.Stamp lastPacket = new CaptureFile.Stamp(0, null);

    /** Whether no message has been found since bytes were lost. */
    private boolean afterGap;

    Framer(Direction direction, int firstSequence) {
      this.direction = direction;
      this.stream = new TcpStream(firstSequence, this);
    }

    @Override
    public void bytes(byte[] more, CaptureFile.Stamp packet) {
      lastPacket = packet.number() > lastPacket.number() ? packet : lastPacket;
      held.writeBytes(more);
      if (held.size() >= nextAttemptAt) {
        cutMessages();
      }
    }

    long heldBytes() {
      return held.size() + stream.waitingBytes();
    }

    private void cutMessages() {
      byte[] all = held.toByteArray();
      forget();
      int start = 0;
      try {
        while (start < all.length) {
          start += message(all, start);
        }
      } catch (DecodeException e) {
        if (!e.needsMoreBytes()) {
          fail(e);
        } else if (all.length - start > MAX_FRAME_BYTES) {
          fail(tooLong(all.length - start));
        } else {
          held.write(all, start, all.length - start);
          nextAttemptAt = held.size() > LONG_FRAME_BYTES ? held.size() + held.size() / 8 : 0;
          shortage = e;
        }
      }
    }

    private int message(byte[] all, int start) {
      BitReader in = new BitReader(all, start, all.length - start).order(order);
      DynamicMessage message = next(codec, in);
      afterGap = false;
      listener.message(
          message,
          Arrays.copyOfRange(all, start, start + in.bytesRead()),
          direction.origin(lastPacket));
      return in.bytesRead();
    }

    @Override
    public void gap(long length, CaptureFile.Stamp packet) {
      cutMessages();
      lastPacket = packet;
      afterGap = true;
      fail(lost(length, held.size()));
    }

    void finish() {
      stream.finish();
      cutMessages();
      if (shortage != null) {
        fail(shortage);
      }
    }

    private void fail(DecodeException failure) {
      if (afterGap) {
        listener.gap(failure, direction.origin(lastPacket));
      } else {
        listener.failure(failure, direction.origin(lastPacket));
      }
      forget();
    }

    private void forget() {
      held = new ByteArrayOutputStream();
      nextAttemptAt = 0;
      shortage = null;
    }
  }
}
