package dev.ferrule.thingset.internal.server;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.SimulatedValues;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.ThingSetFunction;
import dev.ferrule.thingset.ThingSetItem;
import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A device's objects. They are declared first; once it is sealed, only their values change. */
public final class Tree implements SimulatedValues {
  static final int MAX_ID = 0xFFFF;
  static final int IDS = 0x16;
  static final int PATHS = 0x17;
  static final int METADATA = 0x19;

  private static final int FIRST_FREE_ID = 0x40;
  private static final int MAX_OBJECTS = 30_000;
  private static final int WRONG_TOKEN = -22;
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
  private static final Map<String, Integer> FIXED_IDS =
      Map.of("", 0, "t_s", 0x10, "cMetadataURL", 0x18, "pNodeID", 0x1D, "pNodeName", 0x1E);

  final Passwords passwords = new Passwords();
  @Nullable Path stateFile;

  private final Map<String, DataObject> byPath = new LinkedHashMap<>();
  private final Map<Integer, DataObject> byId = new HashMap<>();
  private boolean hasLogin;
  private boolean sealed;

  public Tree() {
    byPath.put("", new DataObject.Group(""));
  }

  public ThingSetItem item(String path, Type type, Value initial) {
    Type element = type instanceof Type.Array array ? array.element() : type;
    if (type instanceof Type.Array && element instanceof Type.Struct row) {
      Item records = add(new Item(path, type, initial));
      row.members().forEach((name, member) -> field(records, name, member));
      return records;
    }
    Coding.requireScalar(element);
    return add(new Item(path, type, initial));
  }

  public ThingSetFunction function(String path, Consumer<List<Value>> body) {
    FunctionObject.Body withoutResult =
        (arguments, client) -> {
          body.accept(arguments);
          return ABSENT;
        };
    return add(new FunctionObject(this, path, null, withoutResult));
  }

  public ThingSetFunction function(String path, Type result, Function<List<Value>, Object> body) {
    return add(
        new FunctionObject(this, path, result, (arguments, client) -> body.apply(arguments)));
  }

  public void subset(String path, List<String> members) {
    add(new Subset(path, members.stream().map(this::requireItem).toList()));
  }

  public void reporting(String path, Duration every, boolean on) {
    requireOpen();
    if (!(require(path) instanceof Subset subset) || path.startsWith(Names.GATEWAY)) {
      throw new UsageException(Texts.quote(path) + " is no subset of this node. Name one.");
    }
    subset.reportEvery(every, on);
    if (Names.v02Function(path).isEmpty()) {
      subset.settings().forEach(this::add);
    }
  }

  public void id(String path, int id) {
    requireOpen();
    DataObject object = require(path);
    DataObject holder = byId.get(id);
    if (id < 1 || id > MAX_ID) {
      throw new UsageException("An id is from 1 to " + MAX_ID + ", not " + id + ".");
    } else if (holder != null) {
      throw new UsageException(Texts.quote(holder.path) + " has the id " + id + ". Take another.");
    }
    byId.remove(object.id);
    assign(object, id);
  }

  public void password(ThingSetLevel level, String password) {
    requireOpen();
    passwords.set(level, password);
  }

  /**
   * Adds the login function. As in the Zephyr SDK it returns 0 or a negative error, since clients
   * look at that and not at the status.
   */
  public void loginIn(String group) {
    FunctionObject.Body login =
        (arguments, client) -> passwords.logIn(client, arguments.get(0).asText()) ? 0 : WRONG_TOKEN;
    add(new FunctionObject(this, Names.join(group, Names.LOGIN), Type.INT32, login))
        .parameter("uPassword", Type.TEXT);
    hasLogin = true;
  }

  public void stateFile(Path file) {
    stateFile = file;
  }

  /** Ends the declarations, and returns the version to speak: the wanted one, or what fits. */
  Version seal(@Nullable Version wanted) {
    requireOpen();
    boolean inCategories = root().children.stream().allMatch(V02Rules::isFunction);
    Version fitting = inCategories && find(Names.GATEWAY).isEmpty() ? Version.V0_2 : Version.V0_6;
    Version version = requireNonNullElse(wanted, fitting);
    if (version.isV02()) {
      V02Rules.check(byPath.values());
    } else {
      addWhatIsFixed();
    }
    int next = FIRST_FREE_ID;
    for (DataObject object : byPath.values()) {
      for (; object.id == DataObject.NO_ID; next++) {
        if (!byId.containsKey(next)) {
          assign(object, next);
        }
      }
    }
    sealed = true;
    return version;
  }

  @Override
  public Value get(String path) {
    return itemOrRecords(path).value();
  }

  @Override
  public void set(String path, Value value) {
    itemOrRecords(path).set(value);
  }

  private Item itemOrRecords(String path) {
    return require(path) instanceof Item item ? item : requireItem(path);
  }

  DataObject root() {
    return require("");
  }

  Optional<DataObject> find(String path) {
    return Optional.ofNullable(byPath.get(path));
  }

  Optional<DataObject> withId(Data id) {
    return id.asIndex().map(byId::get);
  }

  <T extends DataObject> List<T> all(Class<T> kind) {
    return byPath.values().stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  Item requireItem(String path) {
    if (require(path) instanceof Item item && !item.isRecords()) {
      return item;
    }
    throw new UsageException(Texts.quote(path) + " is no item. Name one.");
  }

  void field(DataObject owner, String name, Type type) {
    attach(new DataObject.Field(Names.join(owner.path, name), type), owner);
  }

  private void addWhatIsFixed() {
    if (!hasLogin && !passwords.isEmpty()) {
      loginIn("Device");
    }
    for (int reserved : List.of(IDS, PATHS, METADATA)) {
      if (byId.containsKey(reserved)) {
        throw new UsageException("v0.6 reserves the id " + reserved + ". Take another.");
      }
    }
    FIXED_IDS.forEach(
        (path, id) ->
            find(path)
                .filter(object -> object.id == DataObject.NO_ID && !byId.containsKey(id))
                .ifPresent(object -> assign(object, id)));
  }

  private DataObject require(String path) {
    return find(path)
        .orElseThrow(
            () ->
                new UsageException(
                    Texts.quote(path)
                        + " is not declared."
                        + Suggestions.didYouMean(path, byPath.keySet())));
  }

  private <T extends DataObject> T add(T object) {
    String parentPath = Names.parent(Names.requirePath(object.path));
    if (parentPath.equals(Names.GATEWAY)) {
      byPath.computeIfAbsent(parentPath, DataObject.Group::new);
    }
    DataObject parent = find(parentPath).orElseGet(() -> add(new DataObject.Group(parentPath)));
    if (!(parent instanceof DataObject.Group)) {
      throw new UsageException(Texts.quote(parentPath) + " is no group. Choose another path.");
    }
    attach(object, parent);
    return object;
  }

  private void attach(DataObject object, DataObject parent) {
    requireOpen();
    // A node's id or a log's name may start with a digit, as in 24hours.
    boolean anyStart = parent.path.equals(Names.GATEWAY) || parent.path.equals("log");
    if (!NAME.matcher((anyStart ? "_" : "") + object.name()).matches()
        || !Names.parent(object.path).equals(parent.path)) {
      throw new UsageException(
          Texts.quote(object.path)
              + " cannot be served. Start a name with a letter, and use only letters, digits and"
              + " underscores.");
    } else if (byPath.size() > MAX_OBJECTS) {
      throw new UsageException("A device has " + MAX_OBJECTS + " objects at most.");
    } else if (byPath.putIfAbsent(object.path, object) != null) {
      throw new UsageException(Texts.quote(object.path) + " is declared twice. Keep one.");
    }
    parent.children.add(object);
  }

  private void assign(DataObject object, int id) {
    object.id = id;
    byId.put(id, object);
  }

  private void requireOpen() {
    if (sealed) {
      throw new UsageException("This device has been started. Declare another for a new server.");
    }
  }
}
