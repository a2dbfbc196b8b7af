package dev.ferrule.core.internal.device;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Turns what a user names into points: an exact name, an address, an expression, then a glob. */
final class Names {
  private final Session session;

  Names(Session session) {
    this.session = session;
  }

  CompletableFuture<Point> point(String name) {
    return Futures.attempt(() -> session.find(name))
        .thenCompose(
            found -> found.map(CompletableFuture::completedFuture).orElseGet(() -> unknown(name)));
  }

  CompletableFuture<List<Point>> select(List<String> patterns) {
    return Futures.inOrder(patterns, this::matching)
        .thenApply(lists -> List.copyOf(lists.stream().flatMap(List::stream).toList()));
  }

  private CompletableFuture<List<Point>> matching(String pattern) {
    return point(pattern)
        .thenApply(List::of)
        .exceptionallyCompose(
            failure -> {
              if (!pattern.contains("*")
                  || !(Futures.cause(failure) instanceof UsageException notAPoint)) {
                return failedFuture(failure);
              }
              return session
                  .points()
                  .thenApply(
                      all ->
                          Optional.of(Glob.filter(pattern, all))
                              .filter(found -> !found.isEmpty())
                              .orElseThrow(() -> notAPoint));
            });
  }

  private CompletableFuture<Point> unknown(String name) {
    return session
        .points()
        .thenApply(
            all -> {
              String guess = Suggestions.didYouMean(name, all.stream().map(Point::name).toList());
              String advice = guess.isEmpty() ? " " + session.namingAdvice() : guess;
              if (!name.contains("*")) {
                throw new UsageException("No point is named " + Texts.quote(name) + "." + advice);
              }
              throw new UsageException(
                  Glob.filter(name, all).isEmpty()
                      ? "No point matches "
                          + Texts.quote(name)
                          + ": * stays within a segment, ** crosses them."
                          + advice
                      : Texts.quote(name)
                          + " is a glob, but this takes one point. Give its whole name.");
            });
  }
}
