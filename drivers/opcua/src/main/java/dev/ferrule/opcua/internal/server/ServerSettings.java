package dev.ferrule.opcua.internal.server;

import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.opcua.internal.Credentials;
import dev.ferrule.opcua.internal.OpcUaOptions.Security;
import dev.ferrule.opcua.internal.Trust;
import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.util.HostnameUtil;

/**
 * Where a server listens, and whom it lets in.
 *
 * @param names the hosts that clients reach it by
 * @param credentials not needed without security and without users
 * @param users if there are none, nobody has to log in
 */
public record ServerSettings(
    Endpoint.Tcp socket,
    String path,
    List<String> names,
    Set<Security> security,
    Optional<Credentials> credentials,
    Trust trust,
    List<User> users) {
  /** Somebody who may log in. */
  public record User(String name, String password, boolean readOnly) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** A password is encrypted for the server's key even where nothing else is. */
  public static boolean needsCredentials(Set<Security> security, List<User> users) {
    return !security.equals(Set.of(Security.NONE)) || !users.isEmpty();
  }

  /** The names under which this machine is reached at an address that it listens on. */
  public static List<String> namesOf(String host) {
    if (!host.equals("0.0.0.0") && !host.equals("::")) {
      return host.equals("127.0.0.1") ? List.of(host, "localhost") : List.of(host);
    }
    Set<String> names = new LinkedHashSet<>(List.of(HostnameUtil.getHostname()));
    try {
      NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(Inet4Address.class::isInstance)
          .forEach(address -> names.add(address.getHostAddress()));
    } catch (SocketException e) {
      // The host name alone will do, and the gateway's file can give others.
    }
    names.add("localhost");
    return List.copyOf(names);
  }
}
