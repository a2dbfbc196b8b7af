package dev.ferrule.mspec.internal.interpret;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts off making a plan until it is needed, which also lets types be recursive. */
final class Lazy<T> {
  private final Supplier<T> maker;

  // A race makes the same immutable value twice, which is harmless.
  private @Nullable T value;

  Lazy(Supplier<T> maker) {
    this.maker = maker;
  }

  T get() {
    T known = value;
    if (known == null) {
      known = maker.get();
      value = known;
    }
    return known;
  }
}
