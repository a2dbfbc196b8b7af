package dev.ferrule.core.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ferrule.core.internal.plan.Planner.Request;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlannerTest {
  private static final int ADDRESSES = 30;

  @Test
  void cutsAtTheWidestGapWhereGreedWouldNot() {
    List<Span> spans = List.of(new Span(10, 2), new Span(0, 1), new Span(8, 2), new Span(10, 1));

    assertThat(Planner.upTo(10).plan(spans))
        .containsExactly(
            new Request(new Span(0, 1), List.of(1)), new Request(new Span(8, 4), List.of(2, 0, 3)));
  }

  @Test
  void refusesToSplitASpan() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Planner.upTo(3).plan(List.of(new Span(0, 4))));
  }

  @Test
  void isAsCheapAsBruteForce() {
    Random random = new Random(1);
    for (int round = 0; round < 3000; round++) {
      Case given = Case.random(random);
      List<Request> plan = given.planner().plan(given.spans());

      assertThat(plan.stream().flatMap(request -> request.serves().stream()))
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, given.spans().size()).boxed().toList());
      for (Request request : plan) {
        assertThat(given.allows(request.span())).as("%s in %s", request, given).isTrue();
        assertThat(request.serves()).allMatch(i -> request.span().contains(given.spans().get(i)));
      }
      assertThat(plan.stream().mapToLong(request -> given.costOf(request.span())).sum())
          .as("%s", given)
          .isEqualTo(given.cheapest());
    }
  }

  private record Case(List<Span> spans, int limit, int gap, int cost, List<Span> obstacles) {
    static Case random(Random random) {
      return new Case(
          spans(random, random.nextInt(9), 4),
          4 + random.nextInt(14),
          random.nextBoolean() ? Integer.MAX_VALUE : random.nextInt(5),
          random.nextBoolean() ? Integer.MAX_VALUE : random.nextInt(6),
          spans(random, random.nextInt(3), 3));
    }

    static List<Span> spans(Random random, int count, int longest) {
      return Stream.generate(
              () -> new Span(random.nextInt(ADDRESSES - longest), 1 + random.nextInt(longest)))
          .limit(count)
          .toList();
    }

    Planner planner() {
      return Planner.upTo(limit).maxGap(gap).requestCost(cost).avoiding(obstacles);
    }

    long costOf(Span request) {
      return (long) cost + request.length();
    }

    boolean allows(Span request) {
      int unwanted = 0;
      for (int address = request.start(); address < request.end(); address++) {
        Span unit = new Span(address, 1);
        unwanted = spans.stream().anyMatch(span -> span.contains(unit)) ? 0 : unwanted + 1;
        if (unwanted > gap) {
          return false;
        }
      }
      return request.length() <= limit
          && (spans.contains(request) || obstacles.stream().noneMatch(request::contains));
    }

    /** Tries every allowed request on every subset of the spans. */
    long cheapest() {
      List<Span> requests = new ArrayList<>();
      for (int start = 0; start < ADDRESSES; start++) {
        for (int length = 1; length <= limit; length++) {
          requests.add(new Span(start, length));
        }
      }
      long[] best = new long[1 << spans.size()];
      Arrays.fill(best, 1, best.length, Long.MAX_VALUE / 2);
      for (Span request : requests.stream().filter(this::allows).toList()) {
        int served =
            IntStream.range(0, spans.size())
                .map(i -> request.contains(spans.get(i)) ? 1 << i : 0)
                .sum();
        for (int subset = 0; subset < best.length; subset++) {
          best[subset | served] = Math.min(best[subset | served], best[subset] + costOf(request));
        }
      }
      return best[best.length - 1];
    }
  }
}
