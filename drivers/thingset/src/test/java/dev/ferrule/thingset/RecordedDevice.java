package dev.ferrule.thingset;

import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.TypeNames;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Our device, declared like the one that a recording was made with. */
final class RecordedDevice {
  final ThingSetServer.Builder builder = ThingSetServer.builder();

  private final Map<String, ThingSetFunction> functions = new HashMap<>();

  RecordedDevice(Recording recording) {
    Map<String, Value> device = recording.device();
    builder.password(ThingSetLevel.USER, "mypass").password(ThingSetLevel.MAKER, "makerpass");
    List<Map<String, Value>> objects =
        device.get("objects").asList().stream().map(Value::asStruct).toList();
    objects.forEach(this::declare);
    Map<Value, String> paths = new HashMap<>();
    for (Map<String, Value> object : objects) {
      paths.put(object.get("id"), pathOf(object));
      builder.id(pathOf(object), (int) object.get("id").asLong());
    }
    for (Value entry : device.getOrDefault("channels", new Value.Array(List.of())).asList()) {
      Map<String, Value> channel = entry.asStruct();
      builder.subset(
          "pub/" + channel.get("name"),
          channel.get("ids").asList().stream().map(paths::get).toList());
    }
  }

  private static String pathOf(Map<String, Value> object) {
    return object.containsKey("path")
        ? object.get("path").asText()
        : object.get("category") + "/" + object.get("name");
  }

  private void declare(Map<String, Value> object) {
    String path = pathOf(object);
    String type = object.get("type").asText();
    if (object.containsKey("parameter")) {
      Optional.ofNullable(functions.get(Names.parent(path)))
          .ifPresent(function -> function.parameter(Names.leaf(path), typeOf(type)));
      return;
    }
    switch (type) {
      case "group" -> {}
      case "function" -> function(path, object);
      case "records" -> records(path, object);
      case "subset" ->
          builder.subset(path, object.get("members").asList().stream().map(Value::asText).toList());
      default -> item(path, type, object);
    }
  }

  private void item(String path, String type, Map<String, Value> object) {
    ThingSetItem item = builder.item(path, typeOf(type), object.get("value"));
    item.access(level(object, "read"), level(object, "write"));
    if (object.containsKey("decimals")) {
      item.decimals((int) object.get("decimals").asLong());
    }
    if (object.containsKey("size")) {
      item.capacity((int) object.get("size").asLong() - (type.equals("string") ? 1 : 0));
    }
  }

  private void function(String path, Map<String, Value> object) {
    String does = object.getOrDefault("does", Value.of("")).asText();
    if (does.equals("auth")) {
      builder.loginIn(Names.parent(path));
      return;
    }
    ThingSetFunction function =
        does.equals("add")
            ? builder.function(
                path, Type.INT32, terms -> terms.get(0).asLong() + terms.get(1).asLong())
            : builder.function(path, arguments -> {});
    functions.put(path, function.access(level(object, "read"), level(object, "execute")));
  }

  private void records(String path, Map<String, Value> object) {
    List<Map<String, Value>> fields =
        object.get("fields").asList().stream().map(Value::asStruct).toList();
    Map<String, Type> types = new LinkedHashMap<>();
    fields.forEach(
        field -> types.put(field.get("name").asText(), typeOf(field.get("type").asText())));
    builder.item(
        path, new Type.Array(new Type.Struct(types), Type.Array.VARIABLE), object.get("value"));
    fields.forEach(
        field -> builder.id(path + "/" + field.get("name"), (int) field.get("id").asLong()));
  }

  private static Type typeOf(String name) {
    return TypeNames.parse(name.replace("decfrac", "decimal").replace("bytes", "buffer"))
        .orElseThrow();
  }

  private static ThingSetLevel level(Map<String, Value> object, String key) {
    return switch (object.getOrDefault(key, Value.of("all")).asText()) {
      case "all" -> ThingSetLevel.EVERYONE;
      case "user", "expert" -> ThingSetLevel.USER;
      case "maker" -> ThingSetLevel.MAKER;
      default -> ThingSetLevel.NOBODY;
    };
  }
}
