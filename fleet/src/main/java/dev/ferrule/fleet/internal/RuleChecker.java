package dev.ferrule.fleet.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.internal.device.Glob;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks computed points and alarms against what the files tell of the devices. */
final class RuleChecker {
  private RuleChecker() {}

  static void check(
      List<RuleEntry> entries,
      List<PlannedDevice> devices,
      Map<String, PolledPoints> polled,
      Problems problems) {
    Map<String, BoundRule> bound =
        RuleBinder.bind(entries.stream().map(RuleEntry::rule).toList(), polled);
    Map<String, PlannedDevice> plans = new HashMap<>();
    devices.forEach(device -> plans.put(device.config().name(), device));
    for (RuleEntry entry : entries) {
      Rule rule = entry.rule();
      List<Formula> formulas = requireNonNull(bound.get(rule.path())).formulas();
      for (int i = 0; i < formulas.size(); i++) {
        YamlNode text = entry.expressions().get(i);
        // An expression that is not text has been reported while the file was read.
        if (formulas.get(i) instanceof Formula.Broken broken && text.isScalar()) {
          problems.error(text.locationOf(broken.index()), broken.reason());
        }
      }
      PlannedDevice plan = plans.get(rule.device());
      if (plan != null && mayPoll(plan, requireNonNull(polled.get(rule.device())), rule.point())) {
        entry
            .name()
            .error(
                Texts.quote(rule.device())
                    + " may poll a point of this name too. Choose another name or device, or narrow its 'points'.");
      }
    }
  }

  private static boolean mayPoll(PlannedDevice device, PolledPoints known, String point) {
    if (!device.listsOwnPoints()) {
      return known.named(point).isPresent();
    }
    return device.config().groups().stream()
        .flatMap(group -> group.points().stream())
        .anyMatch(glob -> Glob.matches(glob, point) || Glob.matches(glob, "/" + point));
  }
}
