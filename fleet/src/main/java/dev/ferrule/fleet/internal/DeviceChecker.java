package dev.ferrule.fleet.internal;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.fleet.internal.DeviceConfig.Group;
import dev.ferrule.fleet.internal.DeviceConfig.KeepAlive;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Problems;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks devices' URIs, files and names with no contact. */
final class DeviceChecker {
  /**
   * The devices of one line are opened together, to find conflicting line settings. No real line
   * has more than this.
   */
  private static final int MOST_OPEN = 256;

  /** How many points a glob is taken to match when only the device can tell. */
  private static final int GUESSED_MATCHES = 50;

  private static final Known UNKNOWN = new Known(List.of(), List.of(), false);

  private final Problems problems;
  private final Network network = new OfflineNetwork();
  private final FileDigests digests = new FileDigests();
  private final Deque<SessionDevice> opened = new ArrayDeque<>();
  private final boolean keepsPoints;

  private final Map<String, PolledPoints> polled = new LinkedHashMap<>();

  /** Many devices may name one file, whose mistakes are worth telling once. */
  private final Set<String> told = new HashSet<>();

  /** {@code listed} are the points that it has, and {@code found} what each selector gave. */
  private record Known(List<Point> listed, List<List<Point>> found, boolean isComplete)
      implements PolledPoints {
    @Override
    public List<Point> all() {
      return readable().distinct().toList();
    }

    @Override
    public Optional<Point> named(String name) {
      return readable().filter(point -> point.name().equals(name)).findFirst();
    }

    @Override
    public boolean leavesOut(String name) {
      return listed.stream()
          .anyMatch(point -> point.name().equals(name) && point.access().readable());
    }

    private Stream<Point> readable() {
      return found.stream().flatMap(List::stream).filter(point -> point.access().readable());
    }
  }

  /** {@code keepsPoints} says whether {@link #polled} will be needed. */
  DeviceChecker(Problems problems, boolean keepsPoints) {
    this.problems = problems;
    this.keepsPoints = keepsPoints;
  }

  /**
   * Gives the devices that could be opened, in file order. It checks one line at a time, to save
   * memory.
   */
  List<PlannedDevice> check(List<DeviceEntry> entries) {
    Map<String, List<DeviceEntry>> byLine = new LinkedHashMap<>();
    for (DeviceEntry entry : entries) {
      byLine.computeIfAbsent(lineOf(entry), line -> new ArrayList<>()).add(entry);
      polled.put(entry.config().name(), UNKNOWN);
    }
    Map<String, PlannedDevice> planned = new HashMap<>();
    byLine.forEach(
        (line, sharing) -> {
          try {
            for (DeviceEntry entry : sharing) {
              check(entry, line).ifPresent(device -> planned.put(entry.config().name(), device));
              closeAllBut(MOST_OPEN);
            }
          } finally {
            closeAllBut(0);
          }
        });
    return entries.stream()
        .flatMap(entry -> Stream.ofNullable(planned.get(entry.config().name())))
        .toList();
  }

  /** What is known of the points of each device that was checked, by name. */
  Map<String, PolledPoints> polled() {
    return polled;
  }

  private static String lineOf(DeviceEntry entry) {
    try {
      return Drivers.line(entry.config().uri());
    } catch (UsageException e) {
      // If the URI is wrong, its driver will say so in better words.
      return entry.config().uri().place();
    }
  }

  private void closeAllBut(int count) {
    while (opened.size() > count) {
      opened.removeLast().close();
    }
  }

  private Optional<PlannedDevice> check(DeviceEntry entry, String line) {
    DeviceConfig config = entry.config();
    // Before the files are loaded, so that an edit in between counts as a change next time.
    String files = digests.of(config.uri());
    SessionDevice device = open(entry).orElse(null);
    if (device == null) {
      return Optional.empty();
    }
    Map<String, List<Point>> found = new LinkedHashMap<>();
    entry
        .points()
        .forEach(
            (selector, place) ->
                select(device, selector, place).ifPresent(points -> found.put(selector, points)));
    entry.writable().forEach((selector, place) -> checkWritable(device, selector, place));
    for (int i = 0; i < config.keepAlives().size(); i++) {
      checkKeepAlive(device, config.keepAlives().get(i), entry.keepAlives().get(i));
    }
    boolean listsOwnPoints = found.size() < entry.points().size();
    if (keepsPoints) {
      polled.put(
          config.name(), new Known(listed(device), List.copyOf(found.values()), !listsOwnPoints));
    }
    return Optional.of(
        new PlannedDevice(config, files, line, listsOwnPoints, expectedRate(config, found)));
  }

  private static List<Point> listed(SessionDevice device) {
    try {
      return device.points();
    } catch (DeviceException unplugged) {
      return List.of();
    }
  }

  private Optional<SessionDevice> open(DeviceEntry entry) {
    try {
      SessionDevice device = Drivers.open(new Setup(entry.config().uri(), network, Trace.OFF));
      opened.add(device);
      return Optional.of(device);
    } catch (UsageException e) {
      if (e.getCause() instanceof InvalidFileException file && !file.problems().isEmpty()) {
        file.problems().stream()
            .filter(problem -> told.add(problem.toString()))
            .forEach(problem -> problems.error(problem.location(), problem.message()));
      } else {
        problems.error(entry.uri(), String.valueOf(e.getMessage()));
      }
      return Optional.empty();
    }
  }

  /**
   * The points that a selector matches. Nothing if the device would have to be asked; an empty list
   * after a mistake.
   */
  private Optional<List<Point>> select(SessionDevice device, String selector, Location place) {
    try {
      return Optional.of(device.select(selector));
    } catch (UsageException e) {
      problems.error(
          place,
          selector.equals(DeviceReader.ALL_POINTS)
              ? "This device lists no points. Give it 'points', a schema or a tag list."
              : String.valueOf(e.getMessage()));
      return Optional.of(List.of());
    } catch (DeviceException unplugged) {
      return Optional.empty();
    }
  }

  private void checkWritable(SessionDevice device, String selector, Location place) {
    for (Point point : select(device, selector, place).orElse(List.of())) {
      if (point.name().equals(selector) && !point.access().writable()) {
        problems.error(
            place, "This is read-only. Remove it, or allow writing in the schema or tag list.");
      }
    }
  }

  private void checkKeepAlive(SessionDevice device, KeepAlive keepAlive, Location place) {
    try {
      Point point = device.point(keepAlive.point());
      for (String value : keepAlive.values()) {
        device
            .write(List.of(new Write(point, Value.of(value))), WriteOptions.DEFAULT.dryRun())
            .get(0)
            .orThrow();
      }
    } catch (UsageException e) {
      problems.error(place, String.valueOf(e.getMessage()));
    } catch (DeviceException unplugged) {
      // Only the device can tell; a failing write will show in its state.
    }
  }

  private static double expectedRate(DeviceConfig config, Map<String, List<Point>> found) {
    Set<String> counted = new HashSet<>();
    double rate = 0;
    for (Group group : config.groups()) {
      long count = 0;
      for (String selector : group.points()) {
        List<Point> points = found.get(selector);
        if (points == null) {
          count += selector.contains("*") ? GUESSED_MATCHES : 1;
        } else {
          count += points.stream().map(Point::name).filter(counted::add).count();
        }
      }
      rate += count * 1000.0 / Math.max(1, group.every().toMillis());
    }
    return rate;
  }
}
