package dev.ferrule.core.internal.device;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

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
    if (!pattern.contains("*")) {
      return point(pattern).thenApply(List::of);
    }
    return Futures.attempt(() -> session.find(pattern))
        .handle(
            (found, failure) -> {
              if (failure == null) {
                return found
                    .map(point -> completedFuture(List.of(point)))
                    .orElseGet(() -> glob(pattern, null));
              }
              return Futures.cause(failure) instanceof UsageException brokenExpression
                  ? glob(pattern, brokenExpression)
                  : CompletableFuture.<List<Point>>failedFuture(failure);
            })
        .thenCompose(points -> points);
  }

  private CompletableFuture<List<Point>> glob(String glob, @Nullable UsageException ifNone) {
    return session
        .candidates(glob)
        .thenApply(
            all -> {
              List<Point> found = Glob.filter(glob, all);
              if (found.isEmpty()) {
                throw ifNone == null ? notAPoint(glob, all) : ifNone;
              }
              return found;
            });
  }

  private CompletableFuture<Point> unknown(String name) {
    return session.candidates(name).thenCompose(all -> failedFuture(notAPoint(name, all)));
  }

  private UsageException notAPoint(String name, List<Point> all) {
    String guess = Suggestions.didYouMean(name, all.stream().map(Point::name).toList());
    String advice = guess.isEmpty() ? " " + session.namingAdvice() : guess;
    if (!name.contains("*")) {
      return new UsageException("No point is named " + Texts.quote(name) + "." + advice);
    }
    return new UsageException(
        Glob.filter(name, all).isEmpty()
            ? "No point matches "
                + Texts.quote(name)
                + ": * stays within a segment, ** crosses them."
                + advice
            : Texts.quote(name) + " is a glob, but this takes one point. Give its whole name.");
  }
}
