package dev.ferrule.kafka;

import dev.ferrule.fleet.internal.PlannedDevice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/** Devices that one task polls, and their load in readings a second. */
final class DeviceGroup {
  private static final Comparator<DeviceGroup> BY_LOAD =
      Comparator.comparingDouble((DeviceGroup group) -> group.load)
          .thenComparingInt(group -> group.devices.size());

  private final List<Integer> devices = new ArrayList<>();
  private double load;

  private DeviceGroup() {}

  /** One group for each serial port or address, whose devices must stay in one task. */
  static List<DeviceGroup> perLine(List<PlannedDevice> devices) {
    Map<String, DeviceGroup> lines = new LinkedHashMap<>();
    for (int position = 0; position < devices.size(); position++) {
      PlannedDevice device = devices.get(position);
      lines
          .computeIfAbsent(device.line(), line -> new DeviceGroup())
          .add(List.of(position), device.expectedRate());
    }
    return List.copyOf(lines.values());
  }

  /** Gives each line, the heaviest first, to the task that has the least so far. */
  static List<DeviceGroup> spread(List<DeviceGroup> lines, int maxTasks) {
    List<DeviceGroup> tasks = new ArrayList<>();
    while (tasks.size() < Math.min(maxTasks, lines.size())) {
      tasks.add(new DeviceGroup());
    }
    Queue<DeviceGroup> lightestFirst = new PriorityQueue<>(BY_LOAD);
    lightestFirst.addAll(tasks);
    for (DeviceGroup line : lines.stream().sorted(BY_LOAD.reversed()).toList()) {
      DeviceGroup task = lightestFirst.remove();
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
