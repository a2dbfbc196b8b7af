package dev.ferrule.msr;

import dev.ferrule.core.Point;

/**
 * A parameter or a signal, as the server lists it.
 *
 * @param index its number among those of its kind, which may change when the server restarts
 * @param rate the cycles a second of a signal's task; zero for a parameter, or if unknown
 * @param persistent whether the server keeps a parameter's value from run to run
 */
public record MsrVariable(Point point, Kind kind, int index, double rate, boolean persistent) {
  /** Clients write parameters; the process computes signals. */
  public enum Kind {
    PARAMETER,
    SIGNAL
  }
}
