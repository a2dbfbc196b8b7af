package dev.ferrule.schema.internal.read;

import dev.ferrule.core.Reading;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.expr.Formula;
import dev.ferrule.schema.internal.expr.Input;
import dev.ferrule.schema.internal.expr.PlainNumber;
import dev.ferrule.schema.internal.read.Selection.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a list of fields takes, given what is known of the device, and where each input
 * is found among the replies.
 */
final class Layout {

  /** In address order. */
  final List<AddressRange> requests;

  /** What stands in for inputs that are not asked for: old replies, and failures. */
  final List<Reply> remembered = new ArrayList<>();

  /** For each slot, its place among the replies to the requests followed by the remembered. */
  final int[] sources;

  /** Values that are not asked for because the device refuses them. */
  final Set<AddressRange> missing = new LinkedHashSet<>();

  /** Values that are not asked for because they are immutable and known. */
  final Set<AddressRange> cached = new LinkedHashSet<>();

  /** Immutable values that are asked for, with the place of their request. */
  final Map<AddressRange, Integer> toKeep = new HashMap<>();

  final Step[] steps;

  /**
   * By field, where the run ends that starts there: plain numbers that come in one request, of
   * which all or none are bare floats. Any other field starts an empty run.
   */
  final int[] endOfRun;

  /** By field, the reading of one that is made of cached values alone, once there is one. */
  final @Nullable Reading[] settled;

  private final List<Field> fields;
  private final List<Input> inputs;

  /** By slot: what must come in one piece, or null for an input that is not asked for. */
  private final @Nullable AddressRange[] pieces;

  Layout(
      Selection selection, ReadSettings settings, Quirks quirks, Map<AddressRange, Reply> known) {
    this.fields = selection.fields();
    this.inputs = selection.inputs;
    this.sources = new int[inputs.size()];
    this.pieces = new AddressRange[inputs.size()];
    this.steps = selection.steps;
    this.settled = new Reading[fields.size()];
    for (Step step : steps) {
      sortOut(step, settings, quirks, known);
    }
    @Nullable AddressRange[] requestBySlot = merge(settings, quirks);
    this.requests = present(requestBySlot).distinct().sorted().toList();
    for (int slot = 0; slot < sources.length; slot++) {
      AddressRange request = requestBySlot[slot];
      sources[slot] +=
          request == null ? requests.size() : Collections.binarySearch(requests, request);
      if (request != null && inputs.get(slot).immutable()) {
        toKeep.put(inputs.get(slot).range(), sources[slot]);
      }
    }
    this.endOfRun = new int[steps.length];
    for (int i = steps.length - 1; i >= 0; i--) {
      int request = requestOfPlain(steps[i]);
      boolean goesOn =
          i + 1 < steps.length
              && requestOfPlain(steps[i + 1]) == request
              && steps[i + 1].isBareFloat() == steps[i].isBareFloat();
      endOfRun[i] = request < 0 ? i : goesOn ? endOfRun[i + 1] : i + 1;
    }
  }

  /** -1 for a field that is no plain number, is not asked for, or takes two requests. */
  private int requestOfPlain(Step step) {
    PlainNumber plain = step.plain();
    if (plain == null) {
      return -1;
    }
    int request = sources[plain.slot()];
    int other = plain.exponent() == null ? request : sources[plain.exponent().slot()];
    return request < requests.size() && (other == request || other >= requests.size())
        ? request
        : -1;
  }

  /** The values that a request is made for, in address order, but none that lies in another. */
  List<AddressRange> valuesOf(int request) {
    return outermost(
        IntStream.range(0, sources.length)
            .filter(slot -> sources[slot] == request)
            .mapToObj(slot -> inputs.get(slot).range()));
  }

  /** Everything that must come in one piece, in address order, but none that lies in another. */
  List<AddressRange> pieces() {
    return outermost(present(pieces));
  }

  /** Decides which of a field's inputs are asked for. If one cannot be had, none is. */
  private void sortOut(
      Step step, ReadSettings settings, Quirks quirks, Map<AddressRange, Reply> known) {
    for (Input input : inputs.subList(step.first(), step.end())) {
      Reply failure =
          step.point().access().readable()
              ? foreseenFailure(input.range(), settings, quirks)
              : Reply.withheld(input.range(), "The schema says that it can only be written.");
      if (failure != null) {
        Arrays.fill(sources, step.first(), step.end(), remembered.size());
        remembered.add(failure);
        return;
      }
    }
    for (int slot = step.first(); slot < step.end(); slot++) {
      Input input = inputs.get(slot);
      Reply old = input.immutable() ? known.get(input.range()) : null;
      if (old == null) {
        pieces[slot] = input.range();
      } else {
        cached.add(input.range());
        if (!remembered.contains(old)) {
          remembered.add(old);
        }
        sources[slot] = remembered.indexOf(old);
      }
    }
  }

  private @Nullable Reply foreseenFailure(
      AddressRange value, ReadSettings settings, Quirks quirks) {
    int limit = settings.limit(value.table());
    if (value.count() > limit) {
      return Reply.withheld(
          value,
          "%s is longer than the %s of a request, and a value is never split. Raise the limit."
              .formatted(value, limit));
    }
    Reply refusal = quirks.refusalOf(value);
    if (refusal != null) {
      missing.add(value);
    }
    return refusal;
  }

  private @Nullable AddressRange[] merge(ReadSettings settings, Quirks quirks) {
    List<Merger> mergers = new ArrayList<>();
    for (Table table : Table.values()) {
      List<AddressRange> wanted = present(pieces).filter(range -> range.table() == table).toList();
      if (!wanted.isEmpty()) {
        mergers.add(new Merger(table, wanted, settings, quirks));
      }
    }
    // What never changes need not be of the same moment as anything, so it is left out of ties.
    @Nullable AddressRange[] changing = new AddressRange[pieces.length];
    Arrays.setAll(changing, slot -> inputs.get(slot).immutable() ? null : pieces[slot]);
    for (int i = 0; i < steps.length; i++) {
      tie(fields.get(i).formula(), steps[i].first(), changing, mergers);
    }
    Arrays.setAll(pieces, slot -> changing[slot] == null ? pieces[slot] : changing[slot]);
    @Nullable AddressRange[] requestBySlot = pieces.clone();
    if (!settings.oneValuePerRequest()) {
      mergers.forEach(merger -> merger.plan(requestBySlot));
    }
    return requestBySlot;
  }

  /** From the inside out, so that where not all fits, each value keeps its own scale factor. */
  private static void tie(
      Formula formula, int first, @Nullable AddressRange[] slots, List<Merger> mergers) {
    if (formula.inputs().size() > 1) {
      formula.references().forEach(use -> tie(use.formula(), first + use.slot(), slots, mergers));
      mergers.forEach(merger -> merger.tie(slots, first, first + formula.inputs().size()));
    }
  }

  private static Stream<AddressRange> present(@Nullable AddressRange[] slots) {
    return Arrays.stream(slots).filter(Objects::nonNull);
  }

  private static List<AddressRange> outermost(Stream<AddressRange> ranges) {
    List<AddressRange> outermost = new ArrayList<>();
    for (AddressRange range : ranges.sorted().toList()) {
      if (outermost.isEmpty() || !outermost.get(outermost.size() - 1).contains(range)) {
        outermost.add(range);
      }
    }
    return outermost;
  }
}
