package dev.ferrule.msr.internal.server;

import dev.ferrule.msr.MsrSignal;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.NumberType;
import java.util.Locale;
import java.util.function.DoubleSupplier;

/** What moves a simulated signal. The numbers of a vector or matrix are spread over one turn. */
final class Wave implements DoubleSupplier {
  enum Shape {
    CONSTANT,
    SINE,
    COSINE,
    SAW,
    SQUARE,
    COUNTER;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Each is a fixed number, or follows a variable. */
  record Settings(
      Shape shape, DoubleSupplier offset, DoubleSupplier amplitude, DoubleSupplier frequency) {}

  private final Signal signal;
  private final Layout layout;
  private final Settings settings;
  private double phase;
  private double first;

  Wave(MsrSignal signal, Layout layout, Settings settings) {
    this.signal = (Signal) signal;
    this.signal.simulated = true;
    this.layout = layout;
    this.settings = settings;
  }

  /** The signal's first number in the latest cycle. */
  @Override
  public double getAsDouble() {
    return first;
  }

  void step(long cycle, double rate) {
    if (signal.held) {
      first = layout.typeOf(0).getDouble(signal.task.draft, signal.offset);
      return;
    }
    for (int n = 0; n < layout.numbers(); n++) {
      double turn = (phase + (double) n / layout.numbers()) % 1;
      double level =
          settings.offset.getAsDouble() + settings.amplitude.getAsDouble() * level(turn, cycle);
      first = n == 0 ? level : first;
      set(n, level);
    }
    // The phase is summed up, so that a new frequency takes over without a jump.
    double next = phase + settings.frequency.getAsDouble() / rate;
    phase = Double.isFinite(next) ? next - Math.floor(next) : phase;
  }

  private double level(double turn, long cycle) {
    return switch (settings.shape) {
      case CONSTANT -> 0;
      case SINE -> Math.sin(2 * Math.PI * turn);
      case COSINE -> Math.cos(2 * Math.PI * turn);
      case SAW -> turn;
      case SQUARE -> turn < 0.5 ? 1 : 0;
      case COUNTER -> (double) cycle;
    };
  }

  /** An integer counter wraps, as in a controller; other integers stop at their limits. */
  private void set(int index, double level) {
    NumberType type = layout.typeOf(index);
    long whole = Math.round(level);
    if (type.isReal()) {
      signal.set(index, level);
    } else if (settings.shape == Shape.COUNTER && type.size() < Long.BYTES) {
      signal.set(index, type.min() + ((whole - type.min()) & (type.max() - type.min())));
    } else {
      signal.set(index, Math.max(type.min(), Math.min(type.max(), whole)));
    }
  }
}
