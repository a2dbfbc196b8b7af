package dev.ferrule.mqtt.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.WriteService;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.StateFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.Logger;

/**
 * The ids of the latest commands, with their results. An id is on the disk before its write starts,
 * so that not even a power cut lets it be carried out again. Thread-safe.
 */
final class CommandIds {
  static final int MAX_IDS = 10_000;

  /** One for each gateway, since the same command may come through several of its brokers. */
  private static final Map<WriteService, CommandIds> OF_GATEWAY = new WeakHashMap<>();

  /** Stands for the result of a command that was under way when the gateway ended. */
  private static final String UNFINISHED = "";

  private final StateFile file;
  private final Logger log;
  private final Map<String, CompletableFuture<String>> results = new LinkedHashMap<>();
  private int linesInFile = -1;

  CommandIds(Optional<Path> folder, Logger log) {
    this.file = new StateFile(folder, "command-ids");
    this.log = log;
  }

  static synchronized CommandIds of(OutputHost host) {
    return OF_GATEWAY.computeIfAbsent(
        host.writes(), writes -> new CommandIds(host.folder().map(Path::getParent), host.log()));
  }

  /**
   * Gives the result of the first command with this id, which {@code carryOut} is if there was
   * none. It is empty text if that command never ended.
   *
   * @throws IOException if the id cannot be kept; then nothing is carried out
   */
  synchronized CompletableFuture<String> once(
      String id, Supplier<CompletableFuture<String>> carryOut) throws IOException {
    load();
    String key = Json.toJson(Value.of(id));
    CompletableFuture<String> known = results.get(key);
    if (known != null) {
      return known;
    }
    if (linesInFile > 4 * MAX_IDS) {
      file.replace(
          results.entrySet().stream()
              .map(entry -> line(entry.getKey(), entry.getValue().getNow(UNFINISHED)))
              .toList());
      linesInFile = results.size();
    }
    append(key, UNFINISHED);
    CompletableFuture<String> result = carryOut.get();
    remember(key, result);
    result.thenAccept(json -> finish(key, json));
    return result;
  }

  private void load() throws IOException {
    if (linesInFile < 0) {
      List<String> lines = file.lines();
      for (String line : lines) {
        // A line that a power cut left short has no last tab.
        String[] parts = line.split("\t", -1);
        if (parts.length == 3) {
          remember(parts[0], completedFuture(parts[1]));
        }
      }
      linesInFile = lines.size();
    }
  }

  private void remember(String key, CompletableFuture<String> result) {
    results.put(key, result);
    if (results.size() > MAX_IDS) {
      results.remove(results.keySet().iterator().next());
    }
  }

  private synchronized void finish(String key, String json) {
    try {
      append(key, json);
    } catch (IOException e) {
      log.warn("cannot keep the result of the command {}: {}.", key, e.toString());
    }
  }

  private void append(String key, String json) throws IOException {
    file.append(line(key, json));
    linesInFile++;
  }

  private static String line(String key, String json) {
    return key + "\t" + json + "\t";
  }
}
