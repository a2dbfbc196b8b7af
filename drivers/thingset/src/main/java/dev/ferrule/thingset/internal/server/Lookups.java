package dev.ferrule.thingset.internal.server;

import dev.ferrule.thingset.ThingSetLevel;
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
  private static final int NAME = 0x1A;
  private static final int TYPE = 0x1B;
  private static final int ACCESS = 0x1C;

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
      return Optional.of(endpoint instanceof Data.Int ? Lookups::metadataByIds : Lookups::metadata);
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

  private static Data.Pairs metadata(DataObject object) {
    Map<Data, Data> entries = new LinkedHashMap<>();
    entries.put(Data.of("name"), object.key(false));
    entries.put(Data.of("type"), Data.of(typeOf(object)));
    return new Data.Pairs(entries);
  }

  /**
   * Has each entry under two keys: the word that firmware uses, and the number that python-thingset
   * expects.
   */
  private static Data metadataByIds(DataObject object) {
    ThingSetLevel change = ThingSetLevel.NOBODY;
    if (object instanceof Item item) {
      change = item.writeLevel;
    } else if (object instanceof FunctionObject functionObject) {
      change = functionObject.runLevel;
    }
    Map<Data, Data> entries = new LinkedHashMap<>(metadata(object).entries());
    entries.put(Data.of(NAME), object.key(false));
    entries.put(Data.of(TYPE), Data.of(typeOf(object)));
    entries.put(Data.of(ACCESS), Data.of(roles(object.readLevel) | roles(change) << 4));
    return new Data.Pairs(entries);
  }

  /** Firmware's bits for the user, the expert and the manufacturer. */
  private static int roles(ThingSetLevel least) {
    return switch (least) {
      case EVERYONE -> 0b111;
      case USER -> 0b110;
      case MAKER -> 0b100;
      case NOBODY -> 0;
    };
  }

  private static String typeOf(DataObject object) {
    if (object instanceof Item item) {
      return TypeNames.of(item.type);
    } else if (object instanceof DataObject.Field field) {
      return TypeNames.of(field.type);
    } else if (object instanceof FunctionObject functionObject) {
      return functionObject.signature();
    }
    return object instanceof Subset ? "subset" : "group";
  }
}
