package dev.ferrule.schema.internal.write;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The least and the most that may be written to a field, in its unit. Null sets no limit. */
public record Limits(@Nullable BigDecimal min, @Nullable BigDecimal max) {
  public static final Limits NONE = new Limits(null, null);

  /** Refuses a number beyond a limit, and one whose nearest step is. */
  void check(Value wanted, Value step) {
    if (!allows(wanted)) {
      throw new UsageException(wanted + " is beyond the schema's limits. Give " + allowed() + ".");
    }
    if (!allows(step)) {
      throw new UsageException(
          "%s would be stored as %s, which is beyond the schema's limits. Give %s."
              .formatted(wanted, step, allowed()));
    }
  }

  boolean allows(Value value) {
    if (min == null && max == null) {
      return true;
    }
    BigDecimal number = Scaling.decimal(value);
    return (min == null || number.compareTo(min) >= 0)
        && (max == null || number.compareTo(max) <= 0);
  }

  String allowed() {
    if (min != null && max != null) {
      return "from " + min.toPlainString() + " to " + max.toPlainString();
    } else if (min != null) {
      return "at least " + min.toPlainString();
    }
    return max != null ? "at most " + max.toPlainString() : "any number";
  }
}
