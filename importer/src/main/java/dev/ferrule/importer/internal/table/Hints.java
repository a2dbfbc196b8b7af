package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.Storage;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.text.internal.Texts;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Signs in a row's name and notes that its number is not what its columns make of it. */
record Hints(RegisterRow entry, Consumer<String> doubts) {

  private static final Pattern SCALE =
      Words.pattern(
          "((?<!\\w)(x|1 ?/)|(?<!\\d ?)[×*/]|\\b(factor|faktor|gain):?) ?10+(?![.,]?\\d)|(?<![\\d.,])0[.,]0*1(?![.,]?\\d)");
  private static final Pattern OFFSET = Words.pattern("\\boffset:? ?[-+−]?[1-9]\\d*");
  private static final Pattern HALF =
      Words.pattern(
          "\\b((high|low)(er)?[ -](word|16 ?bits?)|[ml]sw|(höher|nieder)wertiges wort)\\b");

  void check(Storage storage, Factor factor, RowLimits bounds) {
    if (!factor.changesValue()) {
      suspect(SCALE, "seems to be a scale, which is not applied. Give it in a column Factor.");
    }
    if (factor.offset().signum() == 0) {
      suspect(OFFSET, "is not applied. Give it in a column Offset.");
    }
    if (storage.range().count() == 1) {
      suspect(HALF, "suggests half a value. Make one row of both halves, with a 32-bit type.");
    }
    if (bounds.allowsNegative()
        && storage.kind() == DataType.Kind.UNSIGNED
        && factor.offset().signum() >= 0
        && factor.number().signum() > 0) {
      doubts.accept("Its minimum is negative, but its type is unsigned. Check the type.");
    }
  }

  private void suspect(Pattern hint, String doubt) {
    RegisterRow.PROSE.stream()
        .flatMap(column -> hint.matcher(entry.wholeText(column)).results())
        .map(MatchResult::group)
        .findFirst()
        .ifPresent(words -> doubts.accept(Texts.quote(words) + " " + doubt));
  }
}
