package dev.ferrule.schema.internal.expr;

import dev.ferrule.core.Type;
import dev.ferrule.schema.internal.AddressRange;
import java.util.Arrays;
import java.util.List;

/**
 * A compiled expression, and all that it reads.
 *
 * @param inputs by slot; those of referenced fields included
 * @param ranges the addresses that the expression itself names
 * @param terms its size, with references written out
 */
public record Formula(
    Expr expr, List<Input> inputs, List<AddressRange> ranges, List<Use> references, int terms) {
  /** A referenced field's formula, whose inputs start at {@code slot}. */
  public record Use(int slot, Formula formula) {}

  /** Addresses with no function round them: an unsigned integer, a boolean, or a list of either. */
  public static Formula of(Addresses addresses) {
    AddressRange range = addresses.range();
    List<Input> inputs =
        Arrays.stream(addresses.order())
            .mapToObj(address -> new Input(new AddressRange(range.table(), address, 1), false, ""))
            .toList();
    return new Formula(bare(addresses), inputs, List.of(range), List.of(), 1);
  }

  private static Expr bare(Addresses addresses) {
    if (!addresses.single()) {
      return new ListExpr.Elements(addresses);
    }
    if (addresses.range().table().holdsBits()) {
      return new FlagExpr.Discrete(0, addresses.range());
    }
    Raw raw = new Raw(new Words.Registers(0, addresses), List.of());
    return new NumberExpr.RawInteger(new Type.Int(Short.SIZE, false), raw);
  }
}
