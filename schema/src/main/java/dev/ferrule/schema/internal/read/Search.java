package dev.ferrule.schema.internal.read;

import static java.util.Objects.requireNonNull;

import dev.ferrule.schema.internal.AddressRange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rescues a poll from refused requests. It finds the longest start of a refused request that the
 * device accepts, and so the value at which it balks. That value is missing, or cannot be read
 * together with the one before it, or makes the request too long. With the cause learnt the poll is
 * planned anew, until every request of the plan has a reply.
 *
 * <p>Probes start and end where values do, since devices refuse half a value.
 */
final class Search {
  /** After this many unreadable gaps in a row, as many again are taken on trust. */
  private static final int HOLES_THAT_MAKE_A_HABIT = 3;

  /** Far more than a device needs that answers the same request in the same way. */
  private static final int MAX_PROBES_PER_INPUT = 16;

  private final Supplier<Layout> layouts;
  private final Quirks quirks;
  private final LongSupplier clock;
  private final List<Reply> accepted = new ArrayList<>();
  private final Map<AddressRange, Reply> refused = new HashMap<>();

  /** Requests that failed in a way that teaches nothing, such as busy. */
  private final Map<AddressRange, Reply> failed = new HashMap<>();

  private Layout layout;

  /** The first of the layout's requests that has no reply yet. */
  private int open;

  private @Nullable AddressRange atIssue;
  private @Nullable Reply latest;
  private @Nullable Reply fatal;
  private int probes;
  private int holesInARow;
  private boolean afterMissing;

  Search(Supplier<Layout> layouts, Quirks quirks, LongSupplier clock, List<Reply> firstReplies) {
    this.layouts = layouts;
    this.quirks = quirks;
    this.clock = clock;
    this.layout = layouts.get();
    firstReplies.forEach(reply -> file(reply, reply.range()));
  }

  /** The next request to make, or null when {@link #layout} and {@link #replies} are final. */
  @Nullable AddressRange next() {
    while (fatal == null) {
      Layout current = layouts.get();
      open = current.equals(layout) ? open : 0;
      layout = current;
      while (open < layout.requests.size() && settled(layout.requests.get(open)) != null) {
        open++;
      }
      if (open == layout.requests.size()) {
        break;
      }
      AddressRange request = layout.requests.get(open);
      atIssue = request;
      AddressRange probe = pursue(request, layout.valuesOf(open));
      if (probe != null) {
        return probe;
      }
    }
    return null;
  }

  /** Takes the reply to the request that {@link #next} gave. */
  void add(Reply reply) {
    AddressRange request = requireNonNull(atIssue);
    file(reply, request);
    latest = reply;
    if (reply.isGood() && reply.range().equals(request) && bridgesAGap(layout.valuesOf(open))) {
      holesInARow = 0;
    }
    if (reply.isUnreachable()) {
      fatal = reply;
    } else if (++probes > MAX_PROBES_PER_INPUT * layout.sources.length) {
      fatal = Reply.withheld(request, "The device refuses requests at random. Check its manual.");
    }
  }

  Layout layout() {
    return layout;
  }

  /** A reply that holds the whole of each request, or tells why there is none. */
  List<Reply> replies() {
    List<Reply> replies = new ArrayList<>();
    for (AddressRange request : layout.requests) {
      Reply reply = settled(request);
      replies.add(reply != null ? reply : requireNonNull(fatal));
    }
    return replies;
  }

  /** Returns the next probe for an open request, or learns something and returns null. */
  private @Nullable AddressRange pursue(AddressRange request, List<AddressRange> values) {
    AddressRange first = values.get(0);
    if (afterMissing && !isAccepted(first)) {
      // Missing values come in runs, and each of a run has to be asked for alone anyway.
      return probeAlone(first);
    }
    afterMissing = false;
    if (!refused.containsKey(request)) {
      return request;
    }
    int good = 0;
    int bad = values.size();
    while (bad - good > 1) {
      int cut = nextCut(values, good, bad);
      AddressRange start = first.through(values.get(cut - 1));
      if (isAccepted(start)) {
        good = cut;
      } else if (refused.containsKey(start)) {
        bad = cut;
      } else if (good == 1 && cut == 2 && isGap(values, 1) && !isAccepted(values.get(1))) {
        // This probe may be the one that convicts a gap, and that one has to come last.
        return probeAlone(values.get(1));
      } else {
        return start;
      }
    }
    return isAccepted(values.get(good)) ? blame(values, good) : probeAlone(values.get(good));
  }

  private @Nullable AddressRange probeAlone(AddressRange value) {
    Reply refusal = refused.get(value);
    if (refusal == null) {
      return value;
    }
    quirks.learnMissing(refusal, clock.getAsLong());
    afterMissing = true;
    return null;
  }

  /** Finds why the values before {@code at} cannot be read along with that one, which is there. */
  private @Nullable AddressRange blame(List<AddressRange> values, int at) {
    AddressRange before = values.get(at - 1);
    AddressRange value = values.get(at);
    AddressRange pair = before.through(value);
    boolean atSeam = !isAccepted(pair);
    AddressRange culprit = atSeam ? pair : values.get(0).through(value);
    if (latest == null || !latest.refused() || !latest.range().equals(culprit)) {
      // Even if it was refused before: a passing refusal must not part a value from its scale.
      return culprit;
    }
    long now = clock.getAsLong();
    if (atSeam) {
      quirks.learnBarrier(seam(before, value), now);
      boolean bridged = bridgesAGap(values.subList(0, at));
      holesInARow = (bridged ? 0 : holesInARow) + (isGap(values, at) ? 1 : 0);
      presumeHolesAfter(value, now);
    } else if (isLongerThanAnyAccepted(culprit)) {
      quirks.learnLimit(culprit.table(), culprit.count() - 1, now);
    } else {
      quirks.learnBarrier(culprit, now);
    }
    return null;
  }

  /** Spares a device that refuses every unused address a search for each of its gaps. */
  private void presumeHolesAfter(AddressRange value, long now) {
    if (holesInARow < HOLES_THAT_MAKE_A_HABIT) {
      return;
    }
    List<AddressRange> ahead =
        layout.pieces().stream()
            .filter(piece -> piece.table() == value.table() && piece.end() >= value.end())
            .toList();
    List<AddressRange> seams =
        IntStream.range(1, ahead.size())
            .filter(cut -> isGap(ahead, cut))
            .mapToObj(cut -> seam(ahead.get(cut - 1), ahead.get(cut)))
            .filter(seam -> !isAccepted(seam))
            .limit(holesInARow)
            .toList();
    seams.forEach(seam -> quirks.presumeHole(seam, now));
    holesInARow += seams.size();
  }

  /** How many values to try next: more than {@code good}, fewer than {@code bad}. */
  private int nextCut(List<AddressRange> values, int good, int bad) {
    int[] gaps = IntStream.range(1, bad).filter(cut -> isGap(values, cut)).toArray();
    if (holesInARow > 0 && gaps.length > 0 && good <= gaps[0]) {
      return good < gaps[0] ? gaps[0] : good + 1;
    }
    // Gaps are the likeliest cause, so they are tried first: halving, and then across the last.
    int[] open = IntStream.of(gaps).filter(cut -> cut > good).toArray();
    if (open.length > 0) {
      return open[open.length / 2];
    }
    return good > 0 && isGap(values, good) ? good + 1 : (good + bad) / 2;
  }

  private void file(Reply reply, AddressRange request) {
    if (reply.isGood()) {
      accepted.add(reply);
    } else if (reply.refused()) {
      refused.put(reply.range(), reply);
    } else {
      failed.put(request, reply);
    }
  }

  private @Nullable Reply settled(AddressRange request) {
    Reply reply = acceptedReply(request);
    return reply != null ? reply : failed.get(request);
  }

  private @Nullable Reply acceptedReply(AddressRange range) {
    for (Reply reply : accepted) {
      if (reply.range().contains(range)) {
        return reply;
      }
    }
    return null;
  }

  private boolean isAccepted(AddressRange range) {
    return acceptedReply(range) != null;
  }

  private boolean isLongerThanAnyAccepted(AddressRange range) {
    return accepted.stream()
        .map(Reply::range)
        .noneMatch(other -> other.table() == range.table() && other.count() >= range.count());
  }

  private static boolean bridgesAGap(List<AddressRange> values) {
    return IntStream.range(1, values.size()).anyMatch(cut -> isGap(values, cut));
  }

  private static boolean isGap(List<AddressRange> values, int cut) {
    return values.get(cut).start() > values.get(cut - 1).end();
  }

  /** The least that a request holds if it reaches from one value into the next. */
  private static AddressRange seam(AddressRange before, AddressRange after) {
    if (before.overlaps(after)) {
      return before.through(after);
    }
    return new AddressRange(before.table(), before.end() - 1, after.start() - before.end() + 2);
  }
}
