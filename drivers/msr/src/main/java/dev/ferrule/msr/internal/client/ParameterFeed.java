package dev.ferrule.msr.internal.client;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.Sublists;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Parameters as they are at the start and after each change. A server with {@code xsap} sends new
 * values by itself; any other only tells of a change, and is then asked.
 */
final class ParameterFeed implements Feed {
  private final Requests requests;
  private final Peer peer;
  private final Consumer<List<Reading>> listener;
  private final Map<Integer, Variable> parameters = new LinkedHashMap<>();

  /**
   * The last reported state of each parameter. A server also announces a refused write, which must
   * not be reported as a change.
   */
  private final Map<Integer, String> reported = new HashMap<>();

  private final Set<Variable> stale = new LinkedHashSet<>();

  /**
   * The parameters that were pushed while a read was under way. That read's answer may be older, so
   * it is ignored for them.
   */
  private final Set<Variable> overtaken = new HashSet<>();

  private Consumer<Throwable> broken = failure -> {};
  private boolean reading;
  private boolean active;

  ParameterFeed(
      Requests requests, Peer peer, List<Variable> parameters, Consumer<List<Reading>> listener) {
    this.requests = requests;
    this.peer = peer;
    this.listener = listener;
    parameters.forEach(parameter -> this.parameters.put(parameter.index(), parameter));
  }

  @Override
  public void start(Consumer<Throwable> onBroken) {
    broken = onBroken;
    active = true;
    List<Variable> monitored = monitored();
    monitored.forEach(parameter -> peer.monitors.merge(parameter.index(), 1, Integer::sum));
    Feed.report(requests.sendIfStillConnected(peer, commands("xsap", monitored)), broken);
    stale.addAll(parameters.values());
    refresh();
  }

  @Override
  public void pushed(Tag message) {
    Variable parameter = parameters.get(message.number("index"));
    if (parameter == null) {
      return;
    } else if (message.is("pu") && !isMonitored(parameter)) {
      stale.add(parameter);
      refresh();
    } else if (message.flag("pm") && parameter.isShownBy(message)) {
      overtaken.add(parameter);
      readingIfChanged(parameter, message, true).map(List::of).ifPresent(listener);
    }
  }

  @Override
  public void stop() {
    if (active) {
      active = false;
      List<Variable> unwanted = new ArrayList<>();
      for (Variable parameter : monitored()) {
        if (peer.monitors.merge(parameter.index(), -1, Integer::sum) == 0) {
          unwanted.add(parameter);
        }
      }
      requests.sendIfStillConnected(peer, commands("xsop", unwanted));
    }
  }

  private void refresh() {
    if (reading || !active || stale.isEmpty()) {
      return;
    }
    List<Variable> asked = List.copyOf(stale);
    stale.clear();
    overtaken.clear();
    reading = true;
    List<CompletableFuture<Reply>> replies =
        Sublists.of(asked, Reads.BATCH).stream().map(this::read).toList();
    Feed.report(Futures.all(replies).thenAccept(all -> refreshed(asked, all)), broken);
  }

  private CompletableFuture<Reply> read(List<Variable> batch) {
    return requests.readOrFail(any -> batch.stream().map(Variable::readCommand).toList());
  }

  private void refreshed(List<Variable> asked, List<Reply> replies) {
    reading = false;
    if (!active) {
      return;
    }
    Map<Integer, Tag> answers = new HashMap<>();
    replies.forEach(
        reply -> reply.all("parameter").forEach(tag -> answers.put(tag.number("index"), tag)));
    List<Reading> readings = new ArrayList<>();
    for (Variable parameter : asked) {
      Tag answer = answers.get(parameter.index());
      if (answer == null || !parameter.isShownBy(answer)) {
        throw Reads.unanswered(parameter);
      } else if (!overtaken.contains(parameter)) {
        readingIfChanged(parameter, answer, reported.containsKey(parameter.index()))
            .ifPresent(readings::add);
      }
    }
    if (!readings.isEmpty()) {
      listener.accept(readings);
    }
    refresh();
  }

  /** A {@code change} has the time of its write; a first value, that of its arrival. */
  private Optional<Reading> readingIfChanged(Variable parameter, Tag tag, boolean change) {
    String state = tag.text("mtime") + " " + tag.text("hexvalue") + " " + tag.text("value");
    if (state.equals(reported.put(parameter.index(), state))) {
      return Optional.empty();
    }
    Instant now = requests.loop().now();
    Instant time = change ? Times.parse(tag.text("mtime")).orElse(now) : now;
    return Optional.of(Reads.reading(parameter.point(), parameter, tag, peer, time));
  }

  private List<Variable> monitored() {
    return parameters.values().stream().filter(this::isMonitored).toList();
  }

  /** Whether the server pushes its values. It never does for the single elements of a vector. */
  private boolean isMonitored(Variable parameter) {
    return peer.info.features().contains("xsap") && !parameter.atomized();
  }

  private List<Tag> commands(String name, List<Variable> chosen) {
    return peer.indexLists(chosen).stream()
        .map(indices -> new Tag(name).with("parameters", indices))
        .toList();
  }
}
