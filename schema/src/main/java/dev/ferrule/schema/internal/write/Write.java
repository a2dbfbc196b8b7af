package dev.ferrule.schema.internal.write;

import dev.ferrule.core.Value;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Table;

/** What to send so that a field has a value. It always fits one request. */
public sealed interface Write {
  /** The addresses that change. */
  AddressRange range();

  /** What the field reads afterwards: the step nearest to the value that was asked for. */
  Value readBack();

  /** Holding registers from {@code start}, each 0 to 65535. */
  record Registers(int start, int[] words, Value readBack) implements Write {
    @Override
    public AddressRange range() {
      return new AddressRange(Table.HOLDING_REGISTERS, start, words.length);
    }
  }

  /** Coils from {@code start}. */
  record Coils(int start, boolean[] bits, Value readBack) implements Write {
    @Override
    public AddressRange range() {
      return new AddressRange(Table.COILS, start, bits.length);
    }
  }

  /** Some bits of one holding register; the masks are those of function 22. */
  record Masked(int address, int andMask, int orMask, Value readBack) implements Write {
    @Override
    public AddressRange range() {
      return new AddressRange(Table.HOLDING_REGISTERS, address, 1);
    }

    /** What a register that holds {@code old} holds afterwards. */
    public int applyTo(int old) {
      return (old & andMask) | (orMask & ~andMask);
    }
  }
}
