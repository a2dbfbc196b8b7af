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

  /** In v0.2 a device is a flat table in categories. In all later versions it is a tree. */
  public boolean isV02() {
    return this == V0_2;
  }

  @Override
  public String toString() {
    return number;
  }
}
