package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Layout.Bound;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.codec.Bits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Turns layouts into evaluators that read them. */
final class Readers {
  private final Interpreter interpreter;
  private final Evaluators evaluators;

  Readers(Interpreter interpreter) {
    this.interpreter = interpreter;
    this.evaluators = new Evaluators(interpreter, true);
  }

  Evaluator compile(Layout layout) {
    if (layout instanceof Layout.Scalar scalar) {
      return scalar(scalar);
    }
    if (layout instanceof Layout.Encoded encoded) {
      return frame -> encoded.encoding().read(frame.in(), encoded.bits());
    }
    if (layout instanceof Layout.Text text) {
      Evaluator bits = evaluators.compile(text.bits());
      return frame -> text.encoding().read(frame.in(), bits.integer(frame));
    }
    if (layout instanceof Layout.Bytes bytes) {
      Evaluator count = evaluators.compile(bytes.count());
      return frame -> frame.in().readBytes(count.integer(frame));
    }
    if (layout instanceof Layout.Manual manual) {
      return evaluators.compile(manual.read());
    }
    if (layout instanceof Layout.Nested nested) {
      return nested(nested);
    }
    Layout.Wrapper wrapper = (Layout.Wrapper) layout;
    return wrap(wrapper, compile(wrapper.inner()));
  }

  private Evaluator wrap(Layout.Wrapper layout, Evaluator inner) {
    if (layout instanceof Layout.Enumerated enumerated) {
      EnumType type = enumerated.type();
      EnumType.Property property = enumerated.property();
      return property == null
          ? frame -> type.of(inner.value(frame))
          : frame -> type.of(property, inner.value(frame));
    }
    if (layout instanceof Layout.Repeated array) {
      return new ArrayReader(array, inner, evaluators.compile(array.limit()));
    }
    if (layout instanceof Layout.Maybe maybe) {
      return optional(maybe, inner);
    }
    if (layout instanceof Layout.Peek peek) {
      return peek(peek, inner);
    }
    if (layout instanceof Layout.Ordered ordered) {
      return ordered(evaluators.compile(ordered.littleEndian()), inner);
    }
    return layout instanceof Layout.Window window
        ? window(evaluators.compile(window.bytes()), inner)
        : inner;
  }

  private static Evaluator scalar(Layout.Scalar scalar) {
    int bits = scalar.bits();
    return switch (scalar.form()) {
      case BIT -> frame -> frame.in().take(1) != 0;
      case BYTE, UINT -> frame -> raw(scalar, frame.in());
      case INT -> frame -> Bits.extendSign(raw(scalar, frame.in()), bits);
      case KNX_FLOAT -> frame -> Bits.toKnx(raw(scalar, frame.in()));
      case FLOAT ->
          switch (bits) {
            case 16 -> frame -> Bits.toHalf(raw(scalar, frame.in()));
            case 32 -> frame -> Bits.toFloat(raw(scalar, frame.in()));
            default -> frame -> Double.longBitsToDouble(raw(scalar, frame.in()));
          };
    };
  }

  static long raw(Layout.Scalar scalar, BitReader in) {
    long raw = in.take(scalar.bits());
    if (scalar.order() == Layout.Order.BIG) {
      return raw;
    }
    return scalar.order() == Layout.Order.LITTLE
        ? Bits.reverse(raw, scalar.bits())
        : in.ordered(raw, scalar.bits());
  }

  private Evaluator nested(Layout.Nested nested) {
    StructType root = nested.type().root();
    int slots = root.traits().slots();
    Lazy<ReadPlan> plan = new Lazy<>(() -> interpreter.readPlan(root));
    Evaluator[] arguments =
        nested.arguments().stream().map(evaluators::compile).toArray(Evaluator[]::new);
    Evaluator parse =
        frame -> {
          Frame inner = frame.inner(slots);
          // Parameters have the first slots.
          for (int i = 0; i < arguments.length; i++) {
            inner.slots[i] = arguments[i].evaluate(frame);
          }
          return plan.get().parse(inner.at(frame.nestedItem, frame.nestedLast));
        };
    return root == nested.type()
        ? parse
        : frame -> Evaluators.fromDynamic(parse.evaluate(frame), nested.type());
  }

  private Evaluator optional(Layout.Maybe maybe, Evaluator inner) {
    byte[] nullBytes = maybe.nullBytes();
    Evaluator condition =
        maybe.condition() == null ? frame -> true : evaluators.compile(maybe.condition());
    int bitsToTry = maybe.bitsToTry();
    return frame -> {
      BitReader in = frame.in();
      if ((nullBytes.length > 0 && in.skipIf(nullBytes)) || !condition.test(frame)) {
        return null;
      }
      // In a stream only an optional without a condition may be absent because nothing follows.
      boolean awaited = frame.isStreaming() && (maybe.condition() != null || !in.atEnd());
      if (in.remainingBits() < bitsToTry && !awaited) {
        return null;
      }
      int start = in.position();
      try {
        return inner.evaluate(frame);
      } catch (DecodeException failure) {
        if (!maybe.rollsBack() || (awaited && failure.needsMoreBytes())) {
          throw failure;
        }
        in.rollBack(start, failure);
        return null;
      }
    };
  }

  private Evaluator peek(Layout.Peek peek, Evaluator inner) {
    Evaluator offset = evaluators.compile(peek.offset());
    boolean absorbs = peek.type() instanceof StructType;
    return frame -> {
      BitReader in = frame.in();
      int start = in.position();
      in.seek(in.positionAfter(offset.integer(frame)));
      Object value = null;
      try {
        value = inner.evaluate(frame);
      } catch (DecodeException failure) {
        if (!absorbs) {
          throw failure;
        }
        in.absorbSoft(failure);
      }
      in.returnTo(start);
      return value;
    };
  }

  private static Evaluator ordered(Evaluator littleEndian, Evaluator inner) {
    return frame -> {
      boolean outer = frame.in().swapOrder(littleEndian.test(frame));
      try {
        return inner.evaluate(frame);
      } finally {
        frame.in().swapOrder(outer);
      }
    };
  }

  private static Evaluator window(Evaluator bytes, Evaluator inner) {
    return frame -> {
      int outer = frame.in().openWindow(bytes.integer(frame));
      try {
        Object value = inner.evaluate(frame);
        frame.in().requireEnd();
        return value;
      } finally {
        frame.in().closeWindow(outer);
      }
    };
  }

  private static final class ArrayReader implements Evaluator {
    private static final int MAX_FIRST_CAPACITY = 4096;

    private final Layout.Repeated array;
    private final Evaluator element;
    private final Evaluator limit;
    private final int minBits;
    private final boolean limitSeesElements;

    ArrayReader(Layout.Repeated array, Evaluator element, Evaluator limit) {
      this.array = array;
      this.element = element;
      this.limit = limit;
      this.minBits = array.inner().minBits();
      this.limitSeesElements = array.limit().parts().contains(new Expr.Ref(array.soFar()));
    }

    @Override
    public Object evaluate(Frame frame) {
      BitReader in = frame.in();
      List<Object> elements;
      if (array.bound() == Bound.COUNT) {
        long count = limit.integer(frame);
        elements =
            new ArrayList<>(
                minBits > 0 ? Math.min(in.capacity(count, minBits), MAX_FIRST_CAPACITY) : 0);
        try {
          for (int i = 0; i < count; i++) {
            frame.nest(i, i == count - 1);
            add(frame, elements);
          }
        } finally {
          frame.nest(frame.curItem, frame.lastItem);
        }
      } else if (array.bound() == Bound.LENGTH) {
        elements = new ArrayList<>();
        for (long end = in.positionAfter(limit.integer(frame)); in.position() < end; ) {
          add(frame, elements);
        }
      } else {
        elements = new ArrayList<>();
        while (!isTerminated(frame, elements)) {
          add(frame, elements);
        }
      }
      return finish(elements);
    }

    private boolean isTerminated(Frame frame, List<Object> elements) {
      if (limitSeesElements) {
        frame.slots[array.soFar().slot()] = finish(elements);
      }
      return limit.test(frame);
    }

    private void add(Frame frame, List<Object> elements) {
      BitReader in = frame.in();
      int index = elements.size();
      int start = in.position();
      try {
        frame.countValues(1);
        elements.add(element.value(frame));
        if (array.bound() == Bound.COUNT) {
          in.limitEmpty(start);
        } else {
          in.requireProgress(start);
        }
      } catch (RuntimeException e) {
        throw in.within(index, e);
      }
    }

    private Object finish(List<Object> elements) {
      if (array.type() != Primitive.BYTES) {
        return Collections.unmodifiableList(elements);
      }
      byte[] bytes = new byte[elements.size()];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = ((Long) elements.get(i)).byteValue();
      }
      return bytes;
    }
  }
}
