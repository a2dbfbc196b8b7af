package dev.ferrule.core.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
  @ParameterizedTest
  @CsvSource({
    "grid/*,grid/Voltage L1,true",
    "*,grid/V,false",
    "**,grid/V,true",
    "**/V*,a/b/V1,true",
    "/osc/*,/osc/a/b,false",
    "*/* L1,grid/Voltage L1,true",
    "a.c*,abc,false"
  })
  void matchesWithinAndAcrossSegments(String glob, String name, boolean expected) {
    assertThat(Glob.matches(glob, name)).isEqualTo(expected);
  }
}
