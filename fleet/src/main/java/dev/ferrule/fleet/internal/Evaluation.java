package dev.ferrule.fleet.internal;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.fleet.internal.Formula.Input;
import dev.ferrule.text.internal.Texts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A formula with its inputs as they were at one moment. Two are equal if no input was read between.
 *
 * @param inputs one for each of the formula's; for a watch of devices, their states
 * @param faults why it can have no value
 * @param isWaiting whether some input is on its way for the first time
 */
record Evaluation(Formula formula, List<Reading> inputs, List<Fault> faults, boolean isWaiting) {
  private static final int MAX_REASON = 400;

  /** An input that is bad. */
  record Fault(Quality quality, String reason) {}

  static Evaluation of(Formula formula, Function<String, FleetDevice> devices) {
    if (formula instanceof Formula.Compiled compiled) {
      return ofPoints(compiled, devices);
    } else if (formula instanceof Formula.AnyUnreachable watch) {
      return ofStates(watch, devices);
    }
    return new Evaluation(
        formula,
        List.of(),
        List.of(new Fault(Quality.INVALID, ((Formula.Broken) formula).reason())),
        false);
  }

  /** Whether this has other inputs than an earlier one, which may be of an earlier binding. */
  boolean differsFrom(Evaluation earlier) {
    return isWaiting != earlier.isWaiting
        || !inputs.equals(earlier.inputs)
        || !faults.equals(earlier.faults);
  }

  /** Nothing while an input has not been read yet, unless another input is already bad. */
  Optional<Reading> result(Point point, Instant time) {
    if (!faults.isEmpty()) {
      Fault first = faults.get(0);
      String more =
          faults.size() == 1 ? "" : " Inputs that are bad too: " + (faults.size() - 1) + ".";
      return Optional.of(
          Reading.without(point, time, first.quality, Texts.clip(first.reason, MAX_REASON) + more));
    } else if (isWaiting) {
      return Optional.empty();
    } else if (formula instanceof Formula.Compiled compiled) {
      return Optional.of(
          compiled
              .expression()
              .evaluate(point, time, inputs.stream().map(Reading::value).toList()));
    }
    return Optional.of(Reading.good(point, time, Value.of(!inputs.isEmpty())));
  }

  /** The inputs by path, for one that has a good result. */
  Map<String, Value> values() {
    Map<String, Value> values = new LinkedHashMap<>();
    for (int i = 0; i < inputs.size(); i++) {
      Reading input = inputs.get(i);
      values.put(
          formula instanceof Formula.Compiled compiled
              ? compiled.inputs().get(i).path()
              : input.point().name(),
          input.value());
    }
    return values;
  }

  private static Evaluation ofPoints(
      Formula.Compiled formula, Function<String, FleetDevice> devices) {
    List<Reading> readings = new ArrayList<>(formula.inputs().size());
    List<Fault> faults = new ArrayList<>();
    boolean waiting = false;
    for (String name : formula.unlisted()) {
      FleetDevice device = devices.apply(name);
      String trouble = device.lastTrouble().map(Trouble::message).orElse("");
      waiting = true;
      if (device.state() == DeviceState.UNREACHABLE || device.state() == DeviceState.DEGRADED) {
        faults.add(
            new Fault(
                device.isUp() ? Quality.INVALID : Quality.UNREACHABLE,
                "The points of " + Texts.quote(name) + " are not all found: " + trouble));
      }
    }
    for (Input input : formula.inputs()) {
      FleetDevice device = devices.apply(input.device());
      Reading reading = device.reading(input.point()).orElse(null);
      if (reading != null && !reading.isGood()) {
        faults.add(faultOf(input, reading));
      } else if (device.polled().isStale(input.point())) {
        faults.add(
            new Fault(
                Quality.UNREACHABLE,
                Texts.quote(input.path())
                    + " is stale: its polls are being left out. Check its line, or poll less often."));
      }
      if (reading == null) {
        waiting = true;
      } else {
        readings.add(reading);
      }
    }
    return new Evaluation(formula, readings, faults, waiting);
  }

  /** Never {@code unavailable}, since outputs leave out the reason of such a reading. */
  private static Fault faultOf(Input input, Reading bad) {
    return new Fault(
        bad.quality() == Quality.UNREACHABLE ? Quality.UNREACHABLE : Quality.INVALID,
        Texts.quote(input.path()) + " is " + bad.quality() + ": " + bad.reason());
  }

  /** Its inputs are the devices that are unreachable, each with the reason as its value. */
  private static Evaluation ofStates(
      Formula.AnyUnreachable formula, Function<String, FleetDevice> devices) {
    List<Reading> unreachable = new ArrayList<>();
    boolean starting = false;
    for (String name : formula.names()) {
      FleetDevice device = devices.apply(name);
      DeviceState state = device.state();
      starting |= state == DeviceState.STARTING;
      if (state == DeviceState.UNREACHABLE) {
        Trouble trouble = device.lastTrouble().orElse(new Trouble("", Instant.EPOCH));
        unreachable.add(
            Reading.good(
                new Point(name, Type.TEXT, Access.READ),
                trouble.time(),
                Value.of(trouble.message())));
      }
    }
    return new Evaluation(formula, unreachable, List.of(), starting && unreachable.isEmpty());
  }
}
