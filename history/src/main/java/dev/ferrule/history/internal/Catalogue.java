package dev.ferrule.history.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.internal.BinarySearch;
import dev.ferrule.history.internal.format.ByteReader;
import dev.ferrule.history.internal.format.ByteWriter;
import dev.ferrule.history.internal.format.Pack;
import dev.ferrule.history.internal.format.TypeCodec;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** All series, in memory and in their table. Thread-safe. */
final class Catalogue {
  // A large fleet has a million series, so nothing here has a map entry for each.
  private final Map<Integer, @Nullable Series[]> byPack = new HashMap<>();

  /** Each device's series by the name of their point, and then oldest first. */
  private final Map<String, List<Series>> byDevice = new HashMap<>();

  /** Devices of one kind share their points. */
  private final Map<Point, Point> sharedPoints = new HashMap<>();

  private final List<Series> unsaved = new ArrayList<>();
  private int lastId;

  Catalogue(Database database) throws SQLException {
    database.scan(
        row -> {
          Type type = TypeCodec.read(ByteReader.checked(row.getBytes(6)));
          Point.Kind kind =
              "counter".equals(row.getString(5)) ? Point.Kind.COUNTER : Point.Kind.GAUGE;
          remember(
              row.getInt(1),
              row.getString(2),
              Series.essence(row.getString(3), type, row.getString(4), kind));
          return true;
        },
        "SELECT id, device, name, unit, kind, type FROM series ORDER BY id");
  }

  /** Finds a series, or makes one, which the next {@link #save} stores. */
  synchronized Series seriesOf(String device, Point point) {
    for (Series known : of(device, point.name())) {
      if (known.describes(point)) {
        return known;
      }
    }
    Series series =
        remember(
            lastId + 1,
            device,
            Series.essence(point.name(), point.type(), point.unit(), point.kind()));
    unsaved.add(series);
    return series;
  }

  /**
   * The series id of each reading. A poll's points mostly have consecutive ids, so the next id is
   * tried first.
   */
  synchronized int[] idsOf(String device, List<Reading> readings) {
    int[] ids = new int[readings.size()];
    IntFunction<@Nullable Series> neighbours = id -> null;
    int expected = 0;
    for (int i = 0; i < ids.length; i++) {
      Point point = readings.get(i).point();
      if (expected % Pack.SERIES == 0) {
        neighbours = pack(Pack.of(expected));
      }
      Series series = neighbours.apply(expected);
      if (series == null || !series.isOf(device, point)) {
        series = seriesOf(device, point);
        neighbours = pack(Pack.of(series.id()));
      }
      ids[i] = series.id();
      expected = series.id() + 1;
    }
    return ids;
  }

  /** The series of one pack by their ids. One is null only if damage has taken it. */
  synchronized IntFunction<@Nullable Series> pack(int number) {
    @Nullable Series[] members = byPack.get(number);
    return members == null ? id -> null : id -> members[id % Pack.SERIES];
  }

  /** An id that readings have is never given out again, even if damage has taken its series. */
  synchronized void reserve(int id) {
    lastId = Math.max(lastId, id);
  }

  synchronized int lastId() {
    return lastId;
  }

  /** Oldest first. */
  synchronized List<Series> of(String device, String point) {
    List<Series> all = byDevice.getOrDefault(device, List.of());
    int end = endOf(all, point);
    int start = end;
    while (start > 0 && all.get(start - 1).point().name().equals(point)) {
      start--;
    }
    return List.copyOf(all.subList(start, end));
  }

  synchronized Map<String, List<String>> points() {
    Map<String, List<String>> points = new TreeMap<>();
    byDevice.forEach(
        (device, all) ->
            points.put(
                device,
                all.stream()
                    .sorted(Comparator.comparingInt(Series::id))
                    .map(series -> series.point().name())
                    .distinct()
                    .toList()));
    return points;
  }

  /** Call it within a transaction, and {@link #saved} with its result after that. */
  synchronized int save(Database database) throws SQLException {
    for (Series series : unsaved) {
      Point point = series.point();
      ByteWriter type = new ByteWriter();
      TypeCodec.write(type, point.type());
      database.update(
          "INSERT INTO series VALUES (?, ?, ?, ?, ?, ?)",
          series.id(),
          series.device(),
          point.name(),
          point.unit(),
          point.kind().toString(),
          type.toCheckedBytes());
    }
    return unsaved.size();
  }

  synchronized void saved(int count) {
    unsaved.subList(0, count).clear();
  }

  private Series remember(int id, String device, Point point) {
    List<Series> all = byDevice.computeIfAbsent(device, any -> new ArrayList<>());
    String sharedName = all.isEmpty() ? device : all.get(0).device();
    Series series = new Series(id, sharedName, sharedPoints.computeIfAbsent(point, any -> point));
    all.add(endOf(all, point.name()), series);
    byPack.computeIfAbsent(Pack.of(id), any -> new Series[Pack.SERIES])[id % Pack.SERIES] = series;
    reserve(id);
    return series;
  }

  /** The index that follows all series with this name or an earlier one. */
  private static int endOf(List<Series> sorted, String name) {
    return BinarySearch.first(sorted, series -> series.point().name().compareTo(name) > 0);
  }
}
