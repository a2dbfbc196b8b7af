package dev.ferrule.msr.internal.server;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.value.SavedValues;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.text.internal.Texts;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/** Saves the persistent parameters soon after they change. */
final class StateFile {
  private final Path file;
  private final SavedValues values;
  private final AtomicBoolean stale = new AtomicBoolean();

  private StateFile(Path file, List<Parameter> parameters) {
    this.file = file;
    this.values = SavedValues.restore(file, parameters.stream().map(Persistent::new).toList());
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
    return Optional.of(new StateFile(file, kept));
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
        values.save(Map.of());
      }
    } catch (UncheckedIOException e) {
      LoggerFactory.getLogger(StateFile.class)
          .error("Cannot save {}: {}", file, String.valueOf(e.getCause()));
    }
  }

  private record Persistent(Parameter parameter) implements SavedValues.Kept {
    @Override
    public String name() {
      return parameter.name;
    }

    @Override
    public Value value() {
      return parameter.value();
    }

    @Override
    public boolean restore(Value saved) {
      try {
        Value value = TypeCheck.conform(saved, parameter.layout.type());
        return parameter.offer(Parameter.encoded(parameter.layout, value));
      } catch (UsageException e) {
        return false;
      }
    }
  }
}
