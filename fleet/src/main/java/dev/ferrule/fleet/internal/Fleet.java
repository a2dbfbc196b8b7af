package dev.ferrule.fleet.internal;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.text.internal.Problems;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A list of devices that can change while it is polled. None of them, however slow or dead, holds
 * up another.
 */
public final class Fleet implements FleetView, AutoCloseable {
  private static final int STARTED_TOGETHER = 100;

  /**
   * It does not divide a second evenly, so that later batches do not poll at the same moments as
   * earlier ones.
   */
  private static final Duration BETWEEN_STARTS = Duration.ofMillis(102);

  private final Network network;
  private final Listeners listeners = new Listeners();
  private final RuleEvaluator evaluator;
  private final Function<String, Optional<AlarmChange>> earlierChanges;
  private volatile Map<String, FleetDevice> devices = Map.of();
  private volatile Map<String, List<FleetDevice>> byLine = Map.of();
  private volatile FleetPlan applied = new FleetPlan(List.of(), List.of());
  private boolean started;

  /** It has no devices until a plan is applied. */
  public Fleet(Network network) {
    this(network, alarm -> Optional.empty());
  }

  /**
   * A fleet whose alarms go on from where they were.
   *
   * @param earlierChanges an alarm's last change before this fleet had it, so that a restart
   *     neither sets it again nor forgets to clear it
   */
  public Fleet(Network network, Function<String, Optional<AlarmChange>> earlierChanges) {
    this.network = network;
    this.earlierChanges = earlierChanges;
    this.evaluator = new RuleEvaluator(network.nextLoop(), listeners);
    listeners.add(evaluator);
  }

  /**
   * Notes each URI, file and name that is wrong. It contacts nothing, and does not disturb a fleet
   * that is running. The plan is of use only if there were no errors.
   */
  public static FleetPlan check(FleetConfig config, Problems problems) {
    DeviceChecker checker = new DeviceChecker(problems, !config.rules().isEmpty());
    List<PlannedDevice> devices = checker.check(config.devices());
    RuleChecker.check(config.rules(), devices, checker.polled(), problems);
    return new FleetPlan(devices, config.rules().stream().map(RuleEntry::rule).toList());
  }

  /** Returns what stops the listening. */
  public Runnable listen(FleetListener listener) {
    return listeners.add(listener);
  }

  /**
   * Adds, removes and reopens devices to match the plan. A device that is unchanged is not touched.
   */
  public synchronized FleetChanges apply(FleetPlan plan) {
    Map<String, FleetDevice> before = devices;
    Map<String, FleetDevice> after = devicesOf(plan);
    List<FleetDevice> leaving = onlyIn(before, after);
    List<FleetDevice> coming = onlyIn(after, before);

    evaluator.suspend();
    Map<FleetDevice, String> failures = exchange(leaving, coming);
    devices = after;
    byLine =
        withUri(after).values().stream()
            .collect(groupingBy(device -> device.plan().orElseThrow().line()));
    leaving.forEach(listeners::removed);
    coming.forEach(listeners::added);
    failures.forEach(this::giveUp);
    evaluator.apply(plan.rules(), after, earlierChanges);
    if (started) {
      startPolling(coming);
      evaluator.resume();
    }

    FleetChanges changes =
        new FleetChanges(
            Difference.between(withUri(before), withUri(after), Object::equals),
            Difference.between(
                byName(applied, Rule.Computed.class, Rule::path),
                byName(plan, Rule.Computed.class, Rule::path),
                Object::equals),
            Difference.between(
                byName(applied, Rule.Alarm.class, Rule::point),
                byName(plan, Rule.Alarm.class, Rule::point),
                Object::equals));
    applied = plan;
    return changes;
  }

  /** Starts polling the devices, and from now on those that come. */
  public synchronized void start() {
    started = true;
    startPolling(devices());
    evaluator.resume();
  }

  @Override
  public List<FleetDevice> devices() {
    return List.copyOf(devices.values());
  }

  @Override
  public Optional<FleetDevice> device(String name) {
    return Optional.ofNullable(devices.get(name));
  }

  @Override
  public List<Rule.Alarm> alarms() {
    return applied.alarms();
  }

  @Override
  public Optional<AlarmChange> lastChange(String alarm) {
    return evaluator.lastChange(alarm);
  }

  /** How much of its time each line has lately spent on requests, from 0 to 1. */
  public Map<String, Double> busyByLine() {
    return byLine.keySet().stream().collect(toMap(line -> line, this::busyShareOf));
  }

  /** The same for one line. */
  public double busyShareOf(String line) {
    return Math.min(
        1, byLine.getOrDefault(line, List.of()).stream().mapToDouble(FleetDevice::lineShare).sum());
  }

  /** The devices keep their last readings, for outputs that have yet to send them. */
  @Override
  public synchronized void close() {
    evaluator.suspend();
    devices.values().forEach(FleetDevice::close);
  }

  private Map<String, FleetDevice> devicesOf(FleetPlan plan) {
    Map<String, FleetDevice> wanted = new LinkedHashMap<>();
    for (PlannedDevice planned : plan.devices()) {
      String name = planned.config().name();
      wanted.put(
          name,
          device(name)
              .filter(running -> runsAs(running, planned))
              .orElseGet(() -> new FleetDevice(name, planned, listeners)));
    }
    for (Rule rule : plan.rules()) {
      wanted.computeIfAbsent(
          rule.device(),
          name ->
              device(name)
                  .filter(running -> running.plan().isEmpty())
                  .orElseGet(() -> new FleetDevice(name, null, listeners)));
    }
    return wanted;
  }

  /**
   * Closes the old devices and opens the new ones. Gives the reason for each that could not be
   * opened.
   */
  private Map<FleetDevice, String> exchange(List<FleetDevice> leaving, List<FleetDevice> coming) {
    // Open the new device before the old one closes, so that the link keeps its connection and its
    // record of unanswered requests. A device with other line settings cannot share the link, and
    // opens afterwards.
    List<FleetDevice> waiting = new ArrayList<>();
    for (FleetDevice device : coming) {
      if (device.plan().isPresent() && (needsNewLink(device) || open(device).isPresent())) {
        waiting.add(device);
      }
    }
    leaving.forEach(FleetDevice::close);
    Map<FleetDevice, String> failures = new LinkedHashMap<>();
    waiting.forEach(device -> open(device).ifPresent(reason -> failures.put(device, reason)));
    return failures;
  }

  private static Map<String, FleetDevice> withUri(Map<String, FleetDevice> all) {
    Map<String, FleetDevice> polled = new LinkedHashMap<>(all);
    polled.values().removeIf(device -> device.plan().isEmpty());
    return polled;
  }

  private static Map<String, Rule> byName(
      FleetPlan plan, Class<? extends Rule> kind, Function<Rule, String> name) {
    Map<String, Rule> rules = new LinkedHashMap<>();
    plan.rules().stream()
        .filter(kind::isInstance)
        .forEach(rule -> rules.put(name.apply(rule), rule));
    return rules;
  }

  private static boolean runsAs(FleetDevice running, PlannedDevice planned) {
    return running.poller().isPresent() && running.plan().orElseThrow().isSameAs(planned);
  }

  private static List<FleetDevice> onlyIn(
      Map<String, FleetDevice> one, Map<String, FleetDevice> other) {
    return one.values().stream()
        .filter(device -> !device.equals(other.get(device.name())))
        .toList();
  }

  /** A link loads its TLS certificates once, so renewed ones need a new link. */
  private static boolean needsNewLink(FleetDevice device) {
    DeviceUri uri = device.plan().orElseThrow().config().uri();
    return LinkOptions.TLS.stream().anyMatch(option -> uri.text(option).isPresent());
  }

  /** Returns why it could not be opened. */
  private Optional<String> open(FleetDevice device) {
    try {
      device.open(network);
      return Optional.empty();
    } catch (UsageException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Marks a device as failed, because its files changed between the check and now. */
  private void giveUp(FleetDevice device, String reason) {
    device.noteTrouble(new Trouble(reason + " Then reload.", network.nextLoop().now()));
    device.setState(DeviceState.UNREACHABLE);
  }

  /** A large fleet starts in batches, so that its polls are spread over the cycle. */
  private static void startPolling(List<FleetDevice> coming) {
    for (int i = 0; i < coming.size(); i++) {
      Duration delay = BETWEEN_STARTS.multipliedBy(i / STARTED_TOGETHER);
      coming.get(i).poller().ifPresent(poller -> poller.start(delay));
    }
  }
}
