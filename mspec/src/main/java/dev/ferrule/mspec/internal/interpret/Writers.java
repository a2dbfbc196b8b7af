package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.Bits;
import dev.ferrule.wire.codec.Leaf;
import dev.ferrule.wire.codec.NumberEncoding;
import dev.ferrule.wire.codec.Ops;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns layouts into functions that write and measure their values. */
final class Writers {
  @FunctionalInterface
  interface Writer {
    void write(Frame frame, @Nullable Object value);
  }

  @FunctionalInterface
  interface Measure {
    long bits(Frame frame, @Nullable Object value);
  }

  private final Evaluators evaluators;

  Writers(Evaluators evaluators) {
    this.evaluators = evaluators;
  }

  /** {@code leaf} is what a test suite calls the value. */
  Writer writer(Layout layout, String leaf) {
    if (layout instanceof Layout.Scalar scalar) {
      String dataType =
          scalar.form() == Layout.Form.KNX_FLOAT
              ? "float"
              : scalar.form().name().toLowerCase(Locale.ROOT);
      return (frame, value) -> {
        frame.out().put(scalar.bits(), raw(scalar, requireNonNull(value), frame.out()));
        trace(frame, leaf, dataType, scalar.bits(), value);
      };
    }
    if (layout instanceof Layout.Encoded encoded) {
      return traced(
          leaf,
          encoded.encoding() == NumberEncoding.VARDINT ? "int" : "uint",
          (frame, value) ->
              encoded.encoding().write(frame.out(), encoded.bits(), (Long) requireNonNull(value)));
    }
    if (layout instanceof Layout.Text text) {
      Measure size = textSize(text);
      return traced(
          leaf,
          "string",
          (frame, value) ->
              text.encoding()
                  .write(frame.out(), size.bits(frame, value), (String) requireNonNull(value)));
    }
    if (layout instanceof Layout.Bytes bytes) {
      return traced(
          leaf,
          "byte",
          counted(
              bytes.count(),
              (frame, value) -> frame.out().writeBytes((byte[]) requireNonNull(value))));
    }
    if (layout instanceof Layout.Nested) {
      return (frame, value) ->
          ((Instance) requireNonNull(value))
              .serialize(frame.out(), frame.nestedItem, frame.nestedLast);
    }
    if (layout instanceof Layout.Manual manual) {
      Evaluator write = evaluators.compile(manual.write());
      return (frame, value) -> {
        frame.slots[manual.value().slot()] = value;
        write.evaluate(frame);
      };
    }
    return wrapped((Layout.Wrapper) layout, leaf);
  }

  private Writer wrapped(Layout.Wrapper layout, String leaf) {
    if (layout instanceof Layout.Enumerated enumerated) {
      Writer inner = writer(layout.inner(), enumerated.type().name());
      return (frame, value) -> inner.write(frame, rawOf(enumerated, value));
    }
    if (layout instanceof Layout.Repeated array) {
      Writer elements = array(array, writer(layout.inner(), "value"));
      return array.hasFixedCount() ? counted(array.limit(), elements) : elements;
    }
    Writer inner = writer(layout.inner(), leaf);
    if (layout instanceof Layout.Maybe maybe) {
      return (frame, value) -> {
        if (value != null) {
          inner.write(frame, value);
        } else if (maybe.nullBytes().length > 0) {
          frame.out().writeBytes(maybe.nullBytes());
        }
      };
    }
    if (layout instanceof Layout.Ordered ordered) {
      Evaluator littleEndian = evaluators.compile(ordered.littleEndian());
      return (frame, value) -> {
        boolean outer = frame.out().swapOrder(littleEndian.test(frame));
        inner.write(frame, value);
        frame.out().swapOrder(outer);
      };
    }
    return inner;
  }

  private static Writer array(Layout.Repeated array, Writer element) {
    return (frame, value) -> {
      int count = Ops.count(value);
      for (int i = 0; i < count; i++) {
        nest(array, frame, i, count);
        try {
          element.write(frame, Evaluators.element(requireNonNull(value), i));
        } catch (RuntimeException e) {
          throw EncodeException.within(i, e);
        }
      }
      frame.nest(frame.curItem, frame.lastItem);
    };
  }

  private static void nest(Layout.Repeated array, Frame frame, int index, int count) {
    if (array.bound() == Layout.Bound.COUNT) {
      frame.nest(index, index == count - 1);
    }
  }

  private static Writer counted(Expr count, Writer writer) {
    if (!(count instanceof Expr.Literal fixed) || fixed.asLong() < 0) {
      return writer;
    }
    return (frame, value) -> {
      Ops.requireCount(Ops.count(value), fixed.asLong());
      writer.write(frame, value);
    };
  }

  private static Writer traced(String leaf, String dataType, Writer writer) {
    return (frame, value) -> {
      int start = frame.out().position();
      writer.write(frame, value);
      trace(frame, leaf, dataType, frame.out().position() - start, requireNonNull(value));
    };
  }

  private static void trace(Frame frame, String name, String dataType, int bits, Object value) {
    Consumer<Leaf> listener = frame.out().trace();
    if (listener != null) {
      listener.accept(new Leaf(name, dataType, bits, value));
    }
  }

  static long raw(Layout.Scalar scalar, Object value, BitWriter out) {
    int bits = scalar.bits();
    long raw =
        switch (scalar.form()) {
          case BIT -> (Boolean) value ? 1 : 0;
          case BYTE, UINT -> Bits.unsigned("", (Long) value, bits);
          case INT -> Bits.signed("", (Long) value, bits);
          case KNX_FLOAT -> Bits.ofKnx((Float) value);
          case FLOAT ->
              bits == 64
                  ? Double.doubleToRawLongBits((Double) value)
                  : bits == 32 ? Bits.ofFloat((Float) value) : Bits.ofHalf((Float) value);
        };
    return switch (scalar.order()) {
      case BIG -> raw;
      case LITTLE -> Bits.reverse(raw, bits);
      case AMBIENT -> out.ordered(raw, bits);
    };
  }

  private static Object rawOf(Layout.Enumerated layout, @Nullable Object value) {
    EnumType.Entry entry = (EnumType.Entry) requireNonNull(value);
    EnumType.Property property = layout.property();
    return property == null || (!entry.isKnown() && layout.type().keepsUnknown(property))
        ? entry.rawValue()
        : Ops.present(entry.get(property), property.name());
  }

  Measure measure(Layout layout) {
    int fixed = layout.fixedBits();
    if (fixed != Layout.VARIES) {
      return (frame, value) -> fixed;
    }
    if (layout instanceof Layout.Encoded encoded) {
      return (frame, value) -> encoded.encoding().lengthInBits((Long) requireNonNull(value));
    }
    if (layout instanceof Layout.Text text) {
      Measure size = textSize(text);
      return (frame, value) -> Ops.length(size.bits(frame, value));
    }
    if (layout instanceof Layout.Bytes) {
      return (frame, value) -> Ops.count(value) * 8L;
    }
    if (layout instanceof Layout.Nested) {
      return (frame, value) ->
          ((Instance) requireNonNull(value)).lengthInBits(frame.nestedItem, frame.nestedLast);
    }
    if (layout instanceof Layout.Measured measured) {
      Evaluator bits = evaluators.compile(measured.bits());
      return (frame, value) -> Ops.length(bits.integer(frame));
    }
    Layout.Wrapper wrapper = (Layout.Wrapper) layout;
    Measure inner = measure(wrapper.inner());
    if (layout instanceof Layout.Enumerated enumerated) {
      return (frame, value) -> inner.bits(frame, rawOf(enumerated, value));
    }
    if (layout instanceof Layout.Maybe maybe) {
      return (frame, value) ->
          value == null ? maybe.nullBytes().length * 8L : inner.bits(frame, value);
    }
    return layout instanceof Layout.Repeated array ? sum(array, inner) : inner;
  }

  private static Measure sum(Layout.Repeated array, Measure element) {
    long each = array.inner().fixedBits();
    if (each != Layout.VARIES) {
      return (frame, value) -> Ops.count(value) * each;
    }
    return (frame, value) -> {
      long bits = 0;
      int count = Ops.count(value);
      for (int i = 0; i < count; i++) {
        nest(array, frame, i, count);
        bits += element.bits(frame, Evaluators.element(requireNonNull(value), i));
      }
      frame.nest(frame.curItem, frame.lastItem);
      return bits;
    };
  }

  private Measure textSize(Layout.Text text) {
    if (text.fitsContent()) {
      return (frame, value) -> text.encoding().lengthInBits((String) requireNonNull(value));
    }
    Evaluator bits = evaluators.compile(text.bits());
    return (frame, value) -> bits.integer(frame);
  }
}
