package dev.ferrule.thingset.internal.frames;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The functions of v0.2. The first six are the categories that hold a device's objects. */
public enum V02Function {
  INFO(0x01),
  CONF(0x02),
  INPUT(0x03),
  OUTPUT(0x04),
  REC(0x05),
  CAL(0x06),
  ANY(0x09),
  EXEC(0x0B),
  NAME(0x0E),
  AUTH(0x10),
  LOG(0x11),
  PUB(0x12);

  private final int code;
  private final String word = name().toLowerCase(Locale.ROOT);

  V02Function(int code) {
    this.code = code;
  }

  public static List<V02Function> categories() {
    return List.of(INFO, CONF, INPUT, OUTPUT, REC, CAL);
  }

  public static Optional<V02Function> named(String word) {
    return Arrays.stream(values()).filter(function -> function.word.equals(word)).findFirst();
  }

  static Optional<V02Function> withCode(int code) {
    return Arrays.stream(values()).filter(function -> function.code == code).findFirst();
  }

  public boolean isCategory() {
    return code <= CAL.code;
  }

  /** Whether it has named channels in place of objects. */
  public boolean hasChannels() {
    return this == PUB || this == LOG;
  }

  public boolean hasTextForm() {
    return this != ANY && this != NAME;
  }

  int code() {
    return code;
  }

  @Override
  public String toString() {
    return word;
  }
}
