package dev.ferrule.core.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;

/** What {@link CompletableFuture} makes awkward. */
public final class Futures {
  private Futures() {}

  /** The exception that was thrown, without the wrappers that futures put round it. */
  public static Throwable cause(Throwable failure) {
    Throwable cause = failure;
    while ((cause instanceof CompletionException || cause instanceof ExecutionException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause;
  }

  /** The device's failure; anything else is a mistake in a program, and is thrown on. */
  public static DeviceException deviceFailure(Throwable failure) {
    if (cause(failure) instanceof DeviceException device) {
      return device;
    }
    throw new CompletionException(cause(failure));
  }

  /** Waits for the result, and throws what it failed with, unwrapped. */
  public static <T> T join(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      throw cause(e) instanceof RuntimeException unchecked ? unchecked : e;
    }
  }

  /** Runs {@code action}, turning an exception that it throws into a failed future. */
  public static <T> CompletableFuture<T> attempt(Supplier<CompletableFuture<T>> action) {
    try {
      return action.get();
    } catch (RuntimeException e) {
      return failedFuture(e);
    }
  }

  /** Ends {@code target} as {@code source} ends. */
  public static <T> void forward(
      CompletableFuture<? extends T> source, CompletableFuture<T> target) {
    source.whenComplete(
        (result, failure) -> {
          if (failure == null) {
            target.complete(result);
          } else {
            target.completeExceptionally(cause(failure));
          }
        });
  }

  /** All results in order, once all are there. */
  public static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
  }

  /** Runs {@code step} on each item, one after the other, and stops at a failure. */
  public static <I, T> CompletableFuture<List<T>> inOrder(
      List<I> items, Function<I, CompletableFuture<T>> step) {
    List<T> results = new ArrayList<>();
    // The chain is built before it starts, so that its length costs no stack.
    CompletableFuture<List<T>> start = new CompletableFuture<>();
    CompletableFuture<List<T>> chain = start;
    for (I item : items) {
      chain =
          chain
              .thenCompose(earlier -> step.apply(item))
              .thenApply(
                  result -> {
                    results.add(result);
                    return results;
                  });
    }
    start.complete(results);
    return chain;
  }
}
