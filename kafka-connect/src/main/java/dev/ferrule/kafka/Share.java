package dev.ferrule.kafka;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.fleet.internal.Member;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/** Devices that are polled in one place, and the readings a second that they give together. */
final class Share {
  private static final Comparator<Share> BY_LOAD =
      Comparator.comparingDouble((Share share) -> share.load)
          .thenComparingInt(share -> share.devices.size());

  private final List<Integer> devices = new ArrayList<>();
  private double load;

  private Share() {}

  /** One share for each link. The members must be on an {@link Unplugged} network. */
  static List<Share> perLink(List<Member> members) {
    Map<Loop, Share> links = new LinkedHashMap<>();
    for (int position = 0; position < members.size(); position++) {
      Member member = members.get(position);
      links
          .computeIfAbsent(member.loop(), loop -> new Share())
          .add(List.of(position), member.expectedRate());
    }
    return List.copyOf(links.values());
  }

  /** Gives each link, the heaviest first, to the task that has the least so far. */
  static List<Share> spread(List<Share> links, int maxTasks) {
    List<Share> tasks = new ArrayList<>();
    while (tasks.size() < Math.min(maxTasks, links.size())) {
      tasks.add(new Share());
    }
    Queue<Share> lightestFirst = new PriorityQueue<>(BY_LOAD);
    lightestFirst.addAll(tasks);
    for (Share link : links.stream().sorted(BY_LOAD.reversed()).toList()) {
      Share task = lightestFirst.remove();
      task.add(link.devices, link.load);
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
