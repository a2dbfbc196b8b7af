package dev.ferrule.tables.internal;

import static dev.ferrule.tables.internal.TagColumn.ACCESS;
import static dev.ferrule.tables.internal.TagColumn.ADDRESS;
import static dev.ferrule.tables.internal.TagColumn.COMMENT;
import static dev.ferrule.tables.internal.TagColumn.KIND;
import static dev.ferrule.tables.internal.TagColumn.MAX;
import static dev.ferrule.tables.internal.TagColumn.MIN;
import static dev.ferrule.tables.internal.TagColumn.OFFSET;
import static dev.ferrule.tables.internal.TagColumn.RAW_HIGH;
import static dev.ferrule.tables.internal.TagColumn.RAW_LOW;
import static dev.ferrule.tables.internal.TagColumn.SCALE;
import static dev.ferrule.tables.internal.TagColumn.SCALED_HIGH;
import static dev.ferrule.tables.internal.TagColumn.SCALED_LOW;
import static dev.ferrule.tables.internal.TagColumn.TYPE;
import static dev.ferrule.tables.internal.TagColumn.UNIT;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.tables.internal.Addressing.Target;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes tags of one sheet's rows, noting each mistake at its cell. */
final class TagRows<A> {
  private static final Set<String> NOTHING = Set.of("-", "–", "—", "n/a", "<no value>");

  private static final Pattern PLACE = Pattern.compile("\\+?([1-9]\\d{0,5})([.,][0-7])?");

  /** A raw range, and the values that its ends stand for. */
  private record Ranges(Scale scale, Limits raw, Limits scaled) {}

  private final Header<TagColumn> header;
  private final Addressing<A> addressing;
  private final Problems problems;
  private final Numbers scales;
  private final Numbers others;
  private final boolean offsetsArePlaces;

  TagRows(Header<TagColumn> header, Addressing<A> addressing, Problems problems) {
    this.header = header;
    this.addressing = addressing;
    this.problems = problems;
    this.scales = new Numbers(cells(List.of(SCALE)));
    this.others =
        new Numbers(cells(Stream.of(TagColumn.values()).filter(TagColumn::holdsNumbers).toList()));
    this.offsetsArePlaces = offsetsArePlaces();
    if (offsetsArePlaces) {
      problems.warning(
          header.cell(header.row(), OFFSET).location(),
          "This column repeats the addresses, so it is not added to the values. If it should be, head it 'Scale offset'.");
    }
  }

  /** The result counts only if no error was noted. */
  Optional<Tag<A>> parse(Row row, String name) {
    Optional<Scale> factor = factor(row);
    Optional<Access> asked = optional(row, ACCESS, () -> access(text(row, ACCESS)));
    return target(row).map(target -> tag(row, name, target, factor, asked));
  }

  private Tag<A> tag(
      Row row, String name, Target<A> target, Optional<Scale> factor, Optional<Access> asked) {
    Type element = elementOf(target.type());
    // Lists fill these columns for booleans too, with 0 and 1.
    boolean numeric = element instanceof Type.Int || element instanceof Type.Real;
    Optional<Ranges> ranges = numeric ? ranges(row) : Optional.empty();
    Optional<Scale> scale =
        (numeric ? conversion(row, factor, ranges) : factor)
            .filter(found -> !found.changesNothing());
    Type type =
        scale
            .flatMap(found -> attempt(row, SCALE, () -> found.apply(target.type())))
            .orElse(target.type());
    Access access =
        asked
            .flatMap(given -> attempt(row, ACCESS, () -> narrow(target.access(), given)))
            .orElse(target.access());
    Optional<Limits> limits =
        numeric
            ? limits(row, ranges.map(Ranges::scaled).orElse(Limits.NONE))
            : Optional.of(Limits.NONE);
    Point point =
        new Point(
            name,
            type,
            text(row, UNIT),
            limits.isPresent() ? access : Access.READ,
            text(row, COMMENT),
            limits.orElse(Limits.NONE),
            List.of(),
            numeric ? kind(row) : Point.Kind.GAUGE);
    Limits raw =
        element.equals(Type.INT16) ? ranges.map(Ranges::raw).orElse(Limits.NONE) : Limits.NONE;
    return new Tag<>(point, target.address(), target.type(), scale.orElse(null), raw);
  }

  private static Type elementOf(Type type) {
    return type instanceof Type.Array array ? elementOf(array.element()) : type;
  }

  private Optional<Ranges> ranges(Row row) {
    List<TagColumn> ends = List.of(RAW_LOW, RAW_HIGH, SCALED_LOW, SCALED_HIGH);
    List<TagColumn> given = ends.stream().filter(end -> !text(row, end).isEmpty()).toList();
    if (given.isEmpty() || text(row, SCALE).equalsIgnoreCase("none")) {
      return Optional.empty();
    } else if (given.size() < ends.size()) {
      if (given.contains(RAW_LOW) || given.contains(RAW_HIGH)) {
        error(
            row,
            given.get(0),
            "Give all of Raw Low, Raw High, Scaled Low and Scaled High, or none.");
      } else {
        warning(
            row,
            given.get(0),
            "This is ignored, as there is no Raw Low and Raw High. Limits go under Min and Max.");
      }
      return Optional.empty();
    }
    List<BigDecimal> numbers =
        ends.stream().flatMap(end -> attempt(row, end, () -> number(row, end)).stream()).toList();
    if (numbers.size() < ends.size() || numbers.stream().allMatch(end -> end.signum() == 0)) {
      return Optional.empty();
    }
    return attempt(
        row,
        RAW_LOW,
        () ->
            new Ranges(
                Scale.between(
                    numbers.get(0),
                    numbers.get(1),
                    numbers.get(2),
                    numbers.get(3),
                    text(row, UNIT)),
                span(numbers.get(0), numbers.get(1)),
                span(numbers.get(2), numbers.get(3))));
  }

  private static Limits span(BigDecimal one, BigDecimal other) {
    return Limits.of(one.min(other), one.max(other));
  }

  private Optional<Scale> conversion(Row row, Optional<Scale> factor, Optional<Ranges> ranges) {
    BigDecimal offset =
        offsetsArePlaces
            ? BigDecimal.ZERO
            : optional(row, OFFSET, () -> number(row, OFFSET)).orElse(BigDecimal.ZERO);
    Scale linear = factor.orElse(new Scale(BigDecimal.ONE, text(row, UNIT))).plus(offset);
    if (ranges.isPresent() && !linear.changesNothing()) {
      error(
          row,
          RAW_LOW,
          "This row has ranges, and also a scale or an offset. Give one or the other.");
    }
    return Optional.of(ranges.map(Ranges::scale).orElse(linear));
  }

  /**
   * The row's limits. Nothing if they cannot be understood, in which case the tag must not be
   * written.
   */
  private Optional<Limits> limits(Row row, Limits scaledRange) {
    BigDecimal min;
    BigDecimal max;
    TagColumn reading = MIN;
    try {
      min = text(row, MIN).isEmpty() ? scaledRange.min().orElse(null) : number(row, MIN);
      reading = MAX;
      max = text(row, MAX).isEmpty() ? scaledRange.max().orElse(null) : number(row, MAX);
    } catch (UsageException e) {
      warning(row, reading, e.getMessage() + " Until then the tag is read-only.");
      return Optional.empty();
    }
    if (min == null || max == null || min.compareTo(max) < 0) {
      return Optional.of(Limits.of(min, max));
    } else if (min.compareTo(max) == 0) {
      // Exports write 0 and 0 where there are no limits.
      return Optional.of(min.signum() == 0 ? scaledRange : Limits.of(min, max));
    }
    warning(row, MAX, "Max is less than Min. Exchange them. Until then the tag is read-only.");
    return Optional.empty();
  }

  private Point.Kind kind(Row row) {
    String kind = Headings.fold(text(row, KIND));
    if (!List.of("", "gauge", "counter").contains(kind)) {
      warning(row, KIND, Texts.quote(text(row, KIND)) + " is ignored. A kind is counter or gauge.");
    }
    return kind.equals("counter") ? Point.Kind.COUNTER : Point.Kind.GAUGE;
  }

  /** Lists made from a data block have each member's place under Offset, as in 4.0 for DBD4. */
  private boolean offsetsArePlaces() {
    if (!Headings.fold(header.cell(header.row(), OFFSET).text()).equals("offset")) {
      return false;
    }
    int places = 0;
    int amounts = 0;
    for (Row row : header.body()) {
      Matcher offset = PLACE.matcher(text(row, OFFSET));
      if (offset.matches()
          && Pattern.compile("(?<!^%?DB)(?<![\\d])0*" + offset.group(1) + "(?!\\d)")
              .matcher(text(row, ADDRESS))
              .find()) {
        places++;
      } else if (!text(row, OFFSET).matches("|0+([.,]0*)?")) {
        amounts++;
      }
    }
    return places > amounts;
  }

  private List<Cell> cells(List<TagColumn> columns) {
    return header.body().stream()
        .flatMap(row -> columns.stream().map(column -> header.cell(row, column)))
        .toList();
  }

  private BigDecimal number(Row row, TagColumn column) {
    return others.parse(header.cell(row, column));
  }

  private Optional<Target<A>> target(Row row) {
    String address = text(row, ADDRESS);
    String type = text(row, TYPE);
    if (address.isEmpty()) {
      error(row, ADDRESS, "This row has no address. Give it one, or remove the row.");
      return Optional.empty();
    }
    TagColumn blamed = type.isEmpty() || addressing.knowsType(type) ? ADDRESS : TYPE;
    return attempt(row, blamed, () -> addressing.resolve(address, type));
  }

  /** Kepware's column says only whether the ranges apply. */
  private Optional<Scale> factor(Row row) {
    return text(row, SCALE).matches("(?i)linear|none")
        ? Optional.empty()
        : optional(
            row, SCALE, () -> new Scale(scales.parse(header.cell(row, SCALE)), text(row, UNIT)));
  }

  private static Access access(String text) {
    return switch (Headings.fold(text)) {
      case "r", "ro", "read", "readonly", "lesen", "nurlesen" -> Access.READ;
      case "w", "wo", "write", "writeonly", "schreiben", "nurschreiben" -> Access.WRITE;
      case "rw", "readwrite", "lesenschreiben" -> Access.READ_WRITE;
      default -> throw new UsageException(Texts.quote(text) + " is no access. Give r, w or rw.");
    };
  }

  private static Access narrow(Access allowed, Access asked) {
    if (allowed != Access.READ_WRITE && asked != allowed) {
      throw new UsageException(
          "This address allows only '" + allowed + "'. Give that, or leave the access empty.");
    }
    return asked;
  }

  private String text(Row row, TagColumn column) {
    String text = header.cell(row, column).text();
    return NOTHING.contains(text.toLowerCase(Locale.ROOT)) ? "" : text;
  }

  private <T> Optional<T> optional(Row row, TagColumn column, Supplier<T> step) {
    return text(row, column).isEmpty() ? Optional.empty() : attempt(row, column, step);
  }

  private <T> Optional<T> attempt(Row row, TagColumn blamed, Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (UsageException e) {
      error(row, blamed, String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  private void error(Row row, TagColumn column, String message) {
    problems.error(header.cell(row, column).location(), message);
  }

  private void warning(Row row, TagColumn column, String message) {
    problems.warning(header.cell(row, column).location(), message);
  }
}
