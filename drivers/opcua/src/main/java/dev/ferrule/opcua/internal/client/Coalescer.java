package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.internal.Futures;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * Runs one job at a time, for all who have asked since the last one began. They are answered in the
 * order in which they asked. One shared future would run its last dependent first, and so could
 * swap two writes.
 */
final class Coalescer<Q, R> {
  private record Waiting<Q, R>(Q question, CompletableFuture<R> answer) {}

  private final Function<List<Q>, CompletableFuture<R>> job;
  private final Executor loop;
  private List<Waiting<Q, R>> waiting = new ArrayList<>();
  private boolean running;

  Coalescer(Executor loop, Function<List<Q>, CompletableFuture<R>> job) {
    this.loop = loop;
    this.job = job;
  }

  CompletableFuture<R> ask(Q question) {
    Waiting<Q, R> one = new Waiting<>(question, new CompletableFuture<>());
    waiting.add(one);
    if (!running) {
      running = true;
      loop.execute(this::run);
    }
    return one.answer;
  }

  private void run() {
    List<Waiting<Q, R>> taken = waiting;
    waiting = new ArrayList<>();
    CompletableFuture<R> result =
        Futures.attempt(() -> job.apply(taken.stream().map(Waiting::question).toList()));
    result.whenComplete(
        (value, failure) -> {
          taken.forEach(one -> Futures.forward(result, one.answer));
          running = !waiting.isEmpty();
          if (running) {
            loop.execute(this::run);
          }
        });
  }
}
