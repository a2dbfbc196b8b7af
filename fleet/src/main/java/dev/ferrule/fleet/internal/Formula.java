package dev.ferrule.fleet.internal;

import dev.ferrule.schema.internal.expr.PointExpression;
import java.util.List;
import java.util.stream.Stream;

/** One expression of a rule, bound to the points that there are. */
sealed interface Formula {
  /** A point that is read. */
  record Input(String device, String point) {
    /** As in a topic, a point's leading slash is dropped. */
    String path() {
      return device + (point.startsWith("/") ? "" : "/") + point;
    }
  }

  /** The devices whose readings or states it depends on. */
  Stream<String> devices();

  /**
   * A formula in which no mistake has been found so far.
   *
   * @param unlisted devices that may have inputs, but have not listed their points yet. While there
   *     is one, {@code inputs} do not fit the expression
   */
  record Compiled(PointExpression expression, List<Input> inputs, List<String> unlisted)
      implements Formula {
    @Override
    public Stream<String> devices() {
      return Stream.concat(inputs.stream().map(Input::device), unlisted.stream());
    }
  }

  /** True while one of the devices is unreachable. */
  record AnyUnreachable(List<String> names) implements Formula {
    @Override
    public Stream<String> devices() {
      return names.stream();
    }
  }

  /** It has a mistake at {@code index} of its text. */
  record Broken(int index, String reason) implements Formula {
    @Override
    public Stream<String> devices() {
      return Stream.empty();
    }
  }
}
