package dev.ferrule.cli.internal;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

/** JSON Lines: an object for each row. */
final class JsonRows extends Rows {
  JsonRows(List<String> columns, PrintWriter out) {
    super(columns, out);
  }

  @Override
  void add(Map<String, Value> row) {
    out.println(Json.toJson(new Value.Struct(row)));
  }
}
