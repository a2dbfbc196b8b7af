package dev.ferrule.cli.internal.page;

import static dev.ferrule.cli.internal.page.Chromium.expect;
import static dev.ferrule.cli.internal.page.Chromium.photograph;
import static dev.ferrule.cli.internal.page.Chromium.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.BoundingBox;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.testkit.Interop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The chart draws what happened, and nothing else. */
@Interop
class ChartsTest {
  @RegisterExtension static final Chromium CHROMIUM = new Chromium();

  /** The clocks of Berlin went back from 03:00 to 02:00. */
  private static final Instant AUTUMN = Instant.parse("2025-10-26T01:00:00Z");

  private static final String GAP = "gap";

  /** The gateway's HTTP server needs the real clock, so the past is laid out back from now. */
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  private Site site;
  private Past past;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    site = new Site(folder);
    past = new Past(folder);
  }

  @AfterEach
  void stop() {
    site.close();
  }

  private Instant ago(String time) {
    return now.minus(Durations.parse(time));
  }

  private Page chart(String query) {
    return CHROMIUM.open(site.start(Site.BOILER).address("#live?chart=boiler/b/" + query));
  }

  private static List<String> export(Page page, String name) throws IOException {
    Download download = page.waitForDownload(() -> page.getByText("Export chart").click());
    assertThat(download.suggestedFilename()).matches(name);
    return Files.readAllLines(download.path());
  }

  /** Noise with spikes and failures, a setting that changes in bursts, and two states. */
  private void operate(Random random, Instant from, Instant to, int polls) {
    Duration step = Duration.between(from, to).dividedBy(polls).truncatedTo(ChronoUnit.MILLIS);
    for (int i = 0; i < polls; i++) {
      Instant time = from.plus(step.multipliedBy(i));
      boolean down = i % 700 >= 640;
      int spike = random.nextInt(300) == 0 ? random.nextInt(-9000, 9000) : 0;
      past.read(Past.POWER, time, down ? null : (Object) (random.nextInt(1000, 1100) + spike));
      if (i % 700 == 0 || i % 700 == 640 || (!down && i % 97 < 3)) {
        past.read(Past.SETPOINT, time, down ? null : (Object) (random.nextInt(50, 900) / 10.0));
        past.read(
            Past.MODE, time, down ? null : List.of("Off", "Eco", "Boost").get(random.nextInt(3)));
        past.read(Past.PUMP, time, down ? null : (Object) random.nextBoolean());
      }
    }
  }

  @Test
  void everyRangeHoldsTheStoredHistory() throws IOException {
    Random random = new Random(23);
    past.run(
        AUTUMN.plusSeconds(5400),
        () -> operate(random, AUTUMN.minusSeconds(5400), AUTUMN.plusSeconds(5400), 2000));
    for (String run : List.of("50d 9d", "6d 26h", "20h 2h")) {
      Instant[] ends = Stream.of(run.split(" ")).map(this::ago).toArray(Instant[]::new);
      past.run(ends[1], () -> operate(random, ends[0], ends[1], 3000));
    }
    past.run(
        ago("40m"),
        () -> {
          operate(random, ago("90m"), ago("40m"), 1500);
          past.stepClock(ago("40m"), ago("12m"));
          operate(random, ago("12m"), ago("11m"), 100);
          past.pass(Duration.ofSeconds(59));
          past.stepClock(ago("11m"), ago("690s"));
          past.pass(Duration.ofSeconds(569));
          operate(random, ago("689750ms"), ago("2m"), 500);
        });
    Page page = chart("Power&chart=boiler/b/Setpoint&chart=boiler/b/Mode&chart=boiler/b/Pump");

    for (String range : List.of("5m", "15m", "1h", "6h", "24h", "7d", "30d", "1y")) {
      page.locator("#chart-range").selectOption(range);
      Chart chart = Chart.of(page);
      assertThat(chart.length()).isEqualTo(Durations.parse(range));
      assertThat(chart.to()).isBetween(now.toEpochMilli() - 2000, System.currentTimeMillis());
      assertMatchesHistory(chart);
    }
    page.locator("#chart-range").selectOption("1h");
    Chart.of(page);
    photograph(page, "chart");

    page.locator("#chart-range").selectOption("fixed");
    page.locator("#chart-from").fill("2025-10-26T01:00");
    page.locator("#chart-to").fill("2025-10-26T04:00");
    page.keyboard().press("Enter");
    Chart autumn = Chart.of(page);
    assertThat(autumn.length()).hasHours(4);
    assertMatchesHistory(autumn);
    BoundingBox plot = page.locator("#chart .u-over").first().boundingBox();
    page.mouse().move(plot.x + plot.width * 0.4, plot.y + 20);
    expect(page.locator("#chart .cursor-time"))
        .hasText(Pattern.compile("2025-10-26 02:3.:.. \\+02:00"));
    page.mouse().down();
    page.mouse().move(plot.x + plot.width * 0.65, plot.y + 20);
    expect(page.locator("#chart .cursor-time"))
        .hasText(Pattern.compile("2025-10-26 02:3.:.. \\+01:00"));
    page.mouse().up();
    Chart zoomed = Chart.of(page);
    assertThat(zoomed.from())
        .isCloseTo(AUTUMN.minusSeconds(24 * 60).toEpochMilli(), within(30_000L));
    assertThat(zoomed.to()).isCloseTo(AUTUMN.plusSeconds(36 * 60).toEpochMilli(), within(30_000L));
    assertMatchesHistory(zoomed);
    photograph(page, "zoomed");
    page.goBack();
    assertThat(Chart.once(page, back -> back.from() != zoomed.from())).isEqualTo(autumn);
  }

  /** To within a column of pixels, each shows what the other has: peaks, states and gaps. */
  private void assertMatchesHistory(Chart chart) throws IOException {
    assertThat(chart.series())
        .extracting(Chart.Series::form)
        .containsExactly("steps", "steps", "states", "states");
    // A step of the clock is noticed at the history's next tick.
    long column = (chart.to() - chart.from()) / 900 + 500;
    long end = Math.min(chart.to(), now.toEpochMilli() - 5000);
    for (Chart.Series series : chart.series()) {
      NavigableMap<Long, Object> stored = stored(series.name());
      NavigableMap<Long, Object> drawn = new TreeMap<>(Map.of(Long.MIN_VALUE, GAP));
      series.spans().forEach(span -> drawn.put(span.to(), GAP));
      series.spans().forEach(span -> drawn.put(span.from(), plain(span.value())));
      assertThat(drawn.values()).as(series.name()).anyMatch(value -> !value.equals(GAP));
      LongStream.concat(
              LongStream.range(0, 2000).map(i -> chart.from() + i * (end - chart.from()) / 2000),
              stored.subMap(chart.from(), end).keySet().stream().mapToLong(time -> time))
          .forEach(
              time -> {
                String where =
                    series.name() + " at " + Instant.ofEpochMilli(time) + " in " + chart.length();
                assertThat(around(stored, time, column))
                    .as("drawn " + where)
                    .contains(drawn.floorEntry(time).getValue());
                Object value = stored.floorEntry(time).getValue();
                List<Object> near = around(drawn, time, column);
                assertThat(
                        near.contains(value)
                            || (value instanceof Double number && isAmong(number, near)))
                    .as(() -> "stored " + value + " of " + where + " among " + near)
                    .isTrue();
              });
    }
  }

  private static boolean isAmong(double number, List<Object> values) {
    List<Double> numbers =
        values.stream().filter(Double.class::isInstance).map(Double.class::cast).toList();
    return numbers.stream().anyMatch(other -> other <= number)
        && numbers.stream().anyMatch(other -> other >= number);
  }

  private static List<Object> around(NavigableMap<Long, Object> values, long time, long reach) {
    return List.copyOf(
        values.subMap(values.floorKey(time - reach), true, time + reach, true).values());
  }

  private NavigableMap<Long, Object> stored(String path) throws IOException {
    NavigableMap<Long, Object> values = new TreeMap<>(Map.of(Long.MIN_VALUE, GAP));
    past.stops.forEach(stop -> values.put(stop.toEpochMilli(), GAP));
    site.gateway()
        .history()
        .read(
            "boiler",
            path.replace("boiler/", ""),
            Instant.MIN,
            Instant.MAX,
            reading ->
                values.put(
                    reading.time().toEpochMilli(),
                    reading.isGood() ? plain(reading.value()) : GAP));
    return values;
  }

  private static Object plain(Object value) {
    String text = value == null ? GAP : value.toString();
    return text.matches("-?[\\d.]+") ? (Object) Double.valueOf(text) : text;
  }

  @Test
  void aShortHistoryIsASliverOfALongRangeAndKeepsItsPeak() {
    past.run(
        ago("10s"),
        () ->
            IntStream.range(0, 90)
                .forEach(
                    i -> past.read(Past.POWER, ago("100s").plusSeconds(i), i == 41 ? 9999 : 100)));
    Page page = chart("Power");
    for (String range : List.of("24h", "7d")) {
      page.locator("#chart-range").selectOption(range);
      assertThat(Chart.of(page).only().values()).contains(9999);
      assertThat(Chart.ink(page)).matches("\\.{800,}#{1,4}");
    }
  }

  @Test
  void aStopOfTheGatewayIsAGapAlsoWhileItLasts() {
    past.run(ago("100s"), () -> past.read(Past.SETPOINT, ago("1h"), 40.0));
    past.run(ago("1s"), () -> past.read(Past.SETPOINT, ago("60s"), 40.0));
    Page page = chart("Setpoint");
    Chart.of(page);
    // 40 s of 5 minutes, on some 870 columns.
    assertThat(Chart.ink(page)).matches("#{400,}\\.{108,120}#{160,}.*");

    site.stop();
    long stopped = System.currentTimeMillis();
    expect(page.locator("#banner")).containsText("No connection to the gateway");
    Chart away = Chart.once(page, chart -> chart.to() > stopped + 1000);
    assertThat(away.only().spans()).allMatch(span -> span.to() <= stopped + 1000);
    photograph(page, "offline");
    site.restart();
    Chart.once(
        page,
        chart -> chart.only().values().equals(Arrays.asList(40, null, 40, null, 40, null, 40)));
    expect(page.locator("#connection")).hasText("Live");
  }

  @Test
  void aValueStoredOnChangeIsStepsFromBeforeTheRange() throws IOException {
    past.run(
        ago("1m"),
        () -> {
          past.read(Past.SETPOINT, ago("3d"), 20.0);
          past.read(Past.SETPOINT, ago("30m"), 80.0);
          past.read(Past.SETPOINT, ago("15m"), null);
        });
    Page page = chart("Setpoint&from=%s&to=%s".formatted(ago("2h"), ago("1h")));
    assertThat(Chart.of(page).only().spans())
        .containsExactly(new Chart.Span(ago("2h").toEpochMilli(), ago("1h").toEpochMilli(), 20));
    assertThat(Chart.ink(page)).matches("#+");
    assertThat(export(page, "history_boiler-b-Setpoint_[-\\d]{10}T\\d{6}_to_[-\\d]{10}T\\d{6}.csv"))
        .containsExactly(
            "\ufeffdevice,point,value,unit,quality,time,error",
            "boiler,b/Setpoint,20.0,°C,good," + Json.time(ago("3d")) + ",");
    expect(page.locator("#notices")).containsText("Saved the history of boiler/b/Setpoint from ");

    page.navigate(
        site.address(
            "#live?chart=boiler/b/Setpoint&from=%s&to=%s".formatted(ago("1h"), ago("2m"))));
    Chart.once(page, chart -> chart.only().values().equals(Arrays.asList(20, 80, null)));
    assertThat(Chart.ink(page)).matches("#{600,}\\.{180,}");
    BoundingBox plot = page.locator("#chart .u-over").boundingBox();
    page.mouse().move(plot.x + plot.width * 0.5, plot.y + 20);
    expect(page.locator("#chart .legend strong")).hasText("20 °C");
    page.mouse().move(plot.x + plot.width * 0.9, plot.y + 20);
    expect(page.locator("#chart .legend")).containsText("unreachable: No reply.");
  }

  @Test
  void summariesStandInForDeletedReadingsInTheChartAndItsExport() throws IOException {
    past.run(
        ago("10d"),
        () -> {
          Instant hour = ago("12d").truncatedTo(ChronoUnit.HOURS);
          past.read(Past.POWER, hour, 0);
          past.read(Past.POWER, hour.plusSeconds(10), 900);
          past.read(Past.POWER, hour.plusSeconds(20), 50);
        });
    past.run(
        ago("1d"),
        () -> {
          past.read(Past.POWER, ago("2d"), 70);
          past.deleteEarlierReadings();
        });
    Page page = chart("Power&range=30d");
    assertThat(Chart.of(page).only().values()).startsWith(0, 900, 50, null, 70, null);
    expect(page.locator("#chart-note")).containsText("only the lowest and highest");
    assertThat(export(page, "history_.*").stream().skip(1).map(line -> line.split(",", -1)[2]))
        .startsWith("0", "900", "50", "", "70", "");
  }

  @Test
  void unitsAreNeverMixed() {
    Point fahrenheit = Past.point("Setpoint", Type.FLOAT64, "°F", Point.Kind.GAUGE);
    past.run(
        ago("10s"),
        () -> {
          past.read(Past.SETPOINT, ago("4m"), 20.0);
          past.read(fahrenheit, ago("3m"), 68.0);
          past.read(Past.SETPOINT, ago("2m"), 21.0);
        });
    Page page = chart("Setpoint&chart=boiler/b/Power");
    assertThat(Chart.of(page).series())
        .extracting(Chart.Series::unit)
        .containsExactly("°C", "°F", "W");
    expect(page.locator("#chart .uplot")).hasCount(3);
    assertThat(Chart.ink(page)).matches("\\.+#+\\.{160,}#+.*");

    page.getByLabel("Remove boiler/b/Power").press("Enter");
    expect(page.locator("#chart .uplot")).hasCount(2);
    expect(page.locator("#chart-range")).isFocused();
  }

  @Test
  void staysLiveOnAnotherDeviceAndShowsTheRangeThatWasChosenLast() {
    Page page =
        CHROMIUM.open(
            site.start(Site.BOILER + "  - { name: other, uri: '${URI}' }")
                .address("#live?device=boiler"));
    row(page, "b/Power").locator(".name").press("Enter");
    page.locator("#devices").getByText("other").click();
    expect(page.locator("#count")).hasText("6 points on other");
    site.boiler.write("hr:0", 777);
    expect(page.locator("#chart .legend strong")).hasText("777 W");

    List<Route> held = new ArrayList<>();
    page.route("**/history?*", held::add);
    page.locator("#chart-range").selectOption("7d");
    page.waitForCondition(() -> !held.isEmpty());
    page.locator("#chart-range").selectOption("1h");
    page.waitForCondition(() -> held.size() > 1);
    Collections.reverse(held);
    List.copyOf(held).forEach(Route::resume);
    page.unrouteAll();
    site.boiler.write("hr:0", 778);
    assertThat(Chart.of(page).length()).hasHours(1);
    expect(page.locator("#chart .legend strong")).hasText("778 W");
    assertThat(Chart.of(page).length()).hasHours(1);
  }

  @Test
  void aCounterHasBarsForTheDaysOfTheBrowsersZone() throws IOException {
    Instant start = Instant.parse("2025-10-23T22:00:00Z");
    past.run(
        start.plus(Duration.ofHours(84)),
        () ->
            IntStream.range(0, 84)
                .forEach(
                    hour ->
                        past.read(
                            Past.ENERGY, start.plusSeconds(3600L * hour), 5000L + 100L * hour)));
    Page page = chart("Energy&from=2025-10-23T22:00:00Z&to=2025-10-27T23:00:00Z");
    page.getByLabel("Show counters as").selectOption("1d");
    Chart.Series bars = Chart.of(page).only();
    // The third day has 25 hours.
    assertThat(bars.spans()).extracting(Chart.Span::value).containsExactly(2300, 2400, 2500, 1100);
    expect(page.locator("#chart-note")).containsText("pale bar");
    photograph(page, "bars");
    assertThat(
            export(
                page, "increase-by-day_boiler-b-Energy_2025-10-24T000000_to_2025-10-28T000000.csv"))
        .hasSize(5)
        .anyMatch(
            line ->
                line.startsWith(
                    "boiler,b/Energy,2025-10-26T00:00:00+02:00,2025-10-27T00:00:00+01:00,"));

    page.navigate(
        site.address("#live?chart=boiler/b/Energy&every=1mo&from=2025-09-01&to=2025-10-30"));
    Chart.once(page, chart -> chart.only().values().equals(List.of(8300)));
  }

  @Test
  void numbersAreReadableAndTheViewSurvivesAReload() {
    site.boiler.write("uint32(hr:4#2)", 123_123_123);
    site.boiler.write("ieee754_64(hr:8#4)", 89.96000000000001);
    Page page = CHROMIUM.open(site.start(Site.BOILER).address(""));
    expect(row(page, "b/Flow").locator(".value")).hasText("89.96");
    page.evaluate(
        """
        () => {
          const draw = CanvasRenderingContext2D.prototype.fillText;
          window.labels = new Set();
          CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
            if (this.textAlign === 'right') labels.add(x < this.measureText(text).width ? 'cut' : text.replace(/\\s/g, ''));
            draw.call(this, text, x, y);
          };
        }""");
    page.locator("#search").fill("energy");
    expect(page.locator("#points tr")).hasCount(1);
    page.locator("#devices").getByText("boiler").click();
    row(page, "b/Energy").locator(".name").click();
    page.locator("#chart-range").selectOption("6h");
    page.waitForFunction("() => labels.has('123123100')");
    assertThat(page.evaluate("() => labels.has('cut')")).isEqualTo(false);

    for (Page again : List.of(page, CHROMIUM.open(page.url()))) {
      again.reload();
      assertThat(Chart.of(again).length()).hasHours(6);
      expect(again.locator("#chart .legend strong")).hasText("123123123 Wh");
      expect(again.locator("#search")).hasValue("energy");
      expect(again.locator("#count")).hasText("1 point on boiler with “energy”");
    }
  }
}
