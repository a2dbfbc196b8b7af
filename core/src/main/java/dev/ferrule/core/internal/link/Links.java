package dev.ferrule.core.internal.link;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/** The open links, so that devices on one serial port or gateway find each other. */
final class Links {
  private record Key(Network network, String place, Object sharingKey) {}

  private static final Map<Key, Link<?, ?>> SOCKETS = new HashMap<>();

  /** Not kept by name, since the port that a name stands for changes as adapters are plugged in. */
  private static final List<Link<?, ?>> PORTS = new ArrayList<>();

  private static final Map<Link<?, ?>, Integer> USERS = new HashMap<>();

  private static final int MAX_REMEMBERED = 1024;

  /**
   * The memory of links that were closed while replies were outstanding: by network and line, the
   * oldest first.
   */
  private static final Map<Network, Map<String, LinkMemory>> MEMORY_OF_CLOSED = new WeakHashMap<>();

  private Links() {}

  static synchronized <Q, R> Link<Q, R> acquire(
      Network network, Endpoint endpoint, Protocol<Q, R> protocol) {
    Link<?, ?> link =
        endpoint instanceof Endpoint.Serial
            ? onPort(network, endpoint, protocol)
            : SOCKETS.computeIfAbsent(
                key(network, endpoint, protocol), key -> open(network, endpoint, protocol));
    if (!agree(link.endpoint, endpoint) || !link.protocol.equals(protocol)) {
      throw new UsageException(
          endpoint
              + " is already open with other settings. Devices that share a line or a gateway"
              + " must agree on the protocol and on the line's options.");
    }
    USERS.merge(link, 1, Integer::sum);
    @SuppressWarnings("unchecked") // Equal protocols have the same type arguments.
    Link<Q, R> typed = (Link<Q, R>) link;
    return typed;
  }

  /** Returns whether that was the link's last user. */
  static synchronized boolean release(Link<?, ?> link) {
    boolean last =
        USERS.computeIfPresent(link, (same, users) -> users == 1 ? null : users - 1) == null;
    if (last && !PORTS.remove(link)) {
      SOCKETS.remove(key(link.network, link.endpoint, link.protocol));
    }
    if (last && link.awaitsReplies()) {
      Map<String, LinkMemory> left =
          MEMORY_OF_CLOSED.computeIfAbsent(link.network, network -> new LinkedHashMap<>());
      left.put(link.endpoint.line(), link.memory);
      if (left.size() > MAX_REMEMBERED) {
        left.remove(left.keySet().iterator().next());
      }
    }
    return last;
  }

  private static Link<?, ?> open(Network network, Endpoint endpoint, Protocol<?, ?> protocol) {
    Map<String, LinkMemory> left = MEMORY_OF_CLOSED.get(network);
    LinkMemory inherited = left == null ? null : left.remove(endpoint.line());
    return new Link<>(
        network, endpoint, protocol, inherited == null ? new LinkMemory() : inherited);
  }

  private static Link<?, ?> onPort(Network network, Endpoint port, Protocol<?, ?> protocol) {
    String line = port.line();
    for (Link<?, ?> link : PORTS) {
      if (link.network.equals(network) && link.endpoint.line().equals(line)) {
        return link;
      }
    }
    Link<?, ?> link = open(network, port, protocol);
    PORTS.add(link);
    return link;
  }

  private static boolean agree(Endpoint one, Endpoint other) {
    return (one instanceof Endpoint.Serial first && other instanceof Endpoint.Serial second)
        ? first.settings().equals(second.settings())
        : one.equals(other);
  }

  private static Key key(Network network, Endpoint endpoint, Protocol<?, ?> protocol) {
    return new Key(network, endpoint.line(), protocol.sharingKey());
  }
}
