package dev.ferrule.core.internal.device;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.List;

/** The mistakes that a call can have, in the same words for every driver. */
public final class FunctionNames {
  private static final int MAX_LISTED_CHARACTERS = 400;

  private FunctionNames() {}

  /** Checks a call of one of the {@code known} functions, none of which takes arguments. */
  public static void requirePlain(String function, List<Value> arguments, List<String> known) {
    if (!known.contains(function)) {
      throw unknown(function, known);
    } else if (!arguments.isEmpty()) {
      throw new UsageException(Texts.quote(function) + " takes no arguments. Leave them out.");
    }
  }

  public static UsageException unknown(String function, List<String> known) {
    String advice =
        known.isEmpty()
            ? "See the device's manual."
            : "The device has: "
                + Texts.clip(String.join(", ", known), MAX_LISTED_CHARACTERS)
                + ".";
    return new UsageException(
        "No function is named "
            + Texts.quote(function)
            + "."
            + Suggestions.didYouMean(function, known)
            + " "
            + advice);
  }
}
