package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.client.Entry.Kind;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.V02Function;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Tells what an object is. The device's answers decide, and its name only where they leave it open,
 * since many devices follow no naming convention.
 */
record ObjectKinds(Dialect dialect, Version version) {
  /** An object's kind, and what it reads as. */
  record Found(Kind kind, Data sample) {}

  /** Whether a name says that its object is a function, and so has no value to ask for. */
  static boolean namesFunction(String path) {
    return Names.leaf(path).matches("x[^a-z].*");
  }

  /**
   * Tells an object's kind from {@code sample}, which is its value or what its group showed for it.
   * Where that is not enough, it asks the device.
   */
  CompletableFuture<Found> of(String path, Data sample) {
    Kind known = version.isV02() ? inV02(path) : withoutAsking(path, sample);
    if (known != null) {
      return completedFuture(new Found(known, sample));
    } else if (sample == NULL) {
      // In its parent's content a group shows as null, and so does a NaN. Reading it alone tells
      // them apart.
      return dialect
          .get(path)
          .exceptionally(failure -> Catalog.ifRefused(failure, NULL))
          .thenApply(own -> new Found(own instanceof Data.Pairs ? Kind.GROUP : Kind.ITEM, own));
    }
    Kind parent = sample == ABSENT ? Kind.GROUP : Kind.RECORDS;
    return dialect
        .list(path)
        .exceptionally(failure -> Catalog.ifRefused(failure, List.of()))
        .thenApply(children -> new Found(children.isEmpty() ? Kind.ITEM : parent, sample));
  }

  private static Kind inV02(String path) {
    String group = Names.parent(path);
    V02Function function = Names.v02Function(path).orElse(null);
    if (group.isEmpty()) {
      return Kind.GROUP;
    } else if (function == V02Function.PUB) {
      return Kind.SUBSET;
    } else if (group.equals(V02Function.LOG.toString())) {
      return Kind.RECORDS;
    }
    return function == V02Function.EXEC ? Kind.FUNCTION : Kind.ITEM;
  }

  /** Null if the device has to be asked. */
  private @Nullable Kind withoutAsking(String path, Data sample) {
    String name = Names.leaf(path);
    boolean blank = sample instanceof Data.Blank;
    boolean names = blank || sample.asTexts().isPresent();
    boolean container =
        Catalog.isCapitalized(name)
            || Names.isOverlay(name)
            || Names.parent(path).equals(Names.GATEWAY);
    if (name.matches("\\d+")) {
      return Kind.ITEM;
    } else if (name.startsWith("x")
        && (names || (namesFunction(path) && sample instanceof Data.Pairs))) {
      return Kind.FUNCTION;
    } else if (sample instanceof Data.Pairs || (blank && container)) {
      return Kind.GROUP;
    } else if (names && Names.isSubset(path) && (!blank || Names.hasConventionalPrefix(path))) {
      // Under _Reporting, a group has the name of the subset that it controls.
      return Names.isOverlay(path) ? Kind.GROUP : Kind.SUBSET;
    } else if (sample instanceof Data.Items items && !items.elements().isEmpty()) {
      return items.elements().get(0) instanceof Data.Pairs && container ? Kind.RECORDS : Kind.ITEM;
    } else if (blank) {
      return Names.hasConventionalPrefix(path) ? Kind.ITEM : null;
    }
    boolean mayBeCount =
        container && (sample.asIndex().isPresent() || sample instanceof Data.Items);
    return mayBeCount && !hasOldNames(path) ? null : Kind.ITEM;
  }

  /** Firmware from before records has items like Bat_V in groups like meas. */
  private boolean hasOldNames(String path) {
    return version == Version.V0_5 && Names.leaf(Names.parent(path)).matches("[a-z].*");
  }
}
