package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Damages seeds blindly, and the same way on every run. */
final class Mutator {
  private static final List<String> NUMBERS =
      List.of(
          "0",
          "-1",
          "255",
          "65535",
          "65536",
          "2147483647",
          "2147483648",
          "9223372036854775808",
          "1e999");
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\W");

  private final Random random = new Random(1);
  private final List<String> seeds;

  Mutator(List<byte[]> seeds) {
    this.seeds = seeds.stream().map(seed -> new String(seed, ISO_8859_1)).toList();
  }

  byte[] next() {
    String input = any(seeds);
    for (int changes = 1 + random.nextInt(3); changes > 0 && !input.isEmpty(); changes--) {
      input = changed(input);
    }
    return input.getBytes(ISO_8859_1);
  }

  private String changed(String input) {
    int at = random.nextInt(input.length());
    String before = input.substring(0, at);
    String after = input.substring(at + 1);
    return switch (random.nextInt(6)) {
      case 0 -> before + (char) (input.charAt(at) ^ (1 << random.nextInt(8))) + after;
      case 1 -> before + any(List.of('\0', '\1', '\177', '\200', '\377')) + after;
      case 2 -> before + after.substring(Math.min(after.length(), random.nextInt(8)));
      case 3 -> before + input.substring(at).replaceFirst("\\d+", any(NUMBERS));
      case 4 ->
          before
              + input.substring(at).replaceFirst("\\b\\w+", Matcher.quoteReplacement(anyToken()));
      default -> before + anyToken() + input.substring(at);
    };
  }

  private String anyToken() {
    return any(TOKEN.matcher(any(seeds)).results().toList()).group();
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
