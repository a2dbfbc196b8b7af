package dev.ferrule.thingset.internal.server;

import dev.ferrule.core.Type;
import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.frames.Data;
import java.util.ArrayList;
import java.util.List;

/** Anything in a device's tree. */
abstract sealed class DataObject
    permits DataObject.Group, DataObject.Field, Item, FunctionObject, Subset {
  static final int NO_ID = -1;

  final String path;
  final List<DataObject> children = new ArrayList<>();
  int id = NO_ID;
  ThingSetLevel readLevel = ThingSetLevel.EVERYONE;

  DataObject(String path) {
    this.path = path;
  }

  final String name() {
    return Names.leaf(path);
  }

  /** How a reply names it. */
  final Data key(boolean byId) {
    return byId ? Data.of(id) : Data.of(name());
  }

  final List<DataObject> childrenShownTo(Client client) {
    return children.stream().filter(child -> client.has(child.readLevel)).toList();
  }

  /** Holds other objects, and nothing else. */
  static final class Group extends DataObject {
    Group(String path) {
      super(path);
    }
  }

  /** A function's parameter, or a field of records. */
  static final class Field extends DataObject {
    final Type type;

    Field(String path, Type type) {
      super(path);
      this.type = Coding.requireScalar(type);
    }
  }
}
