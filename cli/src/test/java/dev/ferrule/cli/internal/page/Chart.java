package dev.ferrule.cli.internal.page;

import static dev.ferrule.cli.internal.page.Chromium.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/** What the page's chart holds at one moment. Times are in milliseconds. */
record Chart(long from, long to, List<Series> series) {
  /** The value is null in a gap. */
  record Span(long from, long to, Object value) {}

  record Series(String name, String unit, String form, List<Span> spans) {
    /** Each time that the value changed. */
    List<Object> values() {
      List<Object> values = new ArrayList<>();
      for (Span span : spans) {
        if (values.isEmpty() || !Objects.equals(values.get(values.size() - 1), span.value)) {
          values.add(span.value);
        }
      }
      return values;
    }
  }

  /** Waits until what the address asks for has been loaded. */
  static Chart of(Page page) {
    expect(page.locator("#chart-card")).hasAttribute("aria-busy", "false");
    String json =
        (String)
            page.evaluate(
                """
                async () => {
                  const { range, series } = (await import('./chart.js')).plots;
                  return JSON.stringify({ ...range, series });
                }""");
    try {
      return new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .readValue(json, Chart.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Chart once(Page page, Predicate<Chart> condition) {
    return await()
        .pollInSameThread()
        .atMost(Duration.ofSeconds(30))
        .until(() -> of(page), condition);
  }

  /**
   * For each column of the first plot, from left to right: whether the first series is drawn in it.
   */
  static String ink(Page page) {
    return (String)
        page.evaluate(
            """
            () => {
              const canvas = document.querySelector('#chart canvas');
              const { offsetLeft, offsetWidth } = document.querySelector('#chart .u-over');
              const pen = canvas.getContext('2d');
              const hasInk = (pixels) => pixels.some((red, i) => i % 4 === 0 && red < 100 && pixels[i + 2] > 120 && pixels[i + 3] > 60);
              return Array.from({ length: offsetWidth }, (none, x) =>
                hasInk(pen.getImageData(offsetLeft + x, 0, 1, canvas.height).data) ? '#' : '.').join('');
            }""");
  }

  Duration length() {
    return Duration.ofMillis(to - from);
  }

  Series only() {
    assertThat(series).hasSize(1);
    return series.get(0);
  }
}
