package dev.ferrule.fuzz;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.stream.Stream;

/**
 * Reaches classes that are private to their package, so that none is public for a fuzzer's sake.
 */
final class Internals {
  private Internals() {}

  /** Calls the class's only constructor. */
  static Object create(String className, Object... arguments) {
    try {
      Constructor<?> constructor = Class.forName(className).getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw unwrapped(e);
    }
  }

  /** Calls the method that has this name and as many parameters. */
  static Object call(Object target, String name, Object... arguments) {
    Method method =
        Stream.of(target.getClass().getDeclaredMethods())
            .filter(one -> one.getName().equals(name))
            .filter(one -> one.getParameterCount() == arguments.length)
            .findFirst()
            .orElseThrow();
    method.setAccessible(true);
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw unwrapped(e);
    }
  }

  private static RuntimeException unwrapped(ReflectiveOperationException e) {
    return e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e);
  }
}
