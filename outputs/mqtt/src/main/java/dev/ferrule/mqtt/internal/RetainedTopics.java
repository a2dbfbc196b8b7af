package dev.ferrule.mqtt.internal;

import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.StateFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;

/**
 * The topics on which each device has left something for Home Assistant. They are kept, so that a
 * device that is taken out of the file between two runs can be removed there too.
 */
final class RetainedTopics {
  private final StateFile file;
  private final Logger log;
  private final Map<String, String> deviceOfTopic = new LinkedHashMap<>();
  private boolean changed;

  RetainedTopics(OutputHost host) {
    file = new StateFile(host.folder(), "home-assistant-topics");
    log = host.log();
    try {
      file.lines().stream()
          .map(line -> line.split("\t", -1))
          .filter(parts -> parts.length == 2)
          .forEach(parts -> deviceOfTopic.put(parts[0], parts[1]));
    } catch (IOException e) {
      log.warn("cannot read which entities it has announced: {}. Old ones may stay.", e.toString());
    }
  }

  synchronized void add(String topic, String device) {
    changed |= deviceOfTopic.put(topic, device) == null;
  }

  synchronized void remove(String topic) {
    changed |= deviceOfTopic.remove(topic) != null;
  }

  synchronized Map<String, List<String>> byDevice() {
    Map<String, List<String>> topics = new LinkedHashMap<>();
    deviceOfTopic.forEach(
        (topic, device) -> topics.computeIfAbsent(device, name -> new ArrayList<>()).add(topic));
    return topics;
  }

  synchronized void save() {
    if (changed) {
      changed = false;
      try {
        file.replace(
            deviceOfTopic.entrySet().stream()
                .map(entry -> entry.getKey() + "\t" + entry.getValue())
                .toList());
      } catch (IOException e) {
        log.warn(
            "cannot keep which entities it has announced: {}. Old ones may stay.", e.toString());
      }
    }
  }
}
