package dev.ferrule.thingset.internal.client;

import dev.ferrule.core.internal.Futures;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Asks once for each key, and again only after a failure. */
final class AnswerCache<K, V> {
  /** Past this many answers, all are forgotten. */
  private static final int MAX_KEPT = 16_384;

  private final Map<K, CompletableFuture<V>> answers = new HashMap<>();
  private final Function<K, CompletableFuture<V>> question;

  AnswerCache(Function<K, CompletableFuture<V>> question) {
    this.question = question;
  }

  CompletableFuture<V> get(K key) {
    CompletableFuture<V> answer = answers.get(key);
    if (answer == null || answer.isCompletedExceptionally()) {
      if (answers.size() >= MAX_KEPT) {
        answers.clear();
      }
      answer = Futures.attempt(() -> question.apply(key));
      answers.put(key, answer);
    }
    return answer;
  }
}
