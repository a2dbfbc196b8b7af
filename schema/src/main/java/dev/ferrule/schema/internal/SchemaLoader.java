package dev.ferrule.schema.internal;

import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.schema.internal.expr.FieldParser;
import dev.ferrule.schema.internal.expr.Formula;
import dev.ferrule.schema.internal.expr.Input;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads a schema file to its end, so that all its mistakes are reported together. */
final class SchemaLoader {
  private static final int MAX_FEATURE_LEVEL = 2;
  private static final int MAX_TERMS = 500_000;
  private static final int MAX_ADDRESSES = 4_000_000;

  private final Problems problems = new Problems();
  private final Map<String, String> descriptions = new HashMap<>();
  private final Map<String, Map<String, Declaration>> declared = new LinkedHashMap<>();
  private final Map<Declaration, Field> fields = new HashMap<>();
  private final SchemaLimit fieldCount = new SchemaLimit(Schema.MAX_FIELDS, "fields");
  private final SchemaLimit terms =
      new SchemaLimit(MAX_TERMS, "terms, with references written out");
  private final SchemaLimit addresses =
      new SchemaLimit(MAX_ADDRESSES, "addresses in its expressions");

  private final @Nullable WideRegisters givenWide;

  private SchemaLoader(@Nullable WideRegisters givenWide) {
    this.givenWide = givenWide;
  }

  /** Wide registers that are given take the place of those that the file states. */
  static Schema load(SourceFile file, @Nullable WideRegisters givenWide) {
    return new SchemaLoader(givenWide).read(file);
  }

  private Schema read(SourceFile file) {
    YamlMapping top =
        YamlNode.parse(file, problems)
            .mapping(
                "description",
                "schemaFeatureLevel",
                "maxRegistersPerModbusRequest",
                "writeFunction",
                "pauseAfterConnect",
                "pauseBetweenRequests",
                "transactionId",
                "writeReply",
                "crc",
                "broadcast",
                "registerBits",
                "wideRegisters",
                "blocks",
                "tests");
    String description = top.required("description").text();
    top.required("schemaFeatureLevel").integer(1, MAX_FEATURE_LEVEL);
    DeviceSettings settings = settings(top);
    top.required("blocks").list().forEach(this::declareBlock);
    compileFields(settings);
    ScenarioLoader tests =
        new ScenarioLoader(declared, fields, settings.deviations().wideRegisters(), problems);
    List<Scenario> scenarios =
        top.optional("tests").map(YamlNode::list).orElse(List.of()).stream()
            .map(tests::load)
            .toList();
    problems.throwIfErrors();
    return new Schema(file, description, settings, blocks(), scenarios, problems.warnings());
  }

  private DeviceSettings settings(YamlMapping top) {
    int most = DeviceSettings.MAX_REGISTERS;
    int limit =
        top.optional("maxRegistersPerModbusRequest")
            .map(node -> node.integer(1, most))
            .orElse(most);
    return new DeviceSettings(
        problems.hasErrors() ? most : limit, // A stand-in limit would make every field too long.
        top.optional("writeFunction")
            .map(node -> OptionalInt.of(node.oneOf(Declaration.WRITE_FUNCTIONS)))
            .orElse(OptionalInt.empty()),
        top.optional("pauseAfterConnect").map(YamlNode::duration),
        top.optional("pauseBetweenRequests").map(YamlNode::duration),
        Deviations.in(top, givenWide));
  }

  private void declareBlock(YamlNode node) {
    YamlMapping block = node.mapping("id", "description", "fields");
    String id = checkedId(block.required("id"));
    String description = block.optional("description").map(YamlNode::text).orElse("");
    if (descriptions.putIfAbsent(id, description) != null) {
      problems.warning(
          block.required("id").location(),
          "There already is a block " + Texts.quote(id) + ". These fields are added to it.");
    }
    Map<String, Declaration> members = declared.computeIfAbsent(id, key -> new LinkedHashMap<>());
    for (YamlNode item : block.required("fields").list()) {
      fieldCount.take(1, item);
      Declaration field = new Declaration(id, item);
      Declaration first = members.putIfAbsent(checkedId(field.id), field);
      if (first != null) {
        field.id.error(
            "This block already has a field %s, on line %s. Rename one."
                .formatted(Texts.quote(field.id.text()), first.id.location().line()));
      }
    }
  }

  private static String checkedId(YamlNode id) {
    String text = id.text();
    if (id.isScalar() && !FieldParser.NAME.matcher(text).matches()) {
      id.error(
          Texts.quote(text)
              + " is no valid id. Start with a letter, then use A to Z, digits, _ and inner spaces.");
    }
    return text;
  }

  private void compileFields(DeviceSettings settings) {
    Map<Declaration, Formula> formulas = new LinkedHashMap<>();
    for (Map<String, Declaration> block : declared.values()) {
      Map<String, Formula> linked =
          Linker.link(block, settings.deviations().wideRegisters(), problems, this::measure);
      block.forEach(
          (id, field) -> {
            Formula formula = linked.get(id);
            if (formula != null) {
              formulas.put(field, formula);
            }
          });
    }
    FetchGroups groups = new FetchGroups(formulas, settings.maxRegisters(), problems);
    WriteRoutes routes = new WriteRoutes(formulas);
    formulas.forEach(
        (declaration, formula) -> {
          Field field =
              declaration.toField(
                  formula, groups.widen(formula.inputs()), routes.of(declaration), settings);
          fields.put(declaration, field);
          warnIfUnfit(declaration.expression, field, settings.maxRegisters());
        });
  }

  private void measure(Declaration field, Formula formula) {
    terms.take(formula.terms(), field.expression);
    addresses.take(
        formula.ranges().stream().mapToLong(AddressRange::count).sum(), field.expression);
  }

  private void warnIfUnfit(YamlNode expression, Field field, int limit) {
    for (AddressRange range : field.formula().ranges()) {
      if (range.count() > limit) {
        problems.warning(
            expression.location(),
            "%s is longer than the %s registers of a request, so it cannot be read. Divide it."
                .formatted(range, limit));
        return;
      }
    }
    List<AddressRange> changing =
        field.inputs().stream().filter(input -> !input.immutable()).map(Input::range).toList();
    if (!field.formula().ranges().isEmpty() && !fitOneRequest(changing, limit)) {
      problems.warning(
          expression.location(),
          "No one request can read all that this depends on, so its parts may be of different"
              + " moments. Mark those that never change 'immutable: true'.");
    }
  }

  private static boolean fitOneRequest(List<AddressRange> ranges, int limit) {
    return ranges.stream().map(AddressRange::table).distinct().count() <= 1
        && ranges.stream()
            .reduce(AddressRange::through)
            .filter(all -> all.count() > limit * (all.table().holdsBits() ? Short.SIZE : 1))
            .isEmpty();
  }

  private List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    declared.forEach(
        (id, members) ->
            blocks.add(
                new Block(
                    id,
                    descriptions.getOrDefault(id, ""),
                    members.values().stream()
                        .map(field -> Objects.requireNonNull(fields.get(field)))
                        .toList())));
    return List.copyOf(blocks);
  }
}
