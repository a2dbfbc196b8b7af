package dev.ferrule.tables.internal;

import static dev.ferrule.tables.internal.TagColumn.ACCESS;
import static dev.ferrule.tables.internal.TagColumn.ADDRESS;
import static dev.ferrule.tables.internal.TagColumn.COMMENT;
import static dev.ferrule.tables.internal.TagColumn.SCALE;
import static dev.ferrule.tables.internal.TagColumn.TYPE;
import static dev.ferrule.tables.internal.TagColumn.UNIT;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.tables.internal.Addressing.Target;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Makes tags of one sheet's rows, noting each mistake at its cell. */
final class TagRows<A> {
  private static final Set<String> NOTHING = Set.of("-", "–", "—", "n/a", "<no value>");

  private final Header<TagColumn> header;
  private final Addressing<A> addressing;
  private final Problems problems;
  private final Numbers scales;

  TagRows(Header<TagColumn> header, Addressing<A> addressing, Problems problems) {
    this.header = header;
    this.addressing = addressing;
    this.problems = problems;
    this.scales = new Numbers(header.body().stream().map(row -> header.cell(row, SCALE)).toList());
  }

  /** The result counts only if no error was noted. */
  Optional<Tag<A>> parse(Row row, String name) {
    String unit = text(row, UNIT);
    Optional<Scale> scale = scale(row, unit);
    Optional<Access> asked = optional(row, ACCESS, () -> access(text(row, ACCESS)));
    return target(row)
        .map(
            target -> {
              Type type =
                  scale
                      .flatMap(s -> attempt(row, SCALE, () -> s.apply(target.type())))
                      .orElse(target.type());
              Access access =
                  asked
                      .flatMap(a -> attempt(row, ACCESS, () -> narrow(target.access(), a)))
                      .orElse(target.access());
              Point point = new Point(name, type, unit, access, text(row, COMMENT));
              return new Tag<>(point, target.address(), target.type(), scale.orElse(null));
            });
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

  /** People fill the column with 1 for "none", on booleans and counters too. */
  private Optional<Scale> scale(Row row, String unit) {
    return optional(row, SCALE, () -> new Scale(scales.parse(header.cell(row, SCALE)), unit))
        .filter(scale -> scale.factor().compareTo(BigDecimal.ONE) != 0);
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
}
