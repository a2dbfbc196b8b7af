package dev.ferrule.codegen.internal.c;

import static java.util.stream.Collectors.joining;

import dev.ferrule.codegen.internal.backend.Unsupported;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.write.Writing;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The static parts of the source file. Each is made when it is first asked for, so none is unused.
 */
final class SourceParts {
  final CNames names;
  final Writing writing;
  final Alignment alignment;

  private final Set<String> asked = new HashSet<>();
  private final Deque<Runnable> pending = new ArrayDeque<>();
  private final List<String> constants = new ArrayList<>();
  private final List<String> prototypes = new ArrayList<>();
  private final List<String> definitions = new ArrayList<>();
  private final Map<String, String> externs = new TreeMap<>();

  SourceParts(CNames names, Spec spec) {
    this.names = names;
    this.writing = new Writing(spec);
    this.alignment = new Alignment(spec);
  }

  String reader(StructType root) {
    return function("read", root, body -> new ReadFunction(this, body, root).generate());
  }

  String writer(StructType type) {
    return function("write", type, body -> new WriteFunction(this, body, type).generate());
  }

  String measurer(StructType type) {
    return function("measure", type, body -> new MeasureFunction(this, body, type).generate());
  }

  String comparer(StructType root) {
    return function("same", root, body -> new SameFunction(this, body, root).generate());
  }

  String readBack(StructType root) {
    return function("read_back", root, body -> new ReadBackFunction(this, body, root).generate());
  }

  /**
   * A constant or a small function that calls nothing generated; {@code text} is given its name.
   */
  String constant(Object key, String wanted, UnaryOperator<String> text) {
    String name = names.internal(key, wanted);
    if (asked.add(name)) {
      constants.add(text.apply(name));
    }
    return name;
  }

  /** Declares the function that the user supplies for a {@code STATIC_CALL}. */
  String extern(String function, List<String> parameters) {
    String name = names.exported(List.of("call", function), function);
    String prototype = "extern bool " + name + "(" + String.join(", ", parameters) + ");";
    String earlier = externs.putIfAbsent(name, prototype);
    if (earlier != null && !earlier.equals(prototype)) {
      throw new Unsupported(
          "C cannot call '"
              + function
              + "' with other types than elsewhere. Give this one a name of its own.");
    }
    return name;
  }

  Collection<String> externs() {
    return externs.values();
  }

  /** Generates all that has been asked for, and what that asks for in turn. */
  String complete() {
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
    return constants.stream().map(text -> text + "\n").collect(joining())
        + String.join("", prototypes)
        + "\n"
        + String.join("\n", definitions);
  }

  private String function(String verb, StructType type, Consumer<Body> generation) {
    String name = names.internal(List.of(verb, type), verb + "_" + type.name());
    if (asked.add(name)) {
      pending.add(
          () -> {
            Body body = new Body(names, type);
            Unsupported.locate(type.location(), () -> generation.accept(body));
            prototypes.add(body.signature(name) + ";\n");
            definitions.add(body.definition(name));
          });
    }
    return name;
  }
}
