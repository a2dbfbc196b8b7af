package dev.ferrule.mqtt.internal;

import dev.ferrule.core.Point;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Describes a number as Home Assistant's sensors and its Energy dashboard want it. */
final class SensorClasses {
  /** A unit as Home Assistant spells it, the class that goes with it, and other usual spellings. */
  private record Kind(String unit, String deviceClass, List<String> spellings) {}

  private static final String NO_CLASS = "-";
  private static final List<Kind> KINDS =
      Stream.of(
              "voltage V Volt Volts VAC VDC",
              "voltage mV",
              "voltage kV",
              "current A Amp Amps Ampere AAC ADC",
              "current mA",
              "power W Watt Watts",
              "power kW",
              "power MW",
              "apparent_power VA",
              "apparent_power kVA",
              "reactive_power var",
              "reactive_power kvar",
              "energy Wh",
              "energy kWh",
              "energy MWh",
              "energy MJ",
              "energy GJ",
              "reactive_energy varh",
              "reactive_energy kvarh",
              "- VAh",
              "- kVAh",
              "- % Pct Percent",
              "frequency Hz Hertz",
              "temperature °C C degC ℃ Celsius Degreescelsius",
              "temperature °F degF",
              "temperature K",
              "pressure Pa",
              "pressure hPa",
              "pressure kPa",
              "pressure bar",
              "pressure mbar",
              "pressure psi",
              "volume m³ m3",
              "volume L Liter Litre",
              "volume_flow_rate m³/h m3/h",
              "volume_flow_rate L/min",
              "duration ms",
              "duration s Secs Seconds",
              "duration min",
              "duration h Hours",
              "speed m/s mps",
              "irradiance W/m² W/m2",
              "weight kg")
          .map(line -> List.of(line.split(" ", -1)))
          .map(words -> new Kind(words.get(1), words.get(0), words.subList(1, words.size())))
          .toList();

  private static final Set<String> TOTALS =
      Set.of("Wh", "kWh", "MWh", "MJ", "GJ", "varh", "kvarh", "VAh", "kVAh", "m³", "L");
  private static final Pattern STARTS_AFRESH =
      words("today|daily|day|month(ly)?|year(ly)?|session|heute|tag(es\\w*)?");
  private static final Pattern GAS = words("gas\\w*");
  private static final Pattern WATER = words("water\\w*|wasser\\w*");
  private static final Map<String, Pattern> BY_NAME =
      Map.of("battery", words("state of charge|soc|chastate"), "humidity", words("humidity"));

  private SensorClasses() {}

  /** By Home Assistant's keys. {@code unit} may be the user's, in place of the point's. */
  static Map<String, String> describe(String device, Point point, String unit) {
    Kind kind = kindOf(unit).orElse(new Kind(unit, NO_CLASS, List.of()));
    String name = (device + " " + point.name()).replace('_', ' ');
    boolean isTotal = TOTALS.contains(kind.unit);
    boolean rises =
        point.kind() == Point.Kind.COUNTER || (isTotal && STARTS_AFRESH.matcher(name).find());
    String deviceClass = classOf(kind, name, rises);
    Map<String, String> keys = new HashMap<>();
    keys.put("unit_of_measurement", kind.unit);
    keys.put("device_class", deviceClass.equals(NO_CLASS) ? "" : deviceClass);
    // Home Assistant allows no totals of a voltage or a power. A net energy may run back.
    boolean mayRise = isTotal || Set.of(NO_CLASS, "duration", "weight").contains(deviceClass);
    keys.put(
        "state_class", rises && mayRise ? "total_increasing" : isTotal ? "total" : "measurement");
    return keys;
  }

  private static String classOf(Kind kind, String name, boolean rises) {
    if (kind.deviceClass.equals("volume")) {
      if (GAS.matcher(name).find()) {
        return "gas";
      }
      return rises || WATER.matcher(name).find() ? "water" : "volume";
    } else if (kind.unit.equals("%")) {
      return BY_NAME.entrySet().stream()
          .filter(named -> named.getValue().matcher(name).find())
          .map(Map.Entry::getKey)
          .sorted()
          .findFirst()
          .orElse(NO_CLASS);
    }
    return kind.deviceClass;
  }

  /** Case is ignored only where that cannot turn milli into mega, or seconds into siemens. */
  private static Optional<Kind> kindOf(String unit) {
    String bare = unit.replace(" ", "");
    boolean anyCase = bare.equals("l") || (bare.length() > 1 && !bare.matches("[mM].*"));
    return KINDS.stream()
        .filter(
            kind ->
                kind.spellings.stream()
                    .anyMatch(known -> anyCase ? known.equalsIgnoreCase(bare) : known.equals(bare)))
        .findFirst();
  }

  private static Pattern words(String choices) {
    return Pattern.compile("(?i)\\b(" + choices + ")\\b");
  }
}
