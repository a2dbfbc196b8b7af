package dev.ferrule.thingset.internal.frames;

import dev.ferrule.thingset.internal.Version;
import java.util.Arrays;
import java.util.Optional;

/** What a request asks of an endpoint, from v0.5 on. */
public enum Method {
  GET('?', 0x01),
  FETCH('?', 0x05),
  UPDATE('=', 0x07),
  CREATE('+', 0x06),
  DELETE('-', 0x04),
  EXEC('!', 0x02),
  /** An update that is never answered. */
  DESIRE('@', 0x1D);

  private final char symbol;
  private final int code;

  Method(char symbol, int code) {
    this.symbol = symbol;
    this.code = code;
  }

  /** A question mark gives {@link #GET}; only a payload makes it {@link #FETCH}. */
  static Optional<Method> withSymbol(int symbol) {
    return Arrays.stream(values()).filter(method -> method.symbol == symbol).findFirst();
  }

  static Optional<Method> withCode(int code) {
    return Arrays.stream(values()).filter(method -> method.code == code).findFirst();
  }

  char symbol() {
    return symbol;
  }

  int code(Version version) {
    return this == CREATE && version == Version.V0_5 ? EXEC.code : code;
  }
}
