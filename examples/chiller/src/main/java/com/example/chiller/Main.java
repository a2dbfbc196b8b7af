package com.example.chiller;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;

/** Reads and writes a simulated chiller through the class that is generated from its schema. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    String uri = "modbus://127.0.0.1:0?schema=src/main/schemas/chiller.yaml";
    try (Simulator simulator = Ferrule.simulate(uri);
        Device device = Ferrule.open(simulator.uri())) {
      Chiller chiller = new Chiller(device);
      chiller.water().setFlowSetpoint(6.5);

      var water = chiller.snapshot().water();
      System.out.println(water.flowTemperature() + " on its way to " + water.flowSetpoint());
      System.out.println(water.mode() + " " + water.alarms());
    }
  }
}
