package dev.ferrule.thingset.internal.server;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;

import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.thingset.ThingSetException;
import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Method;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Answers the requests of v0.6. */
final class TreeResponder implements Responder {
  private final Tree tree;
  private final Lookups lookups;

  TreeResponder(Tree tree) {
    this.tree = tree;
    this.lookups = new Lookups(tree);
  }

  @Override
  public Answer answer(Request any, Client client) {
    TreeRequest request = (TreeRequest) any;
    Data payload = request.payload();
    if (payload instanceof Data.Unreadable || request.endpoint() instanceof Data.Unreadable) {
      throw Status.BAD_REQUEST.refusal("Malformed, or nested too deeply");
    }
    client.wantsReports |=
        request.method() == Method.GET && request.endpoint().equals(Data.of(Names.REPORTING));
    Optional<Data> lookedUp = lookups.answer(request, client);
    if (lookedUp.isPresent()) {
      return Answer.of(Status.CONTENT, lookedUp.get());
    }
    Target target = target(request.endpoint());
    return switch (request.method()) {
      case GET -> Answer.of(Status.CONTENT, get(target, client));
      case FETCH -> Answer.of(Status.CONTENT, fetch(target, payload, client));
      case UPDATE -> update(target, payload, client, false);
      case DESIRE -> update(target, payload, client, true);
      case EXEC -> Answer.of(Status.CHANGED, run(target.object(), payload, client));
      case CREATE -> edit(target.object(), payload, client, Status.CREATED);
      case DELETE -> edit(target.object(), payload, client, Status.DELETED);
    };
  }

  @Override
  public Optional<Report> report(String path, Client client) {
    Target named = target(Data.of(path));
    DataObject object = named.object();
    Target target = new Target(object, named.row(), client.isBinary());
    if (!client.has(object.readLevel) || !canReport(path)) {
      return Optional.empty();
    }
    Data endpoint = Data.of(path);
    if (target.byId()) {
      Data id = object.key(true);
      endpoint =
          target.row() == Target.WHOLE ? id : new Data.Items(List.of(id, Data.of(target.row())));
    }
    Data values = object instanceof Subset subset ? values(subset, client) : target.content(client);
    return Optional.of(new Report(endpoint, values));
  }

  @Override
  public boolean canReport(String path) {
    return Target.find(tree, Data.of(path))
        .filter(target -> !(target.object() instanceof FunctionObject))
        .filter(
            target ->
                target.row() == Target.WHOLE
                    || target.row() < ((Item) target.object()).value().asList().size())
        .isPresent();
  }

  /** Flat by id in binary mode, and nested by group in text. */
  private static Data values(Subset subset, Client client) {
    List<Item> members = subset.membersShownTo(client);
    if (client.isBinary()) {
      return Data.pairs(members, item -> item.key(true), item -> item.shown(client));
    }
    Data.Pairs top = new Data.Pairs(new LinkedHashMap<>());
    for (Item item : members) {
      groupIn(top, Names.parent(item.path)).entries().put(item.key(false), item.shown(client));
    }
    return top;
  }

  private static Data.Pairs groupIn(Data.Pairs top, String path) {
    if (path.isEmpty() || path.equals(Names.GATEWAY)) {
      return top;
    }
    String name = Names.parent(path).equals(Names.GATEWAY) ? path : Names.leaf(path);
    return (Data.Pairs)
        groupIn(top, Names.parent(path))
            .entries()
            .computeIfAbsent(Data.of(name), absent -> new Data.Pairs(new LinkedHashMap<>()));
  }

  private Target target(Data endpoint) {
    if (endpoint instanceof Data.Text path && path.value().startsWith(Names.GATEWAY)) {
      if (tree.find(Names.GATEWAY).isEmpty()) {
        throw Status.NOT_A_GATEWAY.refusal();
      } else if (tree.find(Names.GATEWAY + Names.node(path.value())).isEmpty()) {
        throw Status.GATEWAY_TIMEOUT.refusal();
      }
    }
    return Target.find(tree, endpoint)
        .orElseThrow(() -> Status.NOT_FOUND.refusal(Status.NO_SUCH_ENDPOINT));
  }

  private static Data get(Target target, Client client) {
    if (target.object() instanceof FunctionObject) {
      throw Status.BAD_REQUEST.refusal("A function has no value");
    }
    require(target.object().readLevel, target.object(), client);
    return target.content(client);
  }

  private Data fetch(Target target, Data payload, Client client) {
    DataObject object = target.object();
    require(object.readLevel, object, client);
    if (payload == NULL) {
      return object instanceof Subset
          ? target.content(client)
          : Data.items(object.childrenShownTo(client), child -> child.key(target.byId()));
    } else if (!(payload instanceof Data.Items keys)) {
      throw Status.BAD_REQUEST.refusal("Expected an array or null");
    } else {
      requireGroup(object);
      return Data.items(
          keys.elements(),
          key -> {
            DataObject child = child(object, key, client);
            if (child instanceof DataObject.Group) {
              throw Status.BAD_REQUEST.refusal(child.name() + " is a group");
            }
            require(child.readLevel, child, client);
            return target.summary(child, client);
          });
    }
  }

  /**
   * With {@code skipping}, as for a DESIRE, an entry that would be refused is left out and the
   * others are applied.
   */
  private Answer update(Target target, Data payload, Client client, boolean skipping) {
    if (!(payload instanceof Data.Pairs pairs)) {
      throw Status.BAD_REQUEST.refusal("Expected a map");
    }
    requireGroup(target.object());
    client.wantsReports |= target.object().path.startsWith(Names.REPORTING);
    Map<Item, Value> writes = new LinkedHashMap<>();
    for (Map.Entry<Data, Data> entry : pairs.entries().entrySet()) {
      try {
        // ThingSet++ writes any item by its id at the root.
        boolean anywhere = target.object().path.isEmpty() && entry.getKey() instanceof Data.Int;
        DataObject child =
            anywhere
                ? lookUp("", entry.getKey(), client)
                : child(target.object(), entry.getKey(), client);
        if (!(child instanceof Item item) || item.writeLevel == ThingSetLevel.NOBODY) {
          throw Status.FORBIDDEN.refusal(child.name() + " is read-only");
        }
        require(item.writeLevel, item, client);
        writes.put(item, item.check(entry.getValue(), client));
      } catch (ThingSetException e) {
        if (!skipping) {
          throw e;
        }
      }
    }
    return new Answer(Response.of(Status.CHANGED), writes);
  }

  private static Data run(DataObject object, Data payload, Client client) {
    if (!(object instanceof FunctionObject functionObject)) {
      throw Status.FORBIDDEN.refusal("Not a function");
    }
    require(functionObject.runLevel, functionObject, client);
    Data given = payload == ABSENT ? new Data.Items(List.of()) : payload;
    int count = functionObject.children.size();
    if (!(given instanceof Data.Items arguments) || arguments.elements().size() != count) {
      throw Status.BAD_REQUEST.refusal("Expected an array of " + count + " arguments");
    }
    return functionObject.run(arguments.elements(), client);
  }

  private Answer edit(DataObject object, Data key, Client client, Status edit) {
    if (object instanceof Item item && item.type instanceof Type.Array && !item.isRecords()) {
      throw Status.NOT_IMPLEMENTED.refusal("Write the whole array");
    } else if (!(object instanceof Subset subset) || !subset.path.endsWith("_")) {
      throw Status.METHOD_NOT_ALLOWED.refusal("Only a subset whose name ends in _ can be edited");
    } else {
      Item member = member(key, client);
      if (edit == Status.CREATED) {
        subset.members.add(member);
      } else {
        subset.members.remove(member);
      }
      return Answer.of(edit, ABSENT);
    }
  }

  private Item member(Data key, Client client) {
    if (!(lookUp("", key, client) instanceof Item item) || item.isRecords()) {
      throw Status.BAD_REQUEST.refusal("Only items can be members");
    }
    require(item.readLevel, item, client);
    return item;
  }

  private DataObject child(DataObject parent, Data key, Client client) {
    DataObject found = lookUp(parent.path, key, client);
    if (found.path.equals(parent.path) || !Names.parent(found.path).equals(parent.path)) {
      throw (key instanceof Data.Text ? Status.NOT_FOUND : Status.BAD_REQUEST)
          .refusal("Not a child of the endpoint");
    }
    return found;
  }

  private DataObject lookUp(String group, Data key, Client client) {
    if (key instanceof Data.Text name) {
      return tree.find(Names.join(group, name.value())).orElseThrow(Status.NOT_FOUND::refusal);
    } else if (key instanceof Data.Int && client.isBinary()) {
      return tree.withId(key).orElseThrow(Status.NOT_FOUND::refusal);
    }
    throw Status.UNSUPPORTED_FORMAT.refusal("Expected a name");
  }

  private static void requireGroup(DataObject object) {
    if (!(object instanceof DataObject.Group)) {
      throw Status.BAD_REQUEST.refusal(object.name() + " is no group");
    }
  }

  private static void require(ThingSetLevel level, DataObject object, Client client) {
    if (!client.has(level)) {
      throw (level == ThingSetLevel.NOBODY ? Status.FORBIDDEN : Status.UNAUTHORIZED)
          .refusal(object.name() + " is protected");
    }
  }
}
