package dev.ferrule.fleet.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.device.Glob;
import dev.ferrule.fleet.internal.Formula.Input;
import dev.ferrule.schema.internal.expr.PointExpression;
import dev.ferrule.schema.internal.expr.SyntaxError;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Finds the points that rules name, and an order to evaluate them in. A check does this with what
 * the files tell, and a running fleet again whenever a device's points change.
 */
final class RuleBinder {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_INPUTS = 1_000_000;

  private final Map<String, ? extends PolledPoints> polled;
  private final Map<String, Map<String, Rule>> rulesByDevice = new LinkedHashMap<>();
  private final Set<String> devices = new LinkedHashSet<>();
  private final Map<String, BoundRule> bound = new LinkedHashMap<>();
  private final Map<String, Integer> depths = new HashMap<>();
  private final List<String> underWay = new ArrayList<>();
  private int inputCount;

  private RuleBinder(List<Rule> rules, Map<String, ? extends PolledPoints> polled) {
    this.polled = polled;
    rules.forEach(
        rule ->
            rulesByDevice
                .computeIfAbsent(rule.device(), name -> new LinkedHashMap<>())
                .put(rule.point(), rule));
    devices.addAll(polled.keySet());
    devices.addAll(rulesByDevice.keySet());
  }

  /** By path, each rule after those that it reads. */
  static Map<String, BoundRule> bind(List<Rule> rules, Map<String, ? extends PolledPoints> polled) {
    RuleBinder binder = new RuleBinder(rules, polled);
    rules.forEach(binder::bound);
    return binder.bound;
  }

  private BoundRule bound(Rule rule) {
    BoundRule known = bound.get(rule.path());
    if (known == null) {
      underWay.add(rule.path());
      known = rule instanceof Rule.Computed computed ? bind(computed) : bind((Rule.Alarm) rule);
      underWay.remove(underWay.size() - 1);
      bound.put(rule.path(), known);
    }
    return known;
  }

  private BoundRule bind(Rule.Computed rule) {
    Formula formula = compile(rule.expression(), PointExpression::compile);
    Type type = Type.ANY;
    List<String> choices = List.of();
    if (formula instanceof Formula.Compiled compiled && compiled.unlisted().isEmpty()) {
      type = compiled.expression().type();
      choices = compiled.expression().choices();
    }
    return new BoundRule(
        rule,
        new Point(
            rule.point(),
            type,
            rule.unit(),
            Access.READ,
            rule.description(),
            Limits.NONE,
            choices,
            rule.kind()),
        List.of(formula));
  }

  private BoundRule bind(Rule.Alarm rule) {
    List<Formula> formulas = new ArrayList<>();
    formulas.add(
        rule.watchesDevices()
            ? anyUnreachable(rule.when())
            : compile(rule.when(), PointExpression::compileCondition));
    rule.until()
        .ifPresent(until -> formulas.add(compile(until, PointExpression::compileCondition)));
    return new BoundRule(
        rule, new Point(rule.point(), Type.BOOL, "", Access.READ, rule.description()), formulas);
  }

  private Formula anyUnreachable(String glob) {
    List<String> names = matching(glob, polled.keySet());
    return names.isEmpty()
        ? new Formula.Broken(
            0,
            "No device with a uri matches "
                + Texts.quote(glob)
                + "."
                + Suggestions.didYouMean(glob, polled.keySet()))
        : new Formula.AnyUnreachable(names);
  }

  private Formula compile(
      String text, BiFunction<String, PointExpression.Lookup, PointExpression> compiler) {
    List<Input> inputs = new ArrayList<>();
    List<String> unlisted = new ArrayList<>();
    try {
      return new Formula.Compiled(
          compiler.apply(text, reference -> find(reference, inputs, unlisted)), inputs, unlisted);
    } catch (SyntaxError e) {
      return new Formula.Broken(e.index(), e.getMessage());
    }
  }

  /** Gives the points under their paths, and notes where each comes from. */
  private List<Point> find(String reference, List<Input> inputs, List<String> unlisted) {
    String[] parts = reference.split("/", 2);
    if (parts.length < 2) {
      throw new UsageException("Name the device and the point, as in {meter/grid/Power}.");
    }
    List<String> names = matching(parts[0], devices);
    if (names.isEmpty()) {
      throw new UsageException(
          "No device matches "
              + Texts.quote(parts[0])
              + "."
              + Suggestions.didYouMean(parts[0], devices));
    }
    List<Point> found = new ArrayList<>();
    for (String device : names) {
      List<Point> points = pointsOf(device, parts[1]);
      for (Point point : points) {
        Input input = new Input(device, point.name());
        inputs.add(input);
        found.add(
            new Point(
                input.path(),
                point.type(),
                point.unit(),
                Access.READ,
                "",
                Limits.NONE,
                point.choices(),
                point.kind()));
      }
      PolledPoints own = polled.get(device);
      if (own != null && !own.isComplete() && (points.isEmpty() || parts[1].contains("*"))) {
        unlisted.add(device);
        found.add(new Point(reference, Type.ANY, Access.READ));
      } else if (own != null && points.isEmpty() && own.leavesOut(parts[1])) {
        // Left out silently, this device would make a sum too small with no sign of it.
        throw new UsageException(
            Texts.quote(device)
                + " does not poll "
                + Texts.quote(parts[1])
                + ". Add that to its 'points'.");
      }
    }
    checkFound(found, names, parts[1]);
    return found;
  }

  private void checkFound(List<Point> found, List<String> deviceNames, String point) {
    inputCount += found.size();
    List<String> units =
        found.stream().map(Point::unit).filter(unit -> !unit.isEmpty()).distinct().toList();
    if (found.isEmpty()) {
      String device = deviceNames.get(0);
      List<String> known = new ArrayList<>(rulesByDevice.getOrDefault(device, Map.of()).keySet());
      Optional.ofNullable(polled.get(device))
          .ifPresent(own -> own.all().forEach(each -> known.add(each.name())));
      String guess = Suggestions.didYouMean(point, known);
      throw new UsageException(
          "%s has no point %s that is polled or computed.%s"
              .formatted(
                  Texts.quote(device),
                  Texts.quote(point),
                  guess.isEmpty() ? " Check the name, and its 'points'." : guess));
    } else if (units.size() > 1) {
      throw new UsageException(
          "These points have different units: %s and %s. Name them apart, and convert one."
              .formatted(Texts.quote(units.get(0)), Texts.quote(units.get(1))));
    } else if (inputCount > MAX_INPUTS) {
      throw new UsageException(
          "All expressions together may read "
              + MAX_INPUTS
              + " points. Compute what they share once.");
    }
  }

  private List<Point> pointsOf(String device, String glob) {
    List<Point> points = new ArrayList<>();
    PolledPoints own = polled.get(device);
    if (own != null && glob.contains("*")) {
      own.all().stream()
          .filter(
              point -> Glob.matches(glob, point.name()) || Glob.matches("/" + glob, point.name()))
          .forEach(points::add);
    } else if (own != null) {
      own.named(glob).or(() -> own.named("/" + glob)).ifPresent(points::add);
    }
    Map<String, Rule> rules = rulesByDevice.getOrDefault(device, Map.of());
    for (String name : matching(glob, rules.keySet())) {
      points.add(pointOf(requireNonNull(rules.get(name))));
    }
    return points;
  }

  private Point pointOf(Rule input) {
    int start = underWay.indexOf(input.path());
    if (start >= 0) {
      throw new UsageException(
          "This depends on itself: %s → %s. Break the cycle."
              .formatted(
                  String.join(" → ", underWay.subList(start, underWay.size())), input.path()));
    } else if (underWay.size() + depths.getOrDefault(input.path(), 0) >= MAX_DEPTH) {
      throw new UsageException(
          "Computed points may build on each other " + MAX_DEPTH + " deep. Join some.");
    }
    Point point = bound(input).point();
    depths.merge(
        underWay.get(underWay.size() - 1), depths.getOrDefault(input.path(), 0) + 1, Math::max);
    return point;
  }

  private static List<String> matching(String glob, Set<String> names) {
    if (!glob.contains("*")) {
      return names.contains(glob) ? List.of(glob) : List.of();
    }
    return names.stream().filter(name -> Glob.matches(glob, name)).toList();
  }
}
