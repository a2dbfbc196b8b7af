package dev.ferrule.msr.internal;

import dev.ferrule.msr.MsrEvent;
import dev.ferrule.msr.MsrEvent.Priority;
import dev.ferrule.msr.internal.frames.ReplyReader;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Events to and from their elements. */
public final class EventTags {
  private static final List<Priority> PRIORITIES = List.of(Priority.values());

  private EventTags() {}

  public static Tag toTag(MsrEvent event) {
    Optional<Priority> priority = event.priority().filter(any -> event.active());
    Tag tag = new Tag(priority.map(EventTags::tagName).orElse("reset"));
    tag.with("name", event.name()).with("index", event.index());
    event.sequence().ifPresent(sequence -> tag.with("seq", sequence));
    priority.ifPresent(known -> tag.with("prio", PRIORITIES.indexOf(known)));
    return tag.with("time", Times.format(Times.nanos(event.time()))).withAny("text", event.text());
  }

  /** Reads any release's form. A warning about a command names no event, and gives nothing. */
  public static Optional<MsrEvent> fromTag(Tag tag, Instant arrival) {
    String name = tag.text(tag.has("name") ? "name" : "path");
    if (!ReplyReader.EVENTS.contains(tag.name()) || name.isEmpty()) {
      return Optional.empty();
    }
    long sequence = tag.unsigned("seq");
    return Optional.of(
        new MsrEvent(
            name,
            tag.number("index"),
            !tag.is("reset") && (!tag.has("state") || tag.flag("state")),
            priority(tag),
            sequence < 0 ? OptionalLong.empty() : OptionalLong.of(sequence),
            Times.parse(tag.text("time")).orElse(arrival),
            tag.text("text")));
  }

  private static Optional<Priority> priority(Tag tag) {
    int number = tag.number("prio");
    return number >= 0 && number < PRIORITIES.size()
        ? Optional.of(PRIORITIES.get(number))
        : Stream.of(Priority.CRITICAL, Priority.ERROR, Priority.WARNING, Priority.INFO)
            .filter(usual -> tag.is(tagName(usual)))
            .findFirst();
  }

  private static String tagName(Priority priority) {
    return switch (priority) {
      case EMERGENCY, ALERT, CRITICAL -> "crit_error";
      case ERROR -> "error";
      case WARNING -> "warn";
      case NOTICE, INFO, DEBUG -> "info";
    };
  }
}
