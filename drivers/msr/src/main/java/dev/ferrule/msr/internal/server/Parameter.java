package dev.ferrule.msr.internal.server;

import dev.ferrule.core.Value;
import dev.ferrule.msr.MsrParameter;
import dev.ferrule.msr.internal.Layout;
import java.nio.ByteBuffer;
import java.util.function.Predicate;
import org.slf4j.LoggerFactory;

/** A parameter's value. A write replaces the whole buffer, so readers never see half of one. */
final class Parameter extends Declared implements MsrParameter {
  boolean persistent;

  /** In nanoseconds since 1970; zero until it is written. */
  long modified;

  private volatile ByteBuffer bytes;
  private Predicate<Value> check = value -> true;

  Parameter(String name, Layout layout, Value initial) {
    super(name, layout);
    this.bytes = encoded(layout, initial);
  }

  static ByteBuffer encoded(Layout layout, Value value) {
    ByteBuffer encoded = allocate(layout.size());
    layout.encode(value, encoded, 0);
    return encoded;
  }

  /** Not to be changed. */
  ByteBuffer bytes() {
    return bytes;
  }

  /** Takes over {@code next}, unless the process refuses it. */
  boolean offer(ByteBuffer next) {
    try {
      if (!check.test(layout.decode(next, 0))) {
        return false;
      }
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Parameter.class).warn("The check of {} threw", name, e);
      return false;
    }
    bytes = next;
    return true;
  }

  @Override
  public MsrParameter describe(String newUnit, String newDescription) {
    label(newUnit, newDescription);
    return this;
  }

  @Override
  public MsrParameter persistent() {
    persistent = true;
    return this;
  }

  @Override
  public MsrParameter accepting(Predicate<Value> newCheck) {
    check = newCheck;
    return this;
  }

  @Override
  public double getDouble(int index) {
    return typeOf(index).getDouble(bytes, layout.offsetOf(index));
  }

  @Override
  public long getLong(int index) {
    return typeOf(index).getLong(bytes, layout.offsetOf(index));
  }

  @Override
  public void copyTo(double[] numbers) {
    ByteBuffer now = bytes;
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = typeOf(i).getDouble(now, layout.offsetOf(i));
    }
  }

  @Override
  public Value value() {
    return layout.decode(bytes, 0);
  }
}
