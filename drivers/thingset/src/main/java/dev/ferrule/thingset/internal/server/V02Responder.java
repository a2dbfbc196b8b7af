package dev.ferrule.thingset.internal.server;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;

import dev.ferrule.core.Value;
import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import dev.ferrule.thingset.internal.frames.Message.V02Request;
import dev.ferrule.thingset.internal.frames.V02Function;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Answers the functions of v0.2. */
final class V02Responder implements Responder {
  private final Tree tree;
  private final Map<String, DataObject> byName = new LinkedHashMap<>();

  V02Responder(Tree tree) {
    this.tree = tree;
    tree.all(DataObject.class).stream()
        .filter(V02Rules::isInTable)
        .forEach(object -> byName.put(object.name(), object));
  }

  @Override
  public Answer answer(Request any, Client client) {
    V02Request request = (V02Request) any;
    Data payload = request.payload();
    if (payload == (client.isBinary() ? ABSENT : NULL) || payload instanceof Data.Unreadable) {
      throw Status.WRONG_FORMAT.refusal();
    }
    client.wantsReports |= request.function() == V02Function.PUB;
    return switch (request.function()) {
      case AUTH -> success(logIn(payload, client));
      case NAME -> success(each(payload, id -> Data.of(shown(object(id, client), client).name())));
      case LOG -> success(log(request, client));
      case PUB -> success(publish(request, client));
      case EXEC -> success(request.isListing() ? list(request, client) : run(payload, client));
      default -> access(request, client);
    };
  }

  @Override
  public Optional<Report> report(String path, Client client) {
    List<Item> members = ((Subset) tree.find(path).orElseThrow()).membersShownTo(client);
    Data values =
        Data.pairs(members, item -> item.key(client.isBinary()), item -> item.shown(client));
    return members.isEmpty() ? Optional.empty() : Optional.of(new Report(ABSENT, values));
  }

  @Override
  public boolean canReport(String path) {
    return tree.find(path).filter(Subset.class::isInstance).isPresent();
  }

  private Answer access(V02Request request, Client client) {
    V02Function category = request.function();
    if (request.isListing()) {
      return success(list(request, client));
    }
    if (!(request.payload() instanceof Data.Pairs pairs)) {
      return success(
          each(request.payload(), key -> shown(item(key, category, client), client).shown(client)));
    }
    if (category == V02Function.ANY) {
      throw Status.WRONG_CATEGORY.refusal();
    }
    Map<Item, Value> writes = new LinkedHashMap<>();
    for (Map.Entry<Data, Data> entry : pairs.entries().entrySet()) {
      Item item = item(entry.getKey(), category, client);
      require(item.writeLevel, client);
      writes.put(item, item.check(entry.getValue(), client));
    }
    return new Answer(Response.of(Status.SUCCESS), writes);
  }

  private Data list(V02Request request, Client client) {
    List<DataObject> objects =
        request.function() == V02Function.ANY
            ? byName.values().stream()
                .filter(object -> object instanceof Item && client.has(object.readLevel))
                .toList()
            : childrenOf(request.function(), client);
    Data form = request.payload();
    if (form instanceof Data.Pairs) {
      return Data.pairs(
          objects,
          object -> object.key(false),
          object -> object instanceof Item item ? item.shown(client) : NULL);
    }
    // In text, an empty array reads nothing.
    boolean nothing = form instanceof Data.Items && !client.isBinary();
    return nothing ? form : Data.items(objects, object -> object.key(form == NULL));
  }

  private Data run(Data key, Client client) {
    if (!(object(key, client) instanceof FunctionObject functionObject)) {
      throw Status.ACCESS_DENIED.refusal();
    }
    require(functionObject.runLevel, client);
    return functionObject.run(List.of(), client);
  }

  private Data logIn(Data payload, Client client) {
    client.level = ThingSetLevel.EVERYONE;
    if (payload instanceof Data.Text password) {
      if (!tree.passwords.logIn(client, password.value())) {
        throw Status.WRONG_PASSWORD.refusal();
      }
    } else if (payload != ABSENT && payload != NULL) {
      throw Status.WRONG_FORMAT.refusal();
    }
    return ABSENT;
  }

  private Data log(V02Request request, Client client) {
    if (asksForChannels(request)) {
      return Data.items(childrenOf(V02Function.LOG, client), log -> log.key(false));
    } else if (!(request.payload() instanceof Data.Pairs pairs)) {
      return log(request.payload(), client).shown(client);
    } else if (pairs.entries().size() > 1) {
      throw Status.WRONG_FORMAT.refusal();
    } else {
      Map.Entry<Data, Data> wanted = pairs.entries().entrySet().iterator().next();
      Item log = log(wanted.getKey(), client);
      return each(
          wanted.getValue(),
          index ->
              index
                  .asIndex()
                  .flatMap(number -> log.row(number, client, false))
                  .orElseThrow(Status.INVALID_VALUE::refusal));
    }
  }

  private Item log(Data name, Client client) {
    return shown((Item) channel(V02Function.LOG, name), client);
  }

  private Data publish(V02Request request, Client client) {
    if (asksForChannels(request)) {
      return Data.items(childrenOf(V02Function.PUB, client), channel -> channel.key(false));
    } else if (request.payload() instanceof Data.Pairs pairs) {
      // All are checked before any is made.
      pairs.entries().entrySet().stream()
          .map(entry -> change(publication(entry.getKey()), entry.getValue(), client))
          .toList()
          .forEach(Runnable::run);
      return ABSENT;
    }
    return Data.items(
        publication(request.payload()).membersShownTo(client), item -> item.key(client.isBinary()));
  }

  private Runnable change(Subset channel, Data setting, Client client) {
    if (setting instanceof Data.Bool on) {
      return () -> channel.enabled.set(on.value());
    }
    List<Item> members =
        (setting instanceof Data.Items keys ? keys.elements() : List.of(setting))
            .stream().map(key -> shown(item(key, V02Function.ANY, client), client)).toList();
    return () -> {
      channel.members.clear();
      channel.members.addAll(members);
    };
  }

  private Subset publication(Data name) {
    return (Subset) channel(V02Function.PUB, name);
  }

  private DataObject channel(V02Function function, Data name) {
    if (!(name instanceof Data.Text text)) {
      throw Status.WRONG_FORMAT.refusal();
    }
    return tree.find(function + "/" + text.value())
        .filter(object -> !(object instanceof DataObject.Field))
        .orElseThrow(Status.UNKNOWN_OBJECT::refusal);
  }

  private static boolean asksForChannels(V02Request request) {
    return request.isListing() || request.payload().equals(Data.of(""));
  }

  private List<DataObject> childrenOf(V02Function function, Client client) {
    return tree.find(function.toString())
        .map(group -> group.childrenShownTo(client))
        .orElse(List.of());
  }

  private Item item(Data key, V02Function category, Client client) {
    if (object(key, client) instanceof Item item
        && (category == V02Function.ANY || item.path.startsWith(category + "/"))) {
      return item;
    }
    throw Status.WRONG_CATEGORY.refusal();
  }

  private DataObject object(Data key, Client client) {
    Optional<DataObject> found;
    if (key instanceof Data.Text name) {
      found = Optional.ofNullable(byName.get(name.value()));
    } else if (key instanceof Data.Int && client.isBinary()) {
      found = tree.withId(key).filter(V02Rules::isInTable);
    } else {
      throw Status.WRONG_FORMAT.refusal();
    }
    return found.orElseThrow(Status.UNKNOWN_OBJECT::refusal);
  }

  private static <T extends DataObject> T shown(T object, Client client) {
    require(object.readLevel, client);
    return object;
  }

  private static void require(ThingSetLevel level, Client client) {
    if (!client.has(level)) {
      throw Status.ACCESS_DENIED.refusal();
    }
  }

  /** One answer for one key, and an array for an array. */
  private static Data each(Data keys, Function<Data, Data> answer) {
    return keys instanceof Data.Items items
        ? Data.items(items.elements(), answer)
        : answer.apply(keys);
  }

  private static Answer success(Data payload) {
    return Answer.of(Status.SUCCESS, payload);
  }
}
