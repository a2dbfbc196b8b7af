package dev.ferrule.codegen.internal.backend;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Hand-written helpers, with a blank line between them, of which generated code gets those it uses.
 */
public final class RuntimeHelpers {
  private static final Pattern WORD = Pattern.compile("[A-Za-z_$][\\w$]*");

  private record Helper(Set<String> declares, Set<String> uses, String text) {}

  private final List<Helper> helpers = new ArrayList<>();
  private final Pattern notCode;

  /**
   * Whichever group of {@code declaration} matches is a name; {@code notCode} finds strings and
   * comments.
   */
  public RuntimeHelpers(String source, Pattern declaration, Pattern notCode) {
    this.notCode = notCode;
    for (String text : source.strip().split("\n\n", -1)) {
      Set<String> declared = new HashSet<>();
      declaration
          .matcher(text)
          .results()
          .forEach(
              found ->
                  IntStream.rangeClosed(1, found.groupCount())
                      .mapToObj(found::group)
                      .filter(Objects::nonNull)
                      .forEach(declared::add));
      helpers.add(new Helper(declared, new HashSet<>(words(text)), text));
    }
  }

  public static String resource(Class<?> beside, String name) {
    try (InputStream in = requireNonNull(beside.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every name that the helpers declare. */
  public Set<String> names() {
    Set<String> names = new HashSet<>();
    helpers.forEach(helper -> names.addAll(helper.declares()));
    return names;
  }

  public List<String> words(String code) {
    return WORD.matcher(notCode.matcher(code).replaceAll(" "))
        .results()
        .map(found -> found.group())
        .toList();
  }

  /** The helpers that the code needs. Each may use only those above it. */
  public String neededBy(String code) {
    Set<String> used = new HashSet<>(words(code));
    Deque<String> needed = new ArrayDeque<>();
    for (int i = helpers.size() - 1; i >= 0; i--) {
      Helper helper = helpers.get(i);
      if (helper.declares().isEmpty() || !Collections.disjoint(helper.declares(), used)) {
        used.addAll(helper.uses());
        needed.addFirst(helper.text() + "\n\n");
      }
    }
    return String.join("", needed);
  }
}
