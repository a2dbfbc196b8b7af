package dev.ferrule.gateway.internal.web;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** Finds the payload in a whole TCP or UDP packet, which is what Wireshark copies by default. */
final class CapturedPacket {
  /** The headers of Ethernet, without and with a VLAN; of Linux's "any"; of loopback; and none. */
  private static final int[] LINK_HEADERS = {14, 18, 16, 20, 4, 0};

  private static final int TCP = 6;
  private static final int UDP = 17;

  /** Ethernet pads a packet to this length. */
  private static final int SHORTEST_FRAME = 64;

  private CapturedPacket() {}

  /** Nothing if the bytes are no such packet. */
  static Optional<byte[]> payload(byte[] bytes) {
    return Arrays.stream(LINK_HEADERS)
        .mapToObj(header -> payloadOfIp(bytes, header))
        .flatMap(Optional::stream)
        .findFirst();
  }

  private static Optional<byte[]> payloadOfIp(byte[] bytes, int start) {
    if (bytes.length < start + 28) {
      return Optional.empty();
    }
    int version = (bytes[start] & 0xF0) >> 4;
    boolean isV4 = version == 4;
    ByteBuffer packet = ByteBuffer.wrap(bytes);
    int end = start + (isV4 ? packet.getChar(start + 2) : 40 + packet.getChar(start + 4));
    int protocol = bytes[start + (isV4 ? 9 : 6)];
    int transport = start + (isV4 ? 4 * (bytes[start] & 0x0F) : 40);
    boolean fits = end == bytes.length || (end < bytes.length && bytes.length <= SHORTEST_FRAME);
    if ((!isV4 && version != 6)
        || (protocol != TCP && protocol != UDP)
        || !fits
        || transport < start + 20
        || transport + (protocol == TCP ? 20 : 8) > end) {
      return Optional.empty();
    }
    int payload = transport + (protocol == TCP ? 4 * ((bytes[transport + 12] & 0xF0) >> 4) : 8);
    return payload <= end ? Optional.of(Arrays.copyOfRange(bytes, payload, end)) : Optional.empty();
  }
}
