package dev.ferrule.opcua.internal.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.text.internal.Texts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/** A session's table of namespaces, and node ids as users write them. */
final class Namespaces {
  private static final Pattern LOOKS_LIKE_ID = Pattern.compile("(?s)(nsu?|[isgb])=.*");
  private static final Pattern ID =
      Pattern.compile("(?s)(?:ns=(\\d{1,5});|nsu=([^;]+);)?([isgb]=.+)");

  /**
   * Namespace 0 is always the standard's, and 1 the server's. The others may be renumbered by a
   * restart.
   */
  private static final int FIRST_THAT_MOVES = 2;

  private final Services services;
  private final Map<Integer, String> urisByNumber;
  private List<String> uris = List.of();
  private NamespaceTable table = new NamespaceTable();

  /**
   * {@code urisByNumber} outlives sessions, and holds what each number stood for when first used.
   */
  Namespaces(Services services, Map<Integer, String> urisByNumber) {
    this.services = services;
    this.urisByNumber = urisByNumber;
  }

  static boolean isNodeId(String name) {
    return LOOKS_LIKE_ID.matcher(name).matches();
  }

  /** Refuses a name that starts like a node id and is none. */
  static void requireWellFormed(String name) {
    if (isNodeId(name)) {
      identifier(name);
    }
  }

  /** Reads the table again, since a running server may add to it. */
  CompletableFuture<?> refresh() {
    return services
        .read(List.of(Attributes.valueOf(NodeIds.Server_NamespaceArray)))
        .thenAccept(results -> take(results.get(0)));
  }

  private void take(DataValue result) {
    String[] listed = Attributes.as(result, String[].class).orElse(new String[0]);
    if (listed.length == 0) {
      throw new DeviceException(
          Quality.UNREACHABLE,
          "The server does not list its namespaces. It may still be starting.");
    }
    uris = Arrays.stream(listed).map(String::valueOf).toList();
    table = new NamespaceTable();
    for (int index = 1; index < uris.size(); index++) {
      table.set(index, uris.get(index));
    }
  }

  int count() {
    return uris.size();
  }

  /**
   * The node that a user's id stands for in this session. A namespace number keeps meaning the
   * namespace that it meant when first used, even if a restart renumbers them. Otherwise it would
   * name some other node.
   *
   * @throws UsageException if the server has no such namespace
   */
  NodeId parse(String name) {
    Matcher parts = ID.matcher(name);
    NodeId identifier = identifier(name);
    if (!parts.matches() || (parts.group(1) == null && parts.group(2) == null)) {
      return identifier;
    } else if (parts.group(2) != null) {
      String uri = parts.group(2);
      return identifier.withNamespaceIndex(
          indexOf(uris.contains(uri) ? uri : DeviceUri.decode(uri)));
    }
    int number = Integer.parseInt(parts.group(1));
    if (number < FIRST_THAT_MOVES) {
      return identifier.withNamespaceIndex(ushort(number));
    } else if (number < uris.size()) {
      urisByNumber.putIfAbsent(number, uris.get(number));
    }
    return identifier.withNamespaceIndex(
        indexOf(urisByNumber.getOrDefault(number, parts.group(1))));
  }

  /** An id that keeps its meaning when namespaces are renumbered. */
  String name(NodeId id) {
    int index = id.getNamespaceIndex().intValue();
    if (index == 0 || index >= uris.size()) {
      return id.toParseableString();
    }
    String uri = String.valueOf(uris.get(index)).replace("%", "%25").replace(";", "%3B");
    return "nsu=" + uri + ";" + id.toParseableString().replaceFirst("^ns=\\d+;", "");
  }

  /** Nothing for a node on another server. */
  Optional<NodeId> local(ExpandedNodeId id) {
    return id.isLocal() ? id.toNodeId(table) : Optional.empty();
  }

  private UShort indexOf(String uri) {
    int index = uris.indexOf(uri);
    if (index < 0) {
      String all =
          IntStream.range(0, uris.size())
              .mapToObj(i -> i + " " + uris.get(i))
              .collect(Collectors.joining(", "));
      throw new UsageException(
          "The server has no namespace %s. It has: %s."
              .formatted(Texts.quote(uri), Texts.printable(Texts.clip(all, 600))));
    }
    return ushort(index);
  }

  private static NodeId identifier(String name) {
    Matcher parts = ID.matcher(name);
    try {
      if (parts.matches()) {
        return NodeId.parse(parts.group(3));
      }
    } catch (RuntimeException malformed) {
      // Refused below.
    }
    throw new UsageException(
        Texts.quote(name)
            + " is no node id. Write it like 'ns=2;s=T1', 'ns=2;i=7' or 'nsu=urn:plant;i=7'.");
  }
}
