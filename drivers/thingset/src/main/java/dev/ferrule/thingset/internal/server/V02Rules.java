package dev.ferrule.thingset.internal.server;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.frames.V02Function;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** What a device must be like to speak v0.2. */
final class V02Rules {
  private V02Rules() {}

  /** Whether an object is the group that stands for one of v0.2's functions. */
  static boolean isFunction(DataObject object) {
    return object instanceof DataObject.Group && V02Function.named(object.path).isPresent();
  }

  /** Whether an object is found by its name alone: an item of a category, or a function. */
  static boolean isInTable(DataObject object) {
    return object instanceof FunctionObject || (object instanceof Item item && !item.isRecords());
  }

  static void check(Collection<DataObject> objects) {
    Set<String> names = new HashSet<>();
    for (DataObject object : objects) {
      if (!fits(object)) {
        throw new UsageException(
            Texts.quote(object.path)
                + " does not fit v0.2, which has items in info, conf, input, output, rec and cal"
                + " (no bytes or decimal fractions), functions without parameters or results in"
                + " exec, channels in pub and records in log. Change it, or use version=0.6.");
      } else if (isInTable(object) && !names.add(object.name())) {
        throw new UsageException(
            "In v0.2 a name is unique in the device. Rename " + Texts.quote(object.path) + ".");
      }
    }
  }

  private static boolean fits(DataObject object) {
    V02Function home = V02Function.named(Names.parent(object.path)).orElse(null);
    if (object instanceof Item item && item.isRecords()) {
      return home == V02Function.LOG;
    } else if (object instanceof Item item) {
      Type element = item.type instanceof Type.Array array ? array.element() : item.type;
      return home != null
          && home.isCategory()
          && !element.equals(Type.BYTES)
          && !element.equals(Type.FLOAT64);
    } else if (object instanceof FunctionObject functionObject) {
      return home == V02Function.EXEC
          && functionObject.children.isEmpty()
          && functionObject.result == null;
    } else if (object instanceof Subset) {
      return home == V02Function.PUB;
    }
    return object instanceof DataObject.Field || object.path.isEmpty() || isFunction(object);
  }
}
