package dev.ferrule.msr.internal.server;

import dev.ferrule.msr.MsrEvent;
import dev.ferrule.msr.internal.EventTags;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the changes of events in the cycles, numbers them, and remembers the latest. */
final class EventLog {
  private static final int MAX_KEPT = 1000;
  private static final long SEQUENCE_MASK = 0xFFFF_FFFFL;

  private record Element(String name, int index) {}

  private final Deque<MsrEvent> history = new ArrayDeque<>();

  /** In the order in which they were set. */
  private final Map<Element, MsrEvent> active = new LinkedHashMap<>();

  private final Map<Task, BitSet> states = new HashMap<>();
  private final Consumer<MsrEvent> listener;
  private long count;

  EventLog(Consumer<MsrEvent> listener) {
    this.listener = listener;
  }

  void scan(Task task, ByteBuffer cycle, int at) {
    for (Task.Alarm alarm : task.alarms) {
      BitSet state = states.computeIfAbsent(task, any -> new BitSet());
      for (int i = 0; i < alarm.texts().size(); i++) {
        boolean set = cycle.get(at + alarm.offset() + i) != 0;
        if (set != state.get(alarm.offset() + i)) {
          state.set(alarm.offset() + i, set);
          add(alarm, i, set, cycle.getLong(at));
        }
      }
    }
  }

  /** Runs {@code message_history}. */
  Optional<Tag> answer(Tag command) {
    if (command.has("seq")) {
      OptionalLong wanted = OptionalLong.of(command.unsigned("seq"));
      return Stream.concat(history.stream(), active.values().stream())
          .filter(event -> event.sequence().equals(wanted))
          .findFirst()
          .map(EventTags::toTag);
    }
    Tag reply = new Tag("message_history");
    active.values().forEach(event -> reply.add(EventTags.toTag(event)));
    if (!history.isEmpty() && !history.getLast().active()) {
      reply.add(EventTags.toTag(history.getLast()));
    }
    return Optional.of(reply);
  }

  private void add(Task.Alarm alarm, int index, boolean set, long time) {
    MsrEvent event =
        new MsrEvent(
            alarm.name(),
            alarm.texts().size() == 1 ? -1 : index,
            set,
            Optional.of(alarm.priority()),
            OptionalLong.of(count++ & SEQUENCE_MASK),
            Times.instant(time),
            set ? alarm.texts().get(index) : "");
    active.compute(new Element(alarm.name(), index), (element, before) -> set ? event : null);
    history.addLast(event);
    if (history.size() > MAX_KEPT) {
      history.removeFirst();
    }
    listener.accept(event);
  }
}
