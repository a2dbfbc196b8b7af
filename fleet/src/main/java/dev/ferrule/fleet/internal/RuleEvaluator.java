package dev.ferrule.fleet.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.device.Changes;
import dev.ferrule.core.internal.io.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the computed points and the alarms current. It evaluates on a loop of its own, a moment
 * after an input is read, so that inputs which are polled together give one result.
 */
final class RuleEvaluator implements FleetListener {
  private static final Duration GATHERING_TIME = Duration.ofMillis(50);

  /**
   * The state of one rule. It is kept when the rule's inputs are looked up again, and through
   * reloads that do not change the rule.
   */
  private static final class Node {
    final Rule rule;
    final @Nullable Changes changes;
    BoundRule bound;
    Set<String> inputDevices = Set.of();
    List<Evaluation> last = List.of();

    Node(BoundRule bound) {
      this.rule = bound.rule();
      this.bound = bound;
      Double deadband =
          rule instanceof Rule.Computed computed ? computed.deadband() : Double.valueOf(0);
      this.changes = deadband == null ? null : new Changes(deadband);
    }
  }

  private final Loop loop;
  private final FleetListener events;
  private final Set<String> updated = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final AtomicBoolean bindingOutdated = new AtomicBoolean();
  private final Map<String, AlarmLatch> latches = new ConcurrentHashMap<>();
  private volatile Set<String> inputDevices = Set.of();
  private volatile boolean running;

  // Only the loop touches these.
  private List<Rule> rules = List.of();
  private Map<String, FleetDevice> devices = Map.of();
  private Map<String, Node> nodes = Map.of();

  RuleEvaluator(Loop loop, FleetListener events) {
    this.loop = loop;
    this.events = events;
  }

  /** No event follows once this has returned, until {@link #resume}. */
  void suspend() {
    loop.finish(() -> running = false);
  }

  void resume() {
    loop.finish(() -> running = !rules.isEmpty());
    bindAgainSoon();
  }

  /**
   * Takes other rules and devices, while suspended.
   *
   * @param earlier the last change of an alarm before it came to this fleet
   */
  void apply(
      List<Rule> newRules,
      Map<String, FleetDevice> newDevices,
      Function<String, Optional<AlarmChange>> earlier) {
    Map<String, AlarmLatch> wanted = new HashMap<>();
    for (Rule rule : newRules) {
      if (rule instanceof Rule.Alarm) {
        AlarmLatch latch = latches.get(rule.point());
        wanted.put(
            rule.point(),
            latch != null
                ? latch
                : new AlarmLatch(
                    loop, events, this::calculate, earlier.apply(rule.point()).orElse(null)));
      }
    }
    loop.finish(
        () -> {
          latches.forEach(
              (name, latch) -> {
                if (!wanted.containsKey(name)) {
                  latch.stopWaiting();
                }
              });
          latches.keySet().retainAll(wanted.keySet());
          latches.putAll(wanted);
          rules = newRules;
          devices = newDevices;
          bind();
        });
  }

  Optional<AlarmChange> lastChange(String alarm) {
    return Optional.ofNullable(latches.get(alarm)).flatMap(AlarmLatch::lastChange);
  }

  @Override
  public void updated(FleetDevice device) {
    if (inputDevices.contains(device.name())) {
      updated.add(device.name());
      calculateSoon();
    }
  }

  @Override
  public void stateChanged(FleetDevice device, DeviceState before, DeviceState now, String reason) {
    updated(device);
  }

  /** A glob may match more, or an input have another type. */
  @Override
  public void pointsChanged(FleetDevice device) {
    bindAgainSoon();
  }

  private void bindAgainSoon() {
    bindingOutdated.set(true);
    calculateSoon();
  }

  private void calculateSoon() {
    if (running && !scheduled.getAndSet(true)) {
      loop.schedule(
          GATHERING_TIME.toNanos(),
          () -> {
            scheduled.set(false);
            calculate();
          });
    }
  }

  private void bind() {
    Map<String, PolledPoints> polled = new LinkedHashMap<>();
    devices.forEach(
        (name, device) -> device.plan().ifPresent(plan -> polled.put(name, device.polledPoints())));
    Map<String, BoundRule> bound = RuleBinder.bind(rules, polled);
    Map<String, Node> before = nodes;
    nodes = new LinkedHashMap<>();
    bound.forEach((path, rule) -> nodes.put(path, nodeFor(rule, before.get(path))));
    inputDevices =
        nodes.values().stream()
            .flatMap(node -> node.inputDevices.stream())
            .collect(Collectors.toSet());

    Map<String, List<Point>> points = new HashMap<>();
    rules.forEach(
        rule ->
            points
                .computeIfAbsent(rule.device(), name -> new ArrayList<>())
                .add(requireNonNull(bound.get(rule.path())).point()));
    devices.forEach(
        (name, device) -> {
          if (device.computed().replacePoints(points.getOrDefault(name, List.of()))) {
            device.pointsChanged();
          }
        });
  }

  private Node nodeFor(BoundRule bound, @Nullable Node before) {
    boolean same =
        before != null
            && before.rule.equals(bound.rule())
            && before.bound.point().equals(bound.point());
    Node node = same ? requireNonNull(before) : new Node(bound);
    if (!same && bound.rule() instanceof Rule.Alarm alarm) {
      requireNonNull(latches.get(alarm.point())).stopWaiting();
    }
    node.bound = bound;
    node.inputDevices =
        bound.formulas().stream().flatMap(Formula::devices).collect(Collectors.toSet());
    return node;
  }

  private void calculate() {
    if (!running) {
      return;
    }
    boolean all = bindingOutdated.getAndSet(false);
    if (all) {
      bind();
    }
    Set<String> fresh = new HashSet<>(updated);
    updated.removeAll(fresh);
    Map<FleetDevice, List<Reading>> reports = new LinkedHashMap<>();
    for (Node node : nodes.values()) {
      AlarmLatch latch = node.rule instanceof Rule.Alarm ? latches.get(node.rule.point()) : null;
      boolean due = latch != null && latch.isDue();
      if (all || due || !Collections.disjoint(fresh, node.inputDevices)) {
        FleetDevice owner = device(node.rule.device());
        evaluate(node, latch, due || owner.reading(node.rule.point()).isEmpty())
            .ifPresent(
                reading -> {
                  fresh.add(owner.name());
                  List<Reading> kept = owner.keep(owner.computed(), List.of(reading));
                  reports
                      .computeIfAbsent(owner, any -> new ArrayList<>())
                      .addAll(node.changes == null ? kept : node.changes.filter(kept));
                });
      }
    }
    reports.forEach(this::report);
  }

  private Optional<Reading> evaluate(
      Node node, @Nullable AlarmLatch latch, boolean evenIfUnchanged) {
    List<Evaluation> before = node.last;
    List<Evaluation> now =
        node.bound.formulas().stream()
            .map(formula -> Evaluation.of(formula, this::device))
            .toList();
    node.last = now;
    if (!evenIfUnchanged
        && !before.isEmpty()
        && IntStream.range(0, now.size()).noneMatch(i -> now.get(i).differsFrom(before.get(i)))) {
      return Optional.empty();
    }
    Point point = node.bound.point();
    return latch == null
        ? now.get(0).result(point, loop.now())
        : latch.update((Rule.Alarm) node.rule, point, now);
  }

  private void report(FleetDevice device, List<Reading> readings) {
    if (device.plan().isEmpty()) {
      device.setState(device.computed().hasFailures() ? DeviceState.DEGRADED : DeviceState.OK);
    }
    if (!readings.isEmpty()) {
      events.readings(device.name(), readings);
    }
  }

  private FleetDevice device(String name) {
    return requireNonNull(devices.get(name), name);
  }
}
