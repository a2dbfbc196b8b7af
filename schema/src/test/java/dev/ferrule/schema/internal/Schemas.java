package dev.ferrule.schema.internal;

import dev.ferrule.text.SourceFile;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Small schemas for tests. */
public final class Schemas {
  private Schemas() {}

  /** One block, {@code b}. Each field is {@code id = expression}, then any {@code | key: value}. */
  public static Schema of(String... fields) {
    return parse(
        "description: d\nschemaFeatureLevel: 2\nblocks:\n- id: b\n  fields:\n"
            + Arrays.stream(fields).map(Schemas::yaml).collect(Collectors.joining()));
  }

  public static Schema parse(String yaml) {
    return Schema.parse(SourceFile.of("f", yaml));
  }

  /** Fields of block {@code b}, or ad-hoc ones. */
  public static List<Field> fields(Schema schema, String... names) {
    return Arrays.stream(names)
        .map(name -> schema.field("b/" + name).or(() -> schema.adHoc(name)).orElseThrow())
        .toList();
  }

  public static List<Field> adHoc(String... names) {
    return fields(Schema.EMPTY, names);
  }

  private static String yaml(String field) {
    return "  - id: "
        + field.replaceFirst(" = ", "\n    expression: |-\n      ").replace(" | ", "\n    ")
        + "\n";
  }
}
