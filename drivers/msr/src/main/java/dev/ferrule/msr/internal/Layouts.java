package dev.ferrule.msr.internal;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.msr.internal.frames.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Layouts from Ferrule's types, and to and from the attributes that describe a variable. */
public final class Layouts {
  /** The largest variable. */
  public static final int MAX_BYTES = 4 << 20;

  private static final int MAX_NESTING = 8;
  private static final String COMPOUND = "COMPOUND";

  private Layouts() {}

  /**
   * Lays a type out as a C compiler would.
   *
   * @throws UsageException if the protocol has no such type
   */
  public static Layout of(Type type) {
    return of(type, 0);
  }

  private static Layout of(Type type, int depth) {
    if (depth > MAX_NESTING) {
      throw new UsageException("A type may nest " + MAX_NESTING + " deep at most. Flatten it.");
    } else if (type instanceof Type.Array array && array.length() > 0) {
      Layout item = of(array.element(), depth + 1);
      if (item instanceof Layout.Repeat row && row.item() instanceof Layout.Repeat) {
        throw new UsageException("MSR has two dimensions at most. Fold the others into rows.");
      }
      requireFits((long) item.size() * array.length());
      return new Layout.Repeat(item, array.length());
    } else if (type instanceof Type.Struct struct && !struct.members().isEmpty()) {
      return compound(struct, depth);
    }
    return Arrays.stream(NumberType.values())
        .filter(number -> number.type().equals(type))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    "MSR has no type "
                        + type
                        + ". Use integers of 8, 16, 32 or 64 bits, float32 or float64, or"
                        + " vectors, matrices and structs of them."));
  }

  private static Layout compound(Type.Struct struct, int depth) {
    List<Layout.Field> fields = new ArrayList<>();
    int size = 0;
    int numbers = 0;
    for (Map.Entry<String, Type> member : struct.members().entrySet()) {
      Layout layout = of(member.getValue(), depth + 1);
      int offset = roundUp(size, alignment(layout));
      fields.add(new Layout.Field(member.getKey(), layout, offset, numbers));
      size = offset + layout.size();
      numbers += layout.numbers();
      requireFits(size);
    }
    return new Layout.Compound(fields, roundUp(size, alignment(fields)), numbers);
  }

  private static int alignment(Layout layout) {
    return layout.element() instanceof Layout.Compound compound
        ? alignment(compound.fields())
        : layout.element().size();
  }

  private static int alignment(List<Layout.Field> fields) {
    return fields.stream().mapToInt(field -> alignment(field.layout())).max().orElse(1);
  }

  private static int roundUp(int size, int step) {
    return (size + step - 1) / step * step;
  }

  private static void requireFits(long size) {
    if (size > MAX_BYTES) {
      throw new UsageException("A variable may have " + (MAX_BYTES >> 20) + " MiB. Split it.");
    }
  }

  /** Adds the attributes, and for a compound the fields, that describe {@code layout}. */
  public static Tag describe(Layout layout, Tag tag) {
    Layout element = layout.element();
    String typ = element instanceof NumberType number ? number.name() : COMPOUND;
    tag.with("datasize", element.size()).with("typ", typ);
    if (layout instanceof Layout.Repeat outer) {
      boolean matrix = outer.item() instanceof Layout.Repeat;
      int rows = matrix ? outer.length() : 1;
      tag.with("typ", typ + (matrix ? "_MATRIX" : "_LIST"))
          .with("anz", layout.elements())
          .with("cnum", layout.elements() / rows)
          .with("rnum", rows)
          .with("orientation", matrix ? "MATRIX_ROW_MAJOR" : "VECTOR");
    }
    if (element instanceof Layout.Compound compound) {
      for (Layout.Field field : compound.fields()) {
        Tag child = new Tag("field").with("name", field.name()).with("offset", field.offset());
        tag.add(describe(field.layout(), child));
      }
    }
    return tag;
  }

  /** Nothing if the description is of an unknown kind or contradicts itself. */
  public static Optional<Layout> describedBy(Tag tag) {
    String[] typ = tag.text("typ").split("_", 2);
    String shape = typ.length == 1 ? "" : typ[1];
    long rows = shape.equals("MATRIX") ? tag.number("rnum") : 1;
    long columns =
        switch (shape) {
          case "" -> 1;
          case "LIST", "VECTOR" -> tag.number("anz");
          case "MATRIX" -> tag.text("orientation").contains("COL") ? 0 : tag.number("cnum");
          default -> 0;
        };
    long count = rows * columns;
    if (rows < 1
        || columns < 1
        || count > MAX_BYTES
        || (tag.has("anz") && tag.number("anz") != count)) {
      return Optional.empty();
    }
    return element(typ[0], tag, count)
        .filter(element -> count * element.size() <= MAX_BYTES)
        .map(element -> shape.isEmpty() ? element : new Layout.Repeat(element, (int) columns))
        .map(row -> shape.equals("MATRIX") ? new Layout.Repeat(row, (int) rows) : row);
  }

  private static Optional<Layout> element(String typ, Tag tag, long count) {
    int size = tag.number("datasize");
    if (typ.equals(COMPOUND)) {
      return size < 1
          ? Optional.empty()
          : fields(tag, size).or(() -> Optional.of(new Layout.Opaque(size)));
    }
    // The size is one element's, though the protocol's description says the whole variable's.
    return Arrays.stream(NumberType.values())
        .filter(number -> number.name().equals(typ))
        .filter(number -> size < 0 || size == number.size() || size == number.size() * count)
        .findFirst()
        .map(Layout.class::cast);
  }

  private static Optional<Layout> fields(Tag tag, int size) {
    Map<String, Layout.Field> fields = new LinkedHashMap<>();
    long used = 0;
    int numbers = 0;
    for (Tag child : tag.children()) {
      Layout layout = describedBy(child).orElse(null);
      String name = child.text("name");
      int offset = child.number("offset");
      if (layout == null || offset < used || fields.containsKey(name)) {
        return Optional.empty();
      }
      fields.put(name, new Layout.Field(name, layout, offset, numbers));
      used = (long) offset + layout.size();
      numbers += layout.numbers();
    }
    return fields.isEmpty() || used > size
        ? Optional.empty()
        : Optional.of(new Layout.Compound(List.copyOf(fields.values()), size, numbers));
  }
}
