package dev.ferrule.schema.internal.write;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.expr.Absence;
import dev.ferrule.schema.internal.expr.Evaluation;
import dev.ferrule.schema.internal.expr.Expr;
import dev.ferrule.schema.internal.expr.FlagExpr;
import dev.ferrule.schema.internal.expr.Formula;
import dev.ferrule.schema.internal.expr.Input;
import dev.ferrule.schema.internal.expr.ListExpr;
import dev.ferrule.schema.internal.expr.NumberExpr;
import dev.ferrule.schema.internal.expr.Raw;
import dev.ferrule.schema.internal.expr.RawValues;
import dev.ferrule.schema.internal.expr.TextExpr;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** An expression, backwards. Every result is checked by evaluating it forwards again. */
public final class Inverse {
  private static final int MAX_REGISTERS = 123;
  private static final int MAX_COILS = 1968;

  /**
   * How a value becomes the contents of {@code range}.
   *
   * @param mask for a single bit of a register, that bit; else 0
   * @param needs what must be read from the device first
   * @param contents from the value and those readings, the registers or bits in address order
   */
  private record Encoder(
      AddressRange range,
      int mask,
      List<AddressRange> needs,
      BiFunction<Value, Evaluation, int[]> contents) {
    Encoder(AddressRange range, Function<Value, int[]> contents) {
      this(range, 0, List.of(), (value, in) -> contents.apply(value));
    }
  }

  private final Expr expr;
  private final Encoder encoder;

  private Inverse(Expr expr, Encoder encoder) {
    // A marker must not hide behind the empty text of a choice.
    this.expr = expr instanceof TextExpr.OrEmpty choice ? choice.inner() : expr;
    this.encoder = encoder;
  }

  /** Nothing if the formula reads inputs, or if a value does not tell what its addresses hold. */
  public static Optional<Inverse> of(Formula formula) {
    Optional<Encoder> encoder =
        formula.expr() instanceof NumberExpr number
            ? scaled(number, formula.inputs())
            : encoder(formula.expr());
    return encoder
        .filter(found -> found.range().table().writable())
        .map(found -> new Inverse(formula.expr(), found));
  }

  /** What has to be read afresh before each write, such as scale factors. */
  public List<AddressRange> needs() {
    return encoder.needs();
  }

  /** Whether this function code can carry the write. */
  public boolean suits(int function) {
    AddressRange range = encoder.range();
    return switch (function) {
      case 5 -> range.table() == Table.COILS && range.count() == 1;
      case 15 -> range.table() == Table.COILS;
      case 6 -> range.table() == Table.HOLDING_REGISTERS && range.count() == 1;
      case 16 -> range.table() == Table.HOLDING_REGISTERS;
      case 22 -> encoder.mask() != 0;
      default -> false;
    };
  }

  /**
   * Encodes a value of the expression's type.
   *
   * @param device holds what {@link #needs} names; it is changed as the write will change it
   * @throws UsageException if the value cannot or may not be stored
   */
  public Write encode(Value value, Limits limits, RawValues device) {
    AddressRange range = encoder.range();
    int most = range.table().holdsBits() ? MAX_COILS : MAX_REGISTERS;
    if (range.count() > most) {
      throw new UsageException(
          "One request writes at most " + most + " addresses. Write " + range + " in parts.");
    }
    limits.check(value, value);
    int[] contents = encoder.contents().apply(value, device.evaluation());
    if (encoder.mask() != 0) {
      return masked(value, contents[0], device);
    }
    for (int i = 0; i < contents.length; i++) {
      device.put(range.table(), range.start() + i, contents[i]);
    }
    Value readBack = readBack(value, device);
    limits.check(value, readBack);
    return range.table().holdsBits()
        ? new Write.Coils(range.start(), toBits(contents), readBack)
        : new Write.Registers(range.start(), contents, readBack);
  }

  private Write masked(Value value, int bit, RawValues device) {
    Table table = encoder.range().table();
    int address = encoder.range().start();
    Evaluation before = device.evaluation();
    expr.value(before);
    if (before.takeAbsence() == Absence.MARKER) {
      throw new UsageException(
          "The register holds its marker for 'not implemented', so its other bits are unknown."
              + " Write the whole register.");
    }
    int kept = ~encoder.mask() & 0xFFFF;
    device.put(table, address, (device.get(table, address) & kept) | bit);
    return new Write.Masked(address, kept, bit, readBack(value, device));
  }

  private Value readBack(Value wanted, RawValues device) {
    Evaluation after = device.evaluation();
    Value readBack = expr.value(after);
    Absence absence = after.takeAbsence();
    // The registers beside a single bit may be unknown, and do not matter.
    if (absence != null && absence != Absence.UNKNOWN) {
      String why =
          absence == Absence.MARKER
              ? " would be stored as the marker for 'not implemented'."
              : " could not be read back. " + absence.reason();
      throw new UsageException(Texts.quote(wanted.toString()) + why + " Give another value.");
    }
    return readBack;
  }

  private static Optional<Encoder> scaled(NumberExpr expr, List<Input> inputs) {
    Scaling scaling = Scaling.of(expr).orElse(null);
    if (scaling == null) {
      return Optional.empty();
    }
    Target target = Target.of(scaling.raw()).orElseThrow();
    List<AddressRange> needs = new ArrayList<>(inputs.stream().map(Input::range).toList());
    needs.remove(target.registers().slot());
    if (needs.stream().anyMatch(target.range()::overlaps)
        || (needs.isEmpty() && !scaling.isSolvable(new RawValues().evaluation()))) {
      return Optional.empty();
    }
    return Optional.of(
        new Encoder(
            target.range(),
            0,
            List.copyOf(needs),
            (value, in) -> target.store(scaling.solve(value, in))));
  }

  private static Optional<Encoder> encoder(Expr expr) {
    if (expr instanceof FlagExpr.Discrete discrete) {
      return Optional.of(new Encoder(discrete.address(), value -> new int[] {toRaw(value)}));
    } else if (expr instanceof FlagExpr.Bit bit) {
      return Target.of(bit.raw()).map(target -> singleBit(bit, target));
    } else if (expr instanceof TextExpr.OrEmpty text
        && text.inner() instanceof TextExpr.Choice choice
        && !choice.whenFalse().equals(choice.whenTrue())) {
      return encoder(choice.condition()).map(flag -> chosen(choice, flag));
    } else if (expr instanceof TextExpr.Enumeration named) {
      return fromBits(named.raw(), value -> enumKey(named, value.asText()));
    } else if (expr instanceof ListExpr.SetBits set) {
      return fromBits(set.raw(), value -> Spellings.bitsOf(value.asList(), set.names()));
    } else if (expr instanceof TextExpr.Characters text) {
      int count = text.raw().words().count();
      return fromBytes(text.raw(), value -> text.format().encode(value.asText(), count));
    } else if (expr instanceof TextExpr.Notated text) {
      int length = text.raw().width() / Byte.SIZE;
      return fromBytes(
          text.raw(), value -> Spellings.bytesOf(value.asText(), text.notation(), length));
    } else if (expr instanceof ListExpr.Elements list) {
      return Optional.of(
          new Encoder(
              list.addresses().range(),
              value ->
                  Target.inAddressOrder(
                      list.addresses(),
                      value.asList().stream().mapToInt(Inverse::toRaw).toArray())));
    }
    return Optional.empty();
  }

  private static Optional<Encoder> fromBits(Raw raw, Function<Value, Long> bits) {
    return Target.of(raw)
        .map(target -> new Encoder(target.range(), value -> target.store(bits.apply(value))));
  }

  private static Optional<Encoder> fromBytes(Raw raw, Function<Value, byte[]> bytes) {
    return Target.of(raw)
        .map(target -> new Encoder(target.range(), value -> target.store(bytes.apply(value))));
  }

  private static Encoder singleBit(FlagExpr.Bit bit, Target target) {
    int[] masks = target.store(1L << bit.number());
    int index = IntStream.range(0, masks.length).filter(i -> masks[i] != 0).sum();
    return new Encoder(
        new AddressRange(target.range().table(), target.range().start() + index, 1),
        masks[index],
        bit.raw().hasMarkers() ? List.of(target.range()) : List.of(),
        (value, in) -> new int[] {value.asBoolean() ? masks[index] : 0});
  }

  private static Encoder chosen(TextExpr.Choice choice, Encoder flag) {
    Map<Long, String> names = new LinkedHashMap<>();
    names.put(0L, choice.whenFalse());
    names.put(1L, choice.whenTrue());
    return new Encoder(
        flag.range(),
        flag.mask(),
        flag.needs(),
        (value, in) ->
            flag.contents().apply(Value.of(Spellings.keyOf(value.asText(), names) == 1), in));
  }

  private static long enumKey(TextExpr.Enumeration named, String name) {
    long key = Spellings.keyOf(name, named.names());
    if (Long.SIZE - Long.numberOfLeadingZeros(key) > named.raw().width()) {
      throw new UsageException(
          "The key of " + Texts.quote(name) + " does not fit its registers. Correct the schema.");
    }
    return key;
  }

  private static int toRaw(Value value) {
    if (value instanceof Value.Bool bool) {
      return bool.value() ? 1 : 0;
    }
    return Math.toIntExact(value.asLong());
  }

  private static boolean[] toBits(int[] contents) {
    boolean[] bits = new boolean[contents.length];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = contents[i] != 0;
    }
    return bits;
  }
}
