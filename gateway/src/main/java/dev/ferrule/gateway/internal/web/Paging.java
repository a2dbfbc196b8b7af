package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.UsageException;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The part of a long list that {@code offset} and {@code limit} ask for. */
record Paging(long offset, long limit) {
  private static final String TOTAL = "Ferrule-Total";

  /** Also tells the client how long the whole list is. */
  static Paging of(Context request, long total) {
    request.header(TOTAL, String.valueOf(total));
    return new Paging(
        Parameters.get(request, "offset", Paging::count).orElse(0L),
        Parameters.get(request, "limit", Paging::count).orElse(Long.MAX_VALUE));
  }

  static <T> List<T> cut(Context request, List<T> all) {
    Paging paging = of(request, all.size());
    return all.stream().skip(paging.offset).limit(paging.limit).toList();
  }

  /** With {@code order=state}, sorts by the given order of states. Each state is asked for once. */
  static <T, S> List<T> order(
      Context request, List<T> all, Function<T, S> stateOf, List<S> states) {
    String order = request.queryParam("order");
    if (order == null) {
      return all;
    } else if (!order.equals("state")) {
      throw new UsageException("The only order is 'state'. Without it, the order is the file's.");
    }
    Map<S, List<T>> byState = all.stream().collect(Collectors.groupingBy(stateOf));
    return states.stream()
        .flatMap(state -> byState.getOrDefault(state, List.of()).stream())
        .toList();
  }

  private static long count(String text) {
    if (!text.matches("\\d{1,15}")) {
      throw new UsageException("Give a whole number, 0 or more.");
    }
    return Long.parseLong(text);
  }
}
