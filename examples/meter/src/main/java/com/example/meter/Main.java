package com.example.meter;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;

/** Prints every point of the device whose URI is the argument. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    try (Device meter = Ferrule.open(args[0])) {
      meter.read(meter.points()).forEach(System.out::println);
    }
  }
}
