package dev.ferrule.gateway.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DownsamplerTest {
  private static final Point POINT = new Point("p", Type.ANY, Access.READ);

  /** Readings in one bucket; a dash is one without a value. */
  private static String thin(String values, boolean withEnds) throws IOException {
    List<String> kept = new ArrayList<>();
    Downsampler downsampler =
        new Downsampler(
            Instant.EPOCH,
            Instant.ofEpochSecond(60),
            1,
            withEnds,
            reading -> kept.add(reading.isGood() ? reading.value().toString() : "-"));
    for (String value : values.split(" ", -1)) {
      downsampler.visit(
          value.equals("-")
              ? Reading.without(POINT, Instant.EPOCH, Quality.UNREACHABLE, "No reply.")
              : Reading.good(POINT, Instant.EPOCH, Value.parse(Type.ANY, value)));
    }
    downsampler.finishBucket();
    return String.join(" ", kept);
  }

  @ParameterizedTest
  @CsvSource({
    "3 0 4 100 50,          0 100,   3 0 100 50",
    "1 9 - - 5 6,           1 9 -,   1 9 - 6",
    "Run Fault Run Off Run, Run,     Run Fault Off Run",
    "a b c d e f g h i j -, -,       a b c d e f g h -",
    "7,                     7,       7"
  })
  void keepsTheExtremesAndForStepsAlsoTheEndsAndEachState(String all, String plain, String withEnds)
      throws IOException {
    assertThat(thin(all, false)).isEqualTo(plain);
    assertThat(thin(all, true)).isEqualTo(withEnds);
  }
}
