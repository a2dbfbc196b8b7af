package dev.ferrule.thingset.internal;

/** A version of the protocol. v0.3 and v0.4 pass for v0.5. */
public enum Version {
  V0_2("0.2"),
  V0_5("0.5"),
  V0_6("0.6");

  private final String number;

  Version(String number) {
    this.number = number;
  }

  /** Whether a device is a flat table in categories, and not a tree. */
  public boolean isEarly() {
    return this == V0_2;
  }

  @Override
  public String toString() {
    return number;
  }
}
