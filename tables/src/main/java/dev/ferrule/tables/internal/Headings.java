package dev.ferrule.tables.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The headings that columns go by. Case, spaces and punctuation do not matter, nor does a remark in
 * brackets ({@code Comment [en-US]}) unless a synonym has it too.
 *
 * @param <K> what a column means
 */
public final class Headings<K> {
  private static final int MAX_TITLE_ROWS = 100;
  private static final int MAX_HEADING_LENGTH = 100;
  private static final Pattern NOISE = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Pattern REMARK = Pattern.compile("\\([^)]*+\\)|\\[[^\\]]*+\\]");

  private record Meaning<K>(K key, int rank) {}

  private final Map<String, Meaning<K>> meanings = new HashMap<>();

  /** Where two columns mean the same, the earlier synonym wins, and then the column on the left. */
  public Headings(Map<K, List<String>> synonyms) {
    synonyms.forEach(
        (key, names) -> {
          for (int rank = 0; rank < names.size(); rank++) {
            Meaning<K> other = meanings.put(fold(names.get(rank)), new Meaning<>(key, rank));
            if (other != null) {
              throw new IllegalArgumentException(names.get(rank) + " is listed twice");
            }
          }
        });
  }

  /** The first row, under at most 100 title rows, that has a heading for each required column. */
  public Optional<Header<K>> find(Sheet sheet, Set<K> required) {
    List<Row> rows = sheet.rows();
    for (int i = 0; i < rows.size() && i <= MAX_TITLE_ROWS; i++) {
      Map<K, Integer> columns = match(rows.get(i).texts());
      if (columns.keySet().containsAll(required)) {
        return Optional.of(
            new Header<>(
                rows.subList(0, i), rows.get(i), columns, rows.subList(i + 1, rows.size())));
      }
    }
    return Optional.empty();
  }

  /** The column of each meaning that these texts name. */
  public Map<K, Integer> match(List<String> texts) {
    Map<K, Integer> columns = new HashMap<>();
    Map<K, Integer> ranks = new HashMap<>();
    for (int column = 0; column < texts.size(); column++) {
      Optional<Meaning<K>> meaning = meaningOf(texts.get(column));
      if (meaning.isPresent()) {
        K key = meaning.get().key();
        if (meaning.get().rank() < ranks.getOrDefault(key, Integer.MAX_VALUE)) {
          ranks.put(key, meaning.get().rank());
          columns.put(key, column);
        }
      }
    }
    return columns;
  }

  private Optional<Meaning<K>> meaningOf(String heading) {
    if (heading.length() > MAX_HEADING_LENGTH) {
      return Optional.empty();
    }
    return Optional.ofNullable(meanings.get(fold(heading)))
        .or(() -> Optional.ofNullable(meanings.get(fold(REMARK.matcher(heading).replaceAll("")))));
  }

  static String fold(String heading) {
    return NOISE.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
