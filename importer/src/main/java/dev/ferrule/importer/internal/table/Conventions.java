package dev.ferrule.importer.internal.table;

import static java.util.stream.Collectors.joining;

import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.ImportFile;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.ImportOptions.Direction;
import dev.ferrule.importer.internal.ImportOptions.Numbering;
import dev.ferrule.importer.internal.ImportOptions.WordOrder;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.importer.internal.table.Remark.Finding;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The choices that hold for a whole file. Each is made when a row first needs it, and reported. One
 * that is left open is asked for, and a stand-in is given so that all questions come together.
 */
final class Conventions {
  private static final String HIGH =
      "(high(er)?|hi|upper|most[ -]significant|high[ -]order|höherwertige[sn]?|höchstwertige[sn]?)";
  private static final String LOW =
      "(low(er)?|lo|least[ -]significant|low[ -]order|nieder?wertige[sn]?|niedrigstwertige[sn]?)";
  private static final String FIRST =
      "\\)?[ -](is |comes |sent |transmitted |wird |kommt |steht ){0,2}(first|zuerst|before|vor\\b|(at|in) the (lower|first))";
  private static final String FACTOR =
      "(the |dem |den )?(gain|fa[ck]tor|scale|scaling|skalierung|divisor|teiler|multipli|resolution|auflösung)\\w*";
  private static final String RAW = "\\b(register|raw|roh)[\\w ]{0,12}";

  private static final Map<Numbering, Pattern> NUMBERINGS =
      Map.of(
          Numbering.WIRE,
              Words.pattern(
                  countsFrom("0", "zero|null")
                      + "|\\b(wire|pdu|protocol)[ -]address(es)?|protokolladressen?|\\bon the wire|\\bas (sent|transmitted)"),
          Numbering.FROM_1,
              Words.pattern(countsFrom("1", "one|eins") + "|subtract (1|one)\\b|\\b1 abziehen"),
          Numbering.MODICON,
              Words.pattern(
                  "\\bmodicon\\b|\\b[34]0{3,4}1 ?(=|is|ist|entspricht)[\\p{L} ]{0,30}\\b(0x)?0+\\b"));
  private static final Map<Direction, Pattern> DIRECTIONS =
      Map.of(
          Direction.MULTIPLY,
              Words.pattern(
                  RAW
                      + "([*×·]| x | mal | times ) ?"
                      + FACTOR
                      + "|"
                      + FACTOR
                      + " ?[*×·] ?"
                      + RAW
                      + "|multipl(y|ied)\\b[\\w ]{0,30}by "
                      + FACTOR
                      + "|mit "
                      + FACTOR
                      + " (zu )?multipliz\\w+|"
                      + FACTOR
                      + " multipli(es|ziert)"),
          Direction.DIVIDE,
              Words.pattern(
                  RAW
                      + "[/÷] ?"
                      + FACTOR
                      + "|divided?\\b[\\w ]{0,30}by "
                      + FACTOR
                      + "|durch "
                      + FACTOR
                      + "|"
                      + FACTOR
                      + " (divides|teilt)"));

  /** A formula that gives the register from the value says the opposite of what it seems to. */
  private static final Pattern BACKWARDS =
      Words.pattern(RAW + "=|\\b(before|when) writing|\\b(is|are) (stored|sent|transmitted)");

  private static final Map<WordOrder, Pattern> WORD_ORDERS =
      Map.of(
          WordOrder.HIGH_FIRST,
              Words.pattern(comesFirst(HIGH, "ms[wr]") + "|\\babcd\\b|word order\\W+big"),
          WordOrder.LOW_FIRST,
              Words.pattern(
                  comesFirst(LOW, "ls[wr]")
                      + "|\\bcdab\\b|word order\\W+little|little[ -]endian word|(?<!no |not )\\bwords?[ -](are )?swap(ped)?"));
  private static final Pattern BIG_ENDIAN =
      Words.pattern("(?<!byte order:? )big[ -]?endian(?! byte)");
  private static final Pattern SWAPPED_BYTES =
      Words.pattern("\\b(badc|dcba)\\b|bytes?[ -]swap|" + LOW + "[ -]byte" + FIRST);
  private static final Pattern FLOATS =
      Words.pattern("\\bfloat|ieee[ -]?754|gleitkomma|fließkomma");

  private final ImportFile source;
  private final RowClassifier classifier;
  private final AddressGaps spacing;
  private final ImportOptions options;
  private final Report report;
  private final Map<String, Direction> directions = new HashMap<>();
  private final Map<String, Boolean> exponentColumns = new HashMap<>();
  private final boolean speaksOfFloats;
  private final boolean hasSmaFormats;
  private final boolean hasFiveDigitHoldingRegisters;
  private final boolean hasFractionFactors;
  private final Set<Direction> starExamples = EnumSet.noneOf(Direction.class);
  private @Nullable Numbering numbering;
  private @Nullable WordOrder wordOrder;
  private @Nullable Table defaultTable;

  Conventions(ImportFile source, RowClassifier classifier, ImportOptions options, Report report) {
    List<RegisterRow> entries = classifier.entries();
    this.source = source;
    this.spacing = new AddressGaps(entries, report);
    this.hasSmaFormats =
        entries.stream().anyMatch(entry -> entry.text(Column.FORMAT).matches("(?i)fix\\d"));
    this.hasFiveDigitHoldingRegisters =
        entries.stream().anyMatch(entry -> entry.place().numeral().number() / 10_000 == 4);
    this.hasFractionFactors =
        entries.stream().anyMatch(entry -> entry.text(Column.SCALE).matches("1? ?[/÷:] ?10+"));
    for (RegisterRow entry : entries) {
      Factor.starred(entry)
          .flatMap(factor -> Example.in(entry).flatMap(example -> example.direction(factor)))
          .ifPresent(starExamples::add);
    }
    this.classifier = classifier;
    this.options = options;
    this.report = report;
    this.speaksOfFloats =
        classifier.remarks().stream().anyMatch(remark -> FLOATS.matcher(remark.text()).find());
    for (Remark remark : classifier.remarks()) {
      if (SWAPPED_BYTES.matcher(remark.text()).find()) {
        report.doubt(
            remark.location(),
            "Swapped bytes are not applied. Add a column 'Byte order' with BADC or DCBA.");
      } else if (Codes.in(remark.text()).list().stream().anyMatch(Codes.Code::meansAbsent)) {
        report.doubt(
            remark.location(),
            "This marker is not applied. Copy it into the notes of the rows that it is for.");
      }
    }
  }

  private static String countsFrom(String digit, String word) {
    return "\\b(%1$s|%2$s)[ -]?(based|basiert|indexed)|\\b(add?ress|register|number|count|zähl|nummer)[\\p{L} :(-]{0,30}\\b(from|at|with|ab|bei|mit|base|basis):? (%1$s|%2$s)\\b(?![.,]\\d| (to|bis) )"
        .formatted(digit, word);
  }

  private static String comesFirst(String end, String abbreviation) {
    return "\\b(%1$s[ -]?(word|wort|register)( \\(\\w{3})?|%2$s)%3$s|(first|zuerst) (the |das )?%1$s[ -]?wor[dt]|word order\\W+%1$s"
        .formatted(end, abbreviation, FIRST);
  }

  Numbering numbering() {
    if (numbering == null) {
      AddressNumber first = classifier.entries().get(0).place().numeral();
      numbering =
          choose(
              "addresses",
              "Addresses",
              options.addresses(),
              numberingEvidence(),
              Numbering.WIRE,
              "what its addresses count from. Give --addresses wire (%s is sent as it is), --addresses from-1 (as %s) or --addresses modicon (40001 is holding register 0)"
                  .formatted(first.number(), first.number() - 1));
    }
    return numbering;
  }

  private List<Finding<Numbering>> numberingEvidence() {
    List<WrittenAddress> places =
        classifier.entries().stream()
            .map(RegisterRow::place)
            .filter(place -> place.numeral().table() == null)
            .toList();
    if (places.isEmpty()) {
      return List.of(
          new Finding<>(Numbering.WIRE, "each address has a prefix that says what it is"));
    }
    List<WrittenAddress> twins = places.stream().filter(WrittenAddress::hasDistinctTwin).toList();
    for (Numbering candidate : List.of(Numbering.FROM_1, Numbering.MODICON)) {
      long agreeing = twins.stream().filter(place -> place.twinConfirms(candidate)).count();
      if (2 * agreeing > twins.size()) {
        boolean prefixed =
            places.stream()
                .anyMatch(
                    place ->
                        place.numeral().number() > 10_000 && place.twinConfirms(Numbering.MODICON));
        return List.of(
            new Finding<>(
                prefixed ? Numbering.MODICON : candidate,
                "the two forms of the address then agree"));
      }
    }
    if (2
            * places.stream()
                .filter(
                    place -> place.numeral().digits() == 6 && place.numeral().number() > 100_000)
                .count()
        > places.size()) {
      return List.of(new Finding<>(Numbering.MODICON, "six digits fit no other notation"));
    }
    if (hasFiveDigitHoldingRegisters
        && places.stream()
            .anyMatch(
                place ->
                    place.numeral().number() > Table.SIZE && place.numeral().number() < 110_000)) {
      return List.of(new Finding<>(Numbering.MODICON, "some numbers are too large to be sent"));
    }
    List<Finding<Numbering>> said = Remark.search(classifier.remarks(), NUMBERINGS);
    List<Finding<Numbering>> modicon =
        said.stream().filter(finding -> finding.choice() == Numbering.MODICON).toList();
    if (!modicon.isEmpty()) {
      return modicon;
    } else if (said.isEmpty() && places.stream().anyMatch(place -> place.numeral().number() == 0)) {
      return List.of(new Finding<>(Numbering.WIRE, "there is an address 0"));
    }
    // With addresses like 40001, a remark "numbered from 1" is no help: it does not say whether the
    // 4 is a Modicon prefix or part of the address.
    boolean looksPrefixed =
        places.stream()
            .allMatch(
                place -> place.numeral().number() > 30_000 && place.numeral().number() < 50_000);
    return looksPrefixed && said.stream().anyMatch(finding -> finding.choice() == Numbering.FROM_1)
        ? List.of()
        : said;
  }

  /** What the factors under this row's heading do. */
  Direction direction(RegisterRow entry) {
    return directions.computeIfAbsent(
        entry.layout().heading(Column.SCALE),
        heading ->
            choose(
                "scale",
                "Scale",
                options.scale(),
                directionEvidence(heading),
                Direction.MULTIPLY,
                "whether %s multiplies or divides (line %s has %s). Give --scale multiply or --scale divide"
                    .formatted(
                        Texts.quote(heading), entry.location().line(), entry.text(Column.SCALE))));
  }

  private List<Finding<Direction>> directionEvidence(String heading) {
    String name = Words.fold(heading);
    String headed = "the column is headed " + Texts.quote(heading);
    if (name.matches("(divis|divid|teiler).*")) {
      return List.of(new Finding<>(Direction.DIVIDE, headed));
    }
    List<Finding<Direction>> shown = shownByRows(heading);
    if (!shown.isEmpty()) {
      return shown;
    }
    List<Finding<Direction>> said =
        Remark.search(
            classifier.remarks().stream()
                .filter(remark -> !BACKWARDS.matcher(remark.text()).find())
                .toList(),
            DIRECTIONS);
    if (!said.isEmpty()) {
      return said;
    } else if (name.matches("(multipli|resolution|aufl).*")) {
      return List.of(new Finding<>(Direction.MULTIPLY, headed));
    }
    List<BigDecimal> factors =
        classifier.entries().stream()
            .filter(entry -> entry.layout().heading(Column.SCALE).equals(heading))
            .flatMap(entry -> Factor.bareNumber(entry).stream())
            .map(BigDecimal::abs)
            .filter(factor -> factor.signum() != 0 && factor.compareTo(BigDecimal.ONE) != 0)
            .toList();
    long fractions =
        factors.stream().filter(factor -> factor.compareTo(BigDecimal.ONE) < 0).count();
    return 2 * fractions > factors.size()
        ? List.of(
            new Finding<>(
                Direction.MULTIPLY,
                (fractions == factors.size() ? "the" : "most")
                    + " factors are fractions such as 0.1, which nobody divides by"))
        : List.of();
  }

  /** A row's example, or a range that is just what its type can hold, shows what a factor does. */
  private List<Finding<Direction>> shownByRows(String heading) {
    Map<Direction, Finding<Direction>> found = new EnumMap<>(Direction.class);
    for (RegisterRow entry : classifier.entries()) {
      BigDecimal factor = Factor.bareNumber(entry).orElse(BigDecimal.ONE);
      if (factor.signum() > 0
          && factor.compareTo(BigDecimal.ONE) != 0
          && entry.layout().heading(Column.SCALE).equals(heading)) {
        String line = "line " + entry.location().line();
        Example.in(entry)
            .flatMap(example -> example.direction(factor))
            .ifPresent(
                direction ->
                    found.putIfAbsent(
                        direction,
                        new Finding<>(direction, "the example on " + line + " shows it")));
        if (fillsItsType(entry, factor)) {
          found.putIfAbsent(
              Direction.DIVIDE,
              new Finding<>(
                  Direction.DIVIDE, "the range on " + line + " is that of its type, divided"));
        }
      }
    }
    return List.copyOf(found.values());
  }

  private static boolean fillsItsType(RegisterRow entry, BigDecimal factor) {
    BigDecimal max = RowLimits.of(entry, ignored -> {}).max();
    DataType type = entry.type().orElse(null);
    if (max == null || type == null || !type.kind().isInteger() || type.bits() < Short.SIZE) {
      return false;
    }
    BigDecimal most =
        new BigDecimal(
            BigInteger.ONE.shiftLeft(type.bits() - (type.kind() == DataType.Kind.SIGNED ? 1 : 0)));
    return max.multiply(factor).subtract(most).abs().compareTo(BigDecimal.ONE) <= 0;
  }

  /** Beside 1/10 for what is read, some manuals write *10 for what is written. Both are tenths. */
  boolean starDivides(RegisterRow entry, Consumer<String> doubts) {
    if (starExamples.size() == 1) {
      boolean divides = starExamples.contains(Direction.DIVIDE);
      state(
          "A factor like *10 " + (divides ? "divides" : "multiplies"),
          "the rows' own examples show it");
      return divides;
    } else if (hasFractionFactors && options.scale() != null) {
      return options.scale() == Direction.DIVIDE;
    } else if (hasFractionFactors) {
      doubts.accept(
          "Beside factors like 1/10, %s may mean the same. It multiplies here; --scale divide changes that."
              .formatted(Texts.quote(entry.text(Column.SCALE))));
    }
    return false;
  }

  /** Whether the row's factors are such as -2, -1 and 0, which nobody multiplies by. */
  boolean factorsAreExponents(RegisterRow entry) {
    return exponentColumns.computeIfAbsent(
        entry.layout().heading(Column.SCALE), this::holdsExponents);
  }

  private boolean holdsExponents(String heading) {
    List<BigDecimal> factors =
        classifier.entries().stream()
            .filter(entry -> entry.layout().heading(Column.SCALE).equals(heading))
            .flatMap(entry -> Factor.bareNumber(entry).stream())
            .toList();
    boolean exponents =
        factors.stream()
                .allMatch(
                    factor ->
                        factor.stripTrailingZeros().scale() <= 0
                            && factor.abs().compareTo(BigDecimal.TEN) < 0)
            && factors.stream().anyMatch(factor -> factor.intValue() < -1)
            && factors.stream()
                .anyMatch(factor -> factor.intValue() == 0 || factor.intValue() == -1);
    if (exponents) {
      state(
          "The column " + Texts.quote(heading) + " holds powers of ten",
          "it has only small whole numbers, and negative ones");
    }
    return exponents;
  }

  WordOrder wordOrder(RegisterRow entry) {
    if (wordOrder == null) {
      List<Finding<WordOrder>> said = Remark.search(classifier.remarks(), WORD_ORDERS);
      wordOrder =
          choose(
              "words",
              "Word order",
              options.words(),
              said.isEmpty()
                  ? Remark.search(classifier.remarks(), Map.of(WordOrder.HIGH_FIRST, BIG_ENDIAN))
                  : said,
              WordOrder.HIGH_FIRST,
              "which word of a value comes first (line %s has several). Give --words high-first or --words low-first"
                  .formatted(entry.location().line()));
    }
    return wordOrder;
  }

  /** For rows that do not say where they lie. */
  Table defaultTable() {
    if (defaultTable == null) {
      defaultTable = TableNames.byDefault(source, options, report);
    }
    return defaultTable;
  }

  AddressGaps spacing() {
    return spacing;
  }

  boolean speaksOfFloats() {
    return speaksOfFloats;
  }

  /** Whether it has formats such as FIX2, which come with markers that no table states. */
  boolean hasSmaFormats() {
    return hasSmaFormats;
  }

  boolean hasFiveDigitHoldingRegisters() {
    return hasFiveDigitHoldingRegisters;
  }

  /** Reports a decision the first time that it is applied. */
  void state(String decision, String reason) {
    report.decided(decision, reason);
  }

  void ask(String question) {
    report.ask(question);
  }

  private <T extends Enum<T>> T choose(
      String option,
      String topic,
      @Nullable T given,
      List<Finding<T>> evidence,
      T standIn,
      String question) {
    if (given != null) {
      String against =
          evidence.stream()
              .filter(finding -> finding.choice() != given)
              .map(
                  finding ->
                      "; warning: the table suggests "
                          + ImportOptions.spell(finding.choice())
                          + ", as "
                          + finding.reason())
              .collect(joining());
      state(topic + ": " + ImportOptions.spell(given), "--" + option + " says so" + against);
      return given;
    } else if (evidence.size() == 1) {
      state(topic + ": " + ImportOptions.spell(evidence.get(0).choice()), evidence.get(0).reason());
      return evidence.get(0).choice();
    }
    report.ask(
        (evidence.isEmpty() ? "The table does not say " : "The table contradicts itself on ")
            + question
            + ".");
    return standIn;
  }
}
