package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.BitWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of reading, writing or measuring one message. */
final class Frame {
  /** A value can take a few hundred bytes of memory for one bit of input, or for none. */
  private static final int MAX_VALUES = 300_000;

  private static final int[] NO_SPANS = {};

  static final Object[] NONE_GIVEN = {};

  /** By {@link Variable#slot}; boxed as in {@link Expr.Literal}. */
  final @Nullable Object[] slots;

  /** For each slot, where its field began and ended; then the same for the message. */
  final int[] spans;

  /** This message's place in the nearest counted array. */
  int curItem;

  boolean lastItem;

  /** The place of the message that a field of this one is about to read or write. */
  int nestedItem;

  boolean nestedLast;

  /** While writing: the values of {@link Expr.Given}, or none if they are not known. */
  @Nullable Object[] given = NONE_GIVEN;

  /** While reading: whether the input is other than that of the outermost message. */
  boolean elsewhere;

  /** While reading: the type, or the case of it that has been chosen so far. */
  @Nullable StructType reached;

  /** While reading for a {@link PartialMessage}: the messages begun inside this one. */
  @Nullable List<Frame> begun;

  /** The sum so far, while measuring. */
  long bits;

  private final @Nullable BitReader in;
  private final @Nullable BitWriter out;
  private final @Nullable Instance self;
  private final boolean streaming;

  /** The frame of the outermost message, which counts the values of all. */
  private Frame outermost = this;

  private int values;

  private Frame(
      @Nullable Object[] slots,
      int[] spans,
      @Nullable BitReader in,
      @Nullable BitWriter out,
      @Nullable Instance self,
      boolean streaming) {
    this.slots = slots;
    this.spans = spans;
    this.in = in;
    this.out = out;
    this.self = self;
    this.streaming = streaming;
  }

  static Frame forReading(int slots, BitReader in, boolean streaming) {
    return new Frame(new Object[slots], new int[2 * slots + 2], in, null, null, streaming);
  }

  static Frame forReading(StructType type, BitReader in, boolean streaming) {
    return forReading(type.traits().slots(), in, streaming);
  }

  /** The frame for reading a message inside this one. */
  Frame inner(int innerSlots) {
    countValues(innerSlots);
    Frame inner = forReading(innerSlots, in(), streaming);
    inner.outermost = outermost;
    inner.elsewhere = elsewhere;
    if (begun != null) {
      inner.begun = new ArrayList<>();
      begun.add(inner);
    }
    return inner;
  }

  void countValues(int more) {
    outermost.values += more;
    if (outermost.values > MAX_VALUES) {
      throw in().overLimit(
              "the message has over "
                  + MAX_VALUES
                  + " fields and elements, which is the interpreter's limit");
    }
  }

  /** {@code slots} are the message's own, or a copy if marks and locals will be put in them. */
  static Frame over(Instance self, @Nullable Object[] slots, @Nullable BitWriter out) {
    return new Frame(slots, NO_SPANS, null, out, self, false);
  }

  Frame at(int item, boolean last) {
    curItem = item;
    lastItem = last;
    nest(item, last);
    return this;
  }

  void nest(int item, boolean last) {
    nestedItem = item;
    nestedLast = last;
  }

  BitReader in() {
    return requireNonNull(in);
  }

  BitWriter out() {
    return requireNonNull(out);
  }

  Instance self() {
    return requireNonNull(self);
  }

  /** The reader, if the places in it are those that the user is shown. */
  @Nullable BitReader shownInput() {
    return elsewhere ? null : in;
  }

  /** The spans of a message that ends here, as places in the outermost input, or as none. */
  int[] finishSpans() {
    spans[spans.length - 1] = in().position();
    if (elsewhere) {
      Arrays.fill(spans, Instance.OFF_THE_WIRE);
    } else {
      in().locate(spans);
    }
    return spans;
  }

  /** A frame for writing this message somewhere else, to see how long it becomes. */
  Frame scratch() {
    return over(self(), slots.clone(), new BitWriter().unchecked()).at(nestedItem, nestedLast);
  }

  /** Whether more input may follow what the reader holds. */
  boolean isStreaming() {
    return streaming;
  }

  long position() {
    return in != null ? in.position() : out != null ? out.position() : bits;
  }
}
