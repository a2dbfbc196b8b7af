package dev.ferrule.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** Makes a finding of an exception that Ferrule catches and logs in order to carry on. */
record LogWatch(Target watched) implements Target {
  private static final List<Throwable> LOGGED = new ArrayList<>();

  static {
    Logger root = Logger.getLogger("");
    Stream.of(root.getHandlers()).forEach(root::removeHandler);
    root.addHandler(
        new Handler() {
          @Override
          public void publish(LogRecord record) {
            if (record.getThrown() != null) {
              LOGGED.add(record.getThrown());
            }
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        });
  }

  @Override
  public List<byte[]> seeds() {
    return watched.seeds();
  }

  @Override
  public boolean accepts(byte[] input) {
    LOGGED.clear();
    boolean accepted = watched.accepts(input);
    if (!LOGGED.isEmpty()) {
      throw new AssertionError("An exception was logged", LOGGED.get(0));
    }
    return accepted;
  }
}
