package dev.ferrule.text.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuggestionsTest {
  private static final List<String> KNOWN = List.of("timeout", "retries", "grid/Voltage L1");

  @ParameterizedTest
  @CsvSource({
    "timout,timeout",
    "RETRIES,retries",
    "voltage l1,grid/Voltage L1",
    "grid/Volt,grid/Voltage L1"
  })
  void findsWhatWasMeant(String typed, String meant) {
    assertThat(Suggestions.nearest(typed, KNOWN)).contains(meant);
  }

  @Test
  void staysSilentWhenNothingIsClose() {
    assertThat(Suggestions.didYouMean("colour", KNOWN)).isEmpty();
  }
}
