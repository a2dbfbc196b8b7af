package dev.ferrule.gateway.internal.web;

import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.internal.interpret.PartialMessage;
import dev.ferrule.wire.codec.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A decoded message, whole or partial, as nested fields with their places in the bytes. */
final class FieldTree {
  private FieldTree() {}

  static Map<String, Object> of(String name, Object message) {
    PartialMessage parts = parts(message);
    return node(name, message, parts.bitOffset(), parts.bitLength());
  }

  /** A message whose last field is replaced. */
  static PartialMessage endingWith(DynamicMessage message, String name, PartialMessage last) {
    List<DynamicMessage.Field> fields = new ArrayList<>(message.fields());
    fields.set(
        fields.size() - 1,
        new DynamicMessage.Field(name, last, last.bitOffset(), last.bitLength()));
    return new PartialMessage(message.typeName(), message.bitOffset(), message.bitLength(), fields);
  }

  private static Map<String, Object> node(String name, Object value, int bit, int bits) {
    List<Map<String, Object>> children = new ArrayList<>();
    String shown;
    if (isMessage(value)) {
      PartialMessage message = parts(value);
      shown = message.typeName();
      for (DynamicMessage.Field field : message.fields()) {
        Object inner = field.value();
        if (inner != null && field.bitOffset() >= 0) {
          children.add(node(field.name(), inner, field.bitOffset(), field.bitLength()));
        }
      }
    } else if (value instanceof List<?> list && !list.isEmpty() && isMessage(list.get(0))) {
      shown = "list of " + list.size();
      list.forEach(element -> children.add(of("[" + children.size() + "]", element)));
    } else {
      shown = Values.show(value);
    }
    return Map.of("name", name, "value", shown, "bit", bit, "bits", bits, "fields", children);
  }

  private static boolean isMessage(Object value) {
    return value instanceof DynamicMessage || value instanceof PartialMessage;
  }

  private static PartialMessage parts(Object message) {
    return message instanceof DynamicMessage whole
        ? new PartialMessage(whole.typeName(), whole.bitOffset(), whole.bitLength(), whole.fields())
        : (PartialMessage) message;
  }
}
