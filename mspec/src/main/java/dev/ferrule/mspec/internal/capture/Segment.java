package dev.ferrule.mspec.internal.capture;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;

/** What one TCP or UDP packet carries. {@code missing} counts bytes that the capture cut off. */
record Segment(
    Endpoint from,
    Endpoint to,
    boolean tcp,
    int sequence,
    boolean syn,
    byte[] payload,
    int missing) {

  record Endpoint(String address, int port) {
    @Override
    public String toString() {
      return (address.contains(":") ? "[" + address + "]" : address) + ":" + port;
    }
  }

  private static final int IPV4 = 0x0800;
  private static final int IPV6 = 0x86DD;
  private static final Set<Integer> VLAN_TAGS = Set.of(0x8100, 0x88A8, 0x9100);
  private static final Set<Integer> IPV6_EXTENSIONS = Set.of(0, 43, 60);
  private static final int TCP = 6;
  private static final int UDP = 17;

  /** Empty for any other packet, for one whose headers are cut off, and for a later IP fragment. */
  static Optional<Segment> of(CaptureFile.Packet packet) {
    try {
      int start = ipStart(packet.linkType(), packet.bytes());
      return start < 0
          ? Optional.empty()
          : ip(packet.bytes().slice(start, packet.bytes().limit() - start));
    } catch (IndexOutOfBoundsException | UnknownHostException e) {
      return Optional.empty();
    }
  }

  /** By the link types of tcpdump.org; -1 if no IP packet follows. */
  private static int ipStart(int linkType, ByteBuffer bytes) {
    return switch (linkType) {
      case 0, 108 -> 4; // BSD and Windows loopback
      case 12, 101, 228, 229 -> 0; // raw IP
      case 1 -> afterEtherType(bytes, 12, 14); // Ethernet
      case 113 -> afterEtherType(bytes, 14, 16); // Linux "any"
      case 276 -> afterEtherType(bytes, 0, 20); // Linux "any", version 2
      default -> -1;
    };
  }

  private static int afterEtherType(ByteBuffer bytes, int typeAt, int headerBytes) {
    int type = u16(bytes, typeAt);
    int start = headerBytes;
    for (; VLAN_TAGS.contains(type); start += 4) {
      type = u16(bytes, start + 2);
    }
    return type == IPV4 || type == IPV6 ? start : -1;
  }

  private static Optional<Segment> ip(ByteBuffer ip) throws UnknownHostException {
    int version = u8(ip, 0) >> 4;
    if (version == 4 && (u16(ip, 6) & 0x1FFF) == 0) {
      // The length drops Ethernet's padding. It is 0 where the network card cuts the segments.
      int end = u16(ip, 2) == 0 ? ip.limit() : u16(ip, 2);
      return transport(
          ip, u8(ip, 9), (u8(ip, 0) & 0xF) * 4, end, address(ip, 12, 4), address(ip, 16, 4));
    }
    if (version != 6) {
      return Optional.empty();
    }
    int protocol = u8(ip, 6);
    int start = 40;
    while (IPV6_EXTENSIONS.contains(protocol)) {
      protocol = u8(ip, start);
      start += (u8(ip, start + 1) + 1) * 8;
    }
    return transport(ip, protocol, start, 40 + u16(ip, 4), address(ip, 8, 16), address(ip, 24, 16));
  }

  private static Optional<Segment> transport(
      ByteBuffer ip, int protocol, int start, int end, String source, String target) {
    if (protocol != TCP && protocol != UDP) {
      return Optional.empty();
    }
    boolean tcp = protocol == TCP;
    int payloadStart = start + (tcp ? (u8(ip, start + 12) >> 4) * 4 : 8);
    int stated = (tcp ? end : start + u16(ip, start + 4)) - payloadStart;
    byte[] payload =
        new byte[Math.max(0, Math.min(stated, Math.min(end, ip.limit()) - payloadStart))];
    ip.get(payloadStart, payload);
    return Optional.of(
        new Segment(
            new Endpoint(source, u16(ip, start)),
            new Endpoint(target, u16(ip, start + 2)),
            tcp,
            tcp ? ip.getInt(start + 4) : 0,
            tcp && (u8(ip, start + 13) & 0x02) != 0,
            payload,
            Math.max(0, stated - payload.length)));
  }

  private static String address(ByteBuffer ip, int at, int length) throws UnknownHostException {
    byte[] address = new byte[length];
    ip.get(at, address);
    return InetAddress.getByAddress(address).getHostAddress();
  }

  private static int u8(ByteBuffer bytes, int at) {
    return bytes.get(at) & 0xFF;
  }

  private static int u16(ByteBuffer bytes, int at) {
    return bytes.getShort(at) & 0xFFFF;
  }
}
