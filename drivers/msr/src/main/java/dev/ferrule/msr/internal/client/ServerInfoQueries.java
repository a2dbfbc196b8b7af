package dev.ferrule.msr.internal.client;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.FunctionNames;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.msr.MsrClientInfo;
import dev.ferrule.msr.MsrEvent;
import dev.ferrule.msr.MsrServerInfo;
import dev.ferrule.msr.MsrVariable;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Questions about the server itself, and the same as functions for {@code call}. */
public final class ServerInfoQueries {
  private static final List<String> FUNCTIONS = List.of("identify", "clients", "events", "history");
  private static final int USUAL_HISTORY = 100;

  private final Requests requests;
  private final History history;

  ServerInfoQueries(Requests requests, History history) {
    this.requests = requests;
    this.history = history;
  }

  public CompletableFuture<MsrServerInfo> ping() {
    return requests.ping().thenApply(peer -> peer.info);
  }

  public CompletableFuture<List<MsrVariable>> variables() {
    return requests
        .peer()
        .thenApply(peer -> peer.variables().stream().map(Variable::listed).toList());
  }

  public CompletableFuture<List<MsrClientInfo>> clients() {
    return requests
        .readOrFail(any -> List.of(new Tag("read_statistics")))
        .thenApply(
            reply ->
                reply
                    .all("clients")
                    .flatMap(clients -> clients.children().stream())
                    .map(ServerInfoQueries::clientInfo)
                    .toList());
  }

  CompletableFuture<Value> call(String function, List<Value> arguments) {
    if (!function.equals("history")) {
      FunctionNames.requirePlain(function, arguments, FUNCTIONS);
    } else if (arguments.size() > 1) {
      throw new UsageException("'history' takes one argument: how many messages to show.");
    }
    int limit =
        arguments.isEmpty()
            ? USUAL_HISTORY
            : (int) TypeCheck.conform(arguments.get(0), Type.INT32).asLong();
    return switch (function) {
      case "identify" -> ping().thenApply(ServerInfoQueries::identity);
      case "clients" -> clients().thenApply(all -> list(all, ServerInfoQueries::client));
      case "events" -> history.active().thenApply(all -> list(all, ServerInfoQueries::event));
      default -> history.latest(limit).thenApply(all -> list(all, ServerInfoQueries::event));
    };
  }

  private static MsrClientInfo clientInfo(Tag tag) {
    return new MsrClientInfo(
        tag.text("name"),
        tag.text(tag.has("apname") ? "apname" : "appname"),
        count(tag.text("countin")),
        count(tag.text("countout")),
        Times.parse(tag.text("connectedtime")).orElse(Instant.EPOCH));
  }

  private static long count(String text) {
    return text.matches("\\d{1,18}") ? Long.parseLong(text) : 0;
  }

  private static <T> Value list(List<T> items, Function<T, Value> show) {
    return new Value.Array(items.stream().map(show).toList());
  }

  private static Value identity(MsrServerInfo info) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("host", info.host());
    members.put("application", info.application());
    members.put("version", info.version());
    members.put("features", info.features());
    members.put("endian", info.byteOrder().equals(ByteOrder.BIG_ENDIAN) ? "big" : "little");
    return Value.from(members);
  }

  private static Value client(MsrClientInfo clientInfo) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("name", clientInfo.name());
    members.put("application", clientInfo.application());
    members.put("in", clientInfo.bytesIn());
    members.put("out", clientInfo.bytesOut());
    members.put("connected", clientInfo.connected());
    return Value.from(members);
  }

  private static Value event(MsrEvent event) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("name", event.name());
    members.put("time", event.time());
    members.putAll(History.members(event));
    return Value.from(members);
  }
}
