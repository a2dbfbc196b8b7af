package dev.ferrule.thingset.internal.server;

import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;

import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What an endpoint of v0.6 names.
 *
 * @param row the index of one record, or {@link #WHOLE}
 * @param byId whether the endpoint was an id, so that the reply names objects by their ids too
 */
record Target(DataObject object, int row, boolean byId) {
  static final int WHOLE = -1;

  private static final Pattern INDEX = Pattern.compile("\\d{1,9}");

  static Optional<Target> find(Tree tree, Data endpoint) {
    if (endpoint instanceof Data.Text text) {
      String path = text.value().replaceFirst("(?<=.)/$", "");
      return INDEX.matcher(Names.leaf(path)).matches() && tree.find(path).isEmpty()
          ? row(tree.find(Names.parent(path)), Integer.parseInt(Names.leaf(path)), false)
          : whole(tree.find(path), false);
    } else if (endpoint instanceof Data.Items pair && pair.elements().size() == 2) {
      Optional<DataObject> records = tree.withId(pair.elements().get(0));
      return pair.elements().get(1).asIndex().flatMap(index -> row(records, index, true));
    }
    return whole(tree.withId(endpoint), true);
  }

  /** What GET gives: one level, with what the client may read. */
  Data content(Client client) {
    if (object instanceof Item records && row != WHOLE) {
      return records.row(row, client, byId).orElseThrow(Status.NOT_FOUND::refusal);
    } else if (object instanceof DataObject.Group) {
      return Data.pairs(
          object.childrenShownTo(client),
          child -> child.key(byId),
          child -> summary(child, client));
    }
    return summary(object, client);
  }

  /** How an object shows within its group. */
  Data summary(DataObject child, Client client) {
    if (child instanceof Item item) {
      return item.shown(client);
    } else if (child instanceof Subset subset) {
      return Data.items(
          subset.membersShownTo(client), member -> byId ? member.key(true) : Data.of(member.path));
    }
    return child instanceof FunctionObject
        ? Data.items(child.children, parameter -> parameter.key(false))
        : NULL;
  }

  private static Optional<Target> whole(Optional<DataObject> found, boolean byId) {
    return found
        .filter(object -> !(object instanceof DataObject.Field))
        .map(object -> new Target(object, WHOLE, byId));
  }

  private static Optional<Target> row(Optional<DataObject> found, int index, boolean byId) {
    return found
        .filter(object -> object instanceof Item item && item.isRecords())
        .map(records -> new Target(records, index, byId));
  }
}
