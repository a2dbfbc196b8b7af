package dev.ferrule.codegen.internal.c;

import dev.ferrule.codegen.internal.backend.Lines;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.List;

/** The public functions of each type: {@code parse} and {@code serialize}. */
final class EntryPoints {
  final Lines prototypes = new Lines();
  final Lines definitions = new Lines();

  private final SourceParts parts;
  private final CNames names;
  private final Inlining inlining = new Inlining();

  EntryPoints(SourceParts parts) {
    this.parts = parts;
    this.names = parts.names;
  }

  void add(StructType root) {
    prototypes.add("");
    parse(root);
    serialize(root);
  }

  private void parse(StructType root) {
    Body locals = new Body(names, root);
    StringBuilder parameters = new StringBuilder();
    StringBuilder arguments = new StringBuilder();
    for (Variable parameter : root.parameters()) {
      Value value = locals.parameter(parameter, parameter.isNullable());
      parameters.append(CText.declare(names.computed(parameter.type()), value.code())).append(", ");
      if (CNames.hasFlag(parameter)) {
        parameters.append("bool ").append(value.present()).append(", ");
      }
      arguments.append(", ").append(Body.argument(value, parameter.type(), parameter.isNullable()));
    }
    begin(
        inlining.fits(root) ? "FLAT " : "",
        names.function(root, "parse"),
        "const uint8_t *data, size_t size, "
            + parameters
            + names.fixed("arena")
            + " *arena, "
            + names.of(root)
            + " *message");
    definitions.add(
        "bool ok = begin_reading(&io, data, size, arena) && "
            + (root.traits().recursive() ? "descend(&io) &&" : ""));
    definitions.add(
        "          "
            + parts.reader(root)
            + "("
            + Scope.pass("&io", "message", root, Scope.NO_ITEM)
            + arguments
            + ");");
    definitions.add("if (ok && arena) arena->used = io.at.used;");
    end(root);
  }

  private void serialize(StructType root) {
    String start = Scope.pass("&io", "message", root, Scope.NO_ITEM);
    begin(
        "",
        names.function(root, "serialize"),
        names.type(root) + "message, uint8_t *out, size_t capacity");
    definitions.add("int64_t bits = 0;");
    definitions.add("begin_writing(&io, out, capacity);");
    definitions.add(
        "bool ok = " + parts.measurer(root) + "(" + start + ", &bits) && expect_end(&io, bits) &&");
    definitions.add(
        "          "
            + WriteFunction.call(parts, root, start, List.of())
            + " && is_as_measured(&io, bits);");
    if (ReadBackFunction.isNeeded(parts, root)) {
      definitions.add("ok = ok && " + parts.readBack(root) + "(&io, message);");
    }
    end(root);
  }

  private void begin(String attribute, String name, String parameters) {
    String signature =
        names.fixed("status")
            + " "
            + name
            + "(\n    "
            + parameters
            + ", "
            + names.fixed("result")
            + " *result)";
    prototypes.add(signature + ";");
    definitions.add("");
    definitions.open(attribute + signature + " {");
    definitions.add(names.fixed("io") + " io = {0};");
  }

  private void end(StructType root) {
    definitions.add(
        "return finish(&io, ok || failed_in(&io, " + CText.string(root.name()) + "), result);");
    definitions.close("}");
  }
}
