package dev.ferrule.thingset.internal;

import dev.ferrule.core.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Types as the {@code _Metadata} overlay spells them: {@code u8}, {@code f32[]}. */
public final class TypeNames {
  private static final Map<String, Type> SCALARS = scalars();

  private TypeNames() {}

  /** The types that one value may have. A float64 travels as a decimal fraction. */
  public static List<Type> scalarTypes() {
    return List.copyOf(SCALARS.values());
  }

  public static Optional<Type> parse(String name) {
    return name.endsWith("[]")
        ? Optional.ofNullable(SCALARS.get(name.substring(0, name.length() - 2)))
            .map(element -> new Type.Array(element, Type.Array.VARIABLE))
        : Optional.ofNullable(SCALARS.get(name));
  }

  public static String of(Type type) {
    if (type instanceof Type.Array array) {
      return array.element() instanceof Type.Struct ? "record" : of(array.element()) + "[]";
    }
    return List.copyOf(SCALARS.keySet()).get(scalarTypes().indexOf(type));
  }

  private static Map<String, Type> scalars() {
    Map<String, Type> types = new LinkedHashMap<>();
    types.put("bool", Type.BOOL);
    for (int bits = Byte.SIZE; bits <= Long.SIZE; bits *= 2) {
      types.put("u" + bits, new Type.Int(bits, false));
      types.put("i" + bits, new Type.Int(bits, true));
    }
    types.put("f32", Type.FLOAT32);
    types.put("decimal", Type.FLOAT64);
    types.put("string", Type.TEXT);
    types.put("buffer", Type.BYTES);
    return types;
  }
}
