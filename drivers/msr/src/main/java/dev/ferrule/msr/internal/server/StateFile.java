package dev.ferrule.msr.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.value.Conformance;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.Texts;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/** Keeps the persistent parameters' values in a JSON file, which is only ever replaced whole. */
final class StateFile {
  private static final Value VERSION = Value.of(1);

  private final Path file;
  private final List<Parameter> parameters;
  private final AtomicBoolean stale = new AtomicBoolean();

  /** Values of parameters that are not declared now are kept for when they are again. */
  private final Map<String, Value> values = new LinkedHashMap<>();

  private StateFile(Path file, List<Parameter> parameters) {
    this.file = file;
    this.parameters = parameters;
  }

  /** Gives the persistent parameters their saved values, and proves that saving works. */
  static Optional<StateFile> restore(Declarations process) {
    List<Parameter> kept = process.parameters.stream().filter(one -> one.persistent).toList();
    Path file = process.stateFile;
    if (kept.isEmpty()) {
      return Optional.empty();
    } else if (file == null) {
      throw new UsageException(
          Texts.quote(kept.get(0).name) + " is persistent, but where? Give the URI state=FILE.");
    }
    StateFile state = new StateFile(file, kept);
    try {
      if (Files.exists(file)) {
        state.load();
      }
      state.write();
    } catch (UsageException e) {
      throw new UsageException(
          file + ": " + e.getMessage() + " Mend the file, or delete it to start afresh.", e);
    } catch (IOException e) {
      throw new UsageException(file + " cannot be written. Check its folder: " + e, e);
    }
    return Optional.of(state);
  }

  /** Notes a change, and has it saved off the loop. Changes in quick succession share a save. */
  void changed(Loop loop) {
    if (stale.compareAndSet(false, true)) {
      loop.offload(this::save);
    }
  }

  /** Returns once all changes so far are on disk. */
  synchronized void save() {
    try {
      if (stale.getAndSet(false)) {
        write();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(StateFile.class).error("Cannot save {}: {}", file, e.toString());
    }
  }

  private void load() {
    if (!(Json.parse(SourceFile.read(file).text()) instanceof Value.Struct top)
        || !VERSION.equals(top.members().get("version"))
        || !(top.members().get("parameters") instanceof Value.Struct saved)) {
      throw new UsageException("This is no state file of version " + VERSION + ".");
    }
    values.putAll(saved.members());
    for (Parameter parameter : parameters) {
      Value value = values.get(parameter.name);
      if (value != null && !fits(parameter, value)) {
        throw new UsageException(
            Texts.quote(parameter.name) + " does not take " + Texts.quote(value.toString()) + ".");
      }
    }
  }

  private static boolean fits(Parameter parameter, Value saved) {
    try {
      Value value = Conformance.conform(saved, parameter.layout.type());
      return parameter.offer(Parameter.encoded(parameter.layout, value));
    } catch (UsageException e) {
      return false;
    }
  }

  private void write() throws IOException {
    parameters.forEach(parameter -> values.put(parameter.name, parameter.value()));
    byte[] json =
        ("{\"version\":" + VERSION + ",\"parameters\":" + new Value.Struct(values) + "}\n")
            .getBytes(UTF_8);
    if (json.length > SourceFile.MAX_BYTES) {
      throw new IOException("the values take over " + (SourceFile.MAX_BYTES >> 20) + " MiB");
    }
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.write(draft, json);
    try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
