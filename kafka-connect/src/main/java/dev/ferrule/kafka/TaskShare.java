package dev.ferrule.kafka;

import dev.ferrule.fleet.internal.PlannedDevice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/** Devices that are polled in one place, and the readings a second that they give together. */
final class TaskShare {
  private static final Comparator<TaskShare> BY_LOAD =
      Comparator.comparingDouble((TaskShare share) -> share.load)
          .thenComparingInt(share -> share.devices.size());

  private final List<Integer> devices = new ArrayList<>();
  private double load;

  private TaskShare() {}

  /** One share for each serial port or address. */
  static List<TaskShare> perLine(List<PlannedDevice> devices) {
    Map<String, TaskShare> lines = new LinkedHashMap<>();
    for (int position = 0; position < devices.size(); position++) {
      PlannedDevice device = devices.get(position);
      lines
          .computeIfAbsent(device.line(), line -> new TaskShare())
          .add(List.of(position), device.expectedRate());
    }
    return List.copyOf(lines.values());
  }

  /** Gives each line, the heaviest first, to the task that has the least so far. */
  static List<TaskShare> spread(List<TaskShare> lines, int maxTasks) {
    List<TaskShare> tasks = new ArrayList<>();
    while (tasks.size() < Math.min(maxTasks, lines.size())) {
      tasks.add(new TaskShare());
    }
    Queue<TaskShare> lightestFirst = new PriorityQueue<>(BY_LOAD);
    lightestFirst.addAll(tasks);
    for (TaskShare line : lines.stream().sorted(BY_LOAD.reversed()).toList()) {
      TaskShare task = lightestFirst.remove();
      task.add(line.devices, line.load);
      lightestFirst.add(task);
    }
    return tasks;
  }

  /** Positions in the device list, in order. */
  List<Integer> devices() {
    return devices.stream().sorted().toList();
  }

  private void add(List<Integer> moreDevices, double moreLoad) {
    devices.addAll(moreDevices);
    load += moreLoad;
  }
}
