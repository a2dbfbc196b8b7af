package dev.ferrule.msr.internal.server;

import dev.ferrule.core.UsageException;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** The variables as clients see them: numbered, in a tree, with their parts beneath them. */
final class Directory {
  private static final int MAX_VARIABLES = 30_000;

  /** Why a variable is there. */
  enum Origin {
    DECLARED,
    MEMBER,
    ATOMIZED
  }

  /**
   * A declared variable or a part of one.
   *
   * @param root the index of the declared variable; its parts follow it
   * @param offset where it lies within {@code owner}
   */
  record Entry<T extends Declared>(
      int index, int root, String name, Layout layout, T owner, int offset, Origin origin) {}

  /** One of the two ranges of indices. */
  final class Table<T extends Declared> {
    final List<Entry<T>> entries = new ArrayList<>();
    private final Map<String, Entry<T>> byName = new HashMap<>();

    Optional<Entry<T>> at(int index) {
      return index >= 0 && index < entries.size()
          ? Optional.of(entries.get(index))
          : Optional.empty();
    }

    Optional<Entry<T>> named(String name) {
      return Optional.ofNullable(byName.get(normalize(name)));
    }

    private void declare(T owner) {
      add(new Entry<>(size(), size(), owner.name, owner.layout, owner, 0, Origin.DECLARED));
    }

    private void add(Entry<T> entry) {
      if (entries.size() == MAX_VARIABLES) {
        throw new UsageException(
            "There may be %s parameters and as many signals, parts included. Declare fewer."
                .formatted(MAX_VARIABLES));
      }
      enter(entry.name, entry.origin);
      entries.add(entry);
      byName.put(entry.name, entry);
      addParts(entry, entry.name, entry.layout, entry.offset);
    }

    private void addParts(Entry<T> whole, String path, Layout layout, int offset) {
      if (layout instanceof Layout.Compound compound) {
        Origin origin = whole.origin == Origin.ATOMIZED ? Origin.ATOMIZED : Origin.MEMBER;
        for (Layout.Field field : compound.fields()) {
          addPart(
              whole, path + "/" + field.name(), field.layout(), offset + field.offset(), origin);
        }
      } else if (atomized && layout instanceof Layout.Repeat repeat) {
        for (int i = 0; i < repeat.length(); i++) {
          int at = offset + i * repeat.item().size();
          if (repeat.item() instanceof Layout.Repeat) {
            addParts(whole, path + "/" + i, repeat.item(), at);
          } else {
            addPart(whole, path + "/" + i, repeat.item(), at, Origin.ATOMIZED);
          }
        }
      }
    }

    private void addPart(Entry<T> whole, String name, Layout layout, int offset, Origin origin) {
      add(new Entry<>(size(), whole.root, name, layout, whole.owner, offset, origin));
    }

    private int size() {
      return entries.size();
    }
  }

  final Table<Parameter> parameters = new Table<>();
  final Table<Signal> signals = new Table<>();

  private final boolean atomized;
  private final Set<String> names = new HashSet<>();
  private final Map<String, SortedSet<String>> children = new HashMap<>();
  private final Set<String> withNonAtomizedBelow = new HashSet<>();

  Directory(Declarations process) {
    atomized = process.atomized;
    process.parameters.forEach(parameters::declare);
    process.tasks.forEach(task -> task.signals.forEach(signals::declare));
  }

  /** The paths one level below {@code path}, in order. */
  Set<String> below(String path) {
    return children.getOrDefault(normalize(path), Collections.emptySortedSet());
  }

  boolean hasNonAtomizedBelow(String path) {
    return withNonAtomizedBelow.contains(path);
  }

  private void enter(String name, Origin origin) {
    if (!names.add(name)) {
      throw new UsageException(
          Texts.quote(name) + " is both a variable and a part of another. Rename one.");
    }
    for (String path = name; !path.isEmpty(); ) {
      String parent = path.substring(0, path.lastIndexOf('/'));
      children.computeIfAbsent(parent, any -> new TreeSet<>()).add(path);
      if (origin != Origin.ATOMIZED) {
        withNonAtomizedBelow.add(parent);
      }
      path = parent;
    }
  }

  /** With a slash at the start and none at the end; the root is empty. */
  private static String normalize(String path) {
    String rooted = path.startsWith("/") ? path : "/" + path;
    return rooted.endsWith("/") ? rooted.substring(0, rooted.length() - 1) : rooted;
  }
}
