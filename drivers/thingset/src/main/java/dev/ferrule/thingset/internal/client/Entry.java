package dev.ferrule.thingset.internal.client;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.frames.Data;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An object of a device, as far as discovery can tell.
 *
 * @param sample its value when it was discovered
 * @param typed whether the device told its type; if not, that is guessed from the sample
 */
record Entry(Point point, Kind kind, Data sample, boolean typed) {
  /** A list of structs, whose members are only known once they are read. */
  private static final Type RECORDS =
      new Type.Array(new Type.Struct(Map.of()), Type.Array.VARIABLE);

  enum Kind {
    ITEM,
    RECORDS,
    GROUP,
    FUNCTION,
    /** A subset, or a publication channel: it reads as its members. */
    SUBSET
  }

  static Entry of(String path, Kind kind, Data sample, @Nullable Type declared) {
    Type type =
        switch (kind) {
          case ITEM -> declared == null ? Values.typeOf(sample) : declared;
          case RECORDS -> RECORDS;
          default -> Type.ANY;
        };
    boolean isChannel = kind == Kind.SUBSET && !Names.isSubset(path);
    boolean writable = isChannel || (kind == Kind.ITEM && !isReadOnly(path));
    String unit = kind == Kind.ITEM ? Names.unit(path) : "";
    Point point = new Point(path, type, unit, writable ? Access.READ_WRITE : Access.READ, "");
    return new Entry(point, kind, sample, declared != null);
  }

  /**
   * A name that follows no convention counts as writable, and the device refuses the write if it is
   * not.
   */
  private static boolean isReadOnly(String path) {
    return Names.isReadOnly(path)
        && (Names.hasConventionalPrefix(path) || Names.v02Function(path).isPresent());
  }

  static boolean isRecords(Point point) {
    return point.type().equals(RECORDS);
  }

  String path() {
    return point.name();
  }

  boolean isPoint() {
    return kind != Kind.GROUP && kind != Kind.FUNCTION;
  }
}
