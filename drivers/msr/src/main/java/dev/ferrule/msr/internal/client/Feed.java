package dev.ferrule.msr.internal.client;

import dev.ferrule.msr.internal.frames.Tag;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A subscription as it stands on one connection. */
interface Feed {
  /** Subscribes; {@code broken} hears of any failure after which this feed would miss something. */
  default void start(Consumer<Throwable> broken) {}

  void pushed(Tag message);

  default void stop() {}

  /** Hands the failure of {@code step}, if it fails, to {@code broken}. */
  static void report(CompletableFuture<?> step, Consumer<Throwable> broken) {
    step.whenComplete(
        (result, failure) -> {
          if (failure != null) {
            broken.accept(failure);
          }
        });
  }
}
