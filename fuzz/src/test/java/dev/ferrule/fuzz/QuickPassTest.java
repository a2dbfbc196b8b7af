package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QuickPassTest {
  @ParameterizedTest
  @EnumSource
  void acceptsItsSeedsAndSurvivesTheirMutations(Targets name) {
    Target target = name.make();
    List<byte[]> seeds = target.seeds();
    assertThat(seeds).isNotEmpty();
    assertThat(seeds.stream().filter(seed -> !accepts(target, seed)).map(QuickPassTest::shown))
        .as("refused seeds")
        .isEmpty();

    Mutator mutator = new Mutator(seeds);
    List<Boolean> verdicts =
        Stream.generate(mutator::next)
            .limit(name.quickRuns)
            .map(input -> accepts(target, input))
            .toList();
    assertThat(verdicts).as("some mutations pass and some do not").contains(true, false);
  }

  private static boolean accepts(Target target, byte[] input) {
    try {
      return target.accepts(input);
    } catch (RuntimeException | AssertionError | StackOverflowError finding) {
      throw new AssertionError(finding + "\nThe input was: " + shown(input), finding);
    }
  }

  private static String shown(byte[] input) {
    return Pattern.compile("[^ -~\n]")
        .matcher(new String(input, ISO_8859_1))
        .replaceAll(odd -> "\\\\x" + HexFormat.of().toHexDigits((byte) odd.group().charAt(0)));
  }
}
