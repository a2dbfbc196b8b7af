package dev.ferrule.fleet.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Threads;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.internal.Problems;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** The devices of a configuration. None of them, however slow or dead, holds up another. */
public final class Fleet implements AutoCloseable {
  /** Hears of readings and of devices coming and going. Called from several threads. */
  public interface Listener {
    /** The readings that are to be reported, in order for each point. */
    void readings(String device, List<Reading> readings);

    /** A sentence for the log. */
    void note(String message);

    /** Whether the device is to skip its polls for now; pushed updates still come. Never blocks. */
    default boolean isBackedUp(String device) {
      return false;
    }
  }

  private final Map<String, Member> members = new LinkedHashMap<>();
  private final ScheduledExecutorService starter =
      Executors.newSingleThreadScheduledExecutor(task -> Threads.daemon("ferrule-fleet", task));

  /** Opens the devices without polling, and notes each URI, file and name that is wrong. */
  public Fleet(List<DeviceConfig> configs, Network network, Problems problems) {
    // Many devices may name one file, whose mistakes are worth telling once.
    Set<String> told = new HashSet<>();
    for (DeviceConfig config : configs) {
      try {
        SessionDevice device = Drivers.open(new Setup(config.uri(), network, Trace.OFF));
        Member member = new Member(config, device, starter);
        member.checkNames(problems);
        Member twin = members.put(config.name(), member);
        if (twin != null) {
          twin.close();
        }
      } catch (UsageException e) {
        if (e.getCause() instanceof InvalidFileException file && !file.problems().isEmpty()) {
          file.problems().stream()
              .filter(problem -> told.add(problem.toString()))
              .forEach(problem -> problems.error(problem.location(), problem.message()));
        } else {
          problems.error(config.uriLocation(), String.valueOf(e.getMessage()));
        }
      }
    }
  }

  public void start(Listener listener) {
    members.values().forEach(member -> member.start(listener));
  }

  /** In the configuration's order. */
  public List<Member> members() {
    return List.copyOf(members.values());
  }

  public Optional<Member> member(String name) {
    return Optional.ofNullable(members.get(name));
  }

  @Override
  public void close() {
    starter.shutdownNow();
    members.values().forEach(Member::close);
  }
}
