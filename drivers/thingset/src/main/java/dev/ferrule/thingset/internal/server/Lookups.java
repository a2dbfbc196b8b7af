package dev.ferrule.thingset.internal.server;

import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.TypeNames;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Method;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The overlays of v0.6 that tell of other objects: their ids, their paths and their types. */
final class Lookups {
  private final Tree tree;

  Lookups(Tree tree) {
    this.tree = tree;
  }

  /** The answer, if the request is a FETCH from one of these overlays. */
  Optional<Data> answer(TreeRequest request, Client client) {
    if (request.method() != Method.FETCH || !(request.payload() instanceof Data.Items keys)) {
      return Optional.empty();
    }
    return question(request.endpoint(), client)
        .map(question -> Data.items(keys.elements(), key -> question.apply(object(key, client))));
  }

  private static Optional<Function<DataObject, Data>> question(Data endpoint, Client client) {
    if (is(endpoint, "_Metadata", Tree.METADATA)) {
      return Optional.of(Lookups::metadata);
    } else if (client.isBinary() && is(endpoint, "_Ids", Tree.IDS)) {
      return Optional.of(object -> object.key(true));
    } else if (client.isBinary() && is(endpoint, "_Paths", Tree.PATHS)) {
      return Optional.of(object -> Data.of(object.path));
    }
    return Optional.empty();
  }

  private static boolean is(Data endpoint, String name, int id) {
    return endpoint.equals(Data.of(name)) || endpoint.equals(Data.of(id));
  }

  private DataObject object(Data key, Client client) {
    return (key instanceof Data.Text path ? tree.find(path.value()) : tree.withId(key))
        .filter(object -> client.has(object.readLevel))
        .orElseThrow(Status.NOT_FOUND::refusal);
  }

  private static Data metadata(DataObject object) {
    Map<Data, Data> entries = new LinkedHashMap<>();
    entries.put(Data.of("name"), object.key(false));
    entries.put(Data.of("type"), Data.of(typeOf(object)));
    return new Data.Pairs(entries);
  }

  private static String typeOf(DataObject object) {
    if (object instanceof Item item) {
      return TypeNames.of(item.type);
    } else if (object instanceof DataObject.Field field) {
      return TypeNames.of(field.type);
    } else if (object instanceof Routine routine) {
      return routine.signature();
    }
    return object instanceof Subset ? "subset" : "group";
  }
}
