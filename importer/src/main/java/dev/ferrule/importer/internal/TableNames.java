package dev.ferrule.importer.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.text.internal.Texts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names and function codes by which vendors say where a value lies. */
public final class TableNames {
  private static final Map<Table, Pattern> IN_CELL =
      Map.of(
          Table.COILS, Words.pattern("c|co|coils?|coilstatus|spulen?|0x+"),
          Table.DISCRETE_INPUTS,
              Words.pattern("di|discrete(inputs?)?|inputstatus|diskretee?r?eing(ang|änge)|1x+"),
          Table.INPUT_REGISTERS, Words.pattern("ir|(input|eingangs?|eingabe)(reg|registers?)?|3x+"),
          Table.HOLDING_REGISTERS, Words.pattern("hr|(holding|hold|halte)(reg|registers?)?|4x+"));
  private static final Map<Table, Pattern> IN_PROSE =
      Map.of(
          Table.COILS, Words.pattern("(?<!\\p{L})(coils|spulen)(?!\\p{L})|^coil$"),
          Table.DISCRETE_INPUTS,
              Words.pattern("discrete[ _-]?inputs?|diskrete eingänge|^input status$"),
          Table.INPUT_REGISTERS, Words.pattern("(input|eingangs|eingabe)[ _-]?reg|^input$"),
          Table.HOLDING_REGISTERS, Words.pattern("(holding|halte)[ _-]?reg|^holding$"));
  private static final Pattern FUNCTIONS =
      Words.pattern(
          "\\b(?:fc|function(?: codes?)?|funktion(?:scodes?)?)[ :=]*(\\d[\\dxh/, ]{0,30})");
  private static final Pattern CODE =
      Words.pattern("0x(\\p{XDigit}{1,2})|(\\p{XDigit}{2})h|(\\d{1,2})");
  private static final Set<Integer> WRITING = Set.of(5, 6, 15, 16, 22, 23);

  private TableNames() {}

  /** A cell that is nothing but a table's name. */
  public static Optional<Table> inCell(String text) {
    String name = Words.fold(text);
    return Arrays.stream(Table.ofTheWire())
        .filter(table -> IN_CELL.getOrDefault(table, CODE).matcher(name).matches())
        .findFirst();
  }

  /** Like {@link #inCell}, but throws a {@link UsageException} for other text. */
  public static Table require(String text) {
    return inCell(text)
        .orElseThrow(
            () ->
                new UsageException(
                    Texts.quote(text) + " is no register type, such as holding, input or coil."));
  }

  /** The one table that a title or section speaks of. */
  public static Optional<Table> inProse(String text) {
    List<Table> named =
        IN_PROSE.entrySet().stream()
            .filter(name -> name.getValue().matcher(text).find())
            .map(Map.Entry::getKey)
            .toList();
    if (!named.isEmpty()) {
      return named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
    }
    List<Table> served =
        FUNCTIONS
            .matcher(text)
            .results()
            .flatMap(found -> ofFunctions(found.group(1)).stream())
            .distinct()
            .toList();
    return served.size() == 1 ? Optional.of(served.get(0)) : Optional.empty();
  }

  /** The one table that a file's name speaks of. */
  public static Optional<Table> inFileName(String name) {
    String words = name.replaceFirst("\\.\\w+$", "").replaceAll("[_.-]+", " ");
    return inProse(words.replaceAll("(?i)\\bholding\\b(?! ?reg)", "holding registers"));
  }

  /** Where rows lie that do not say so themselves. The choice is reported. */
  public static Table byDefault(ImportFile source, ImportOptions options, Report report) {
    Optional<Table> named = inFileName(source.fileName());
    Table table = options.table() == null ? named.orElse(Table.HOLDING_REGISTERS) : options.table();
    String reason =
        named.isPresent() ? "the file's name says so" : "that is assumed; --table names another";
    report.decided(
        "Rows that name no table are " + ImportOptions.spell(table).replace('-', ' '),
        options.table() == null ? reason : "--table says so");
    return table;
  }

  /** The table that function codes such as {@code 03/06/16} serve. */
  public static Optional<Table> ofFunctions(String text) {
    return codes(text)
        .flatMap(
            code ->
                switch (code) {
                  case 1, 5, 15 -> Stream.of(Table.COILS);
                  case 2 -> Stream.of(Table.DISCRETE_INPUTS);
                  case 3, 6, 16, 22, 23 -> Stream.of(Table.HOLDING_REGISTERS);
                  case 4 -> Stream.of(Table.INPUT_REGISTERS);
                  default -> Stream.<Table>empty();
                })
        .min(Comparator.naturalOrder());
  }

  public static boolean writes(String functions) {
    return codes(functions).anyMatch(WRITING::contains);
  }

  /**
   * A cell's function codes; none if it also holds words, since Function may head a description.
   */
  private static Stream<Integer> codes(String text) {
    String bare = text.replaceAll("(?i)fc|read|write|lesen|schreiben|and|und|oder|or", " ");
    if (!CODE.matcher(bare).replaceAll("").matches("\\P{L}*")) {
      return Stream.empty();
    }
    return CODE.matcher(bare)
        .results()
        .map(
            code ->
                code.group(3) != null
                    ? Integer.parseInt(code.group(3))
                    : Integer.parseInt(code.group(1) != null ? code.group(1) : code.group(2), 16));
  }
}
