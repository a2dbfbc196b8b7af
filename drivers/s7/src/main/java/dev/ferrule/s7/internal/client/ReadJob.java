package dev.ferrule.s7.internal.client;

import dev.ferrule.core.internal.plan.Planner;
import dev.ferrule.core.internal.plan.Span;
import dev.ferrule.s7.internal.Address;
import dev.ferrule.s7.internal.Area;
import dev.ferrule.s7.internal.Extent;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The chunks that one PDU carries, and the request for them. */
record ReadJob(List<Chunk> chunks, Query.Read query) {
  /** Some servers take no more, whatever their PDU size. */
  private static final int MAX_ITEMS = 20;

  /** How far back packing looks for room, which keeps it linear in the number of chunks. */
  private static final int MAX_UNFILLED_JOBS = 128;

  /**
   * How many unwanted bytes are worth reading to save one item. A PDU runs out of either items or
   * bytes, and which comes first depends on the addresses, so each of these is tried.
   */
  private static final List<Integer> ITEM_COSTS =
      List.of(Pdus.DATA_HEADER + 1, 12, 24, 48, 96, Integer.MAX_VALUE);

  static ReadJob of(List<Chunk> chunks) {
    return new ReadJob(chunks, Query.Read.of(chunks.stream().map(Chunk::extent).toList()));
  }

  /** The plan with the fewest jobs that it finds and, among those, the fewest unwanted bytes. */
  static List<ReadJob> plan(List<Address> variables, int pduSize) {
    int limit = Pdus.maxRead(pduSize);
    Map<Region, List<Chunk.Piece>> byRegion = new LinkedHashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      Address variable = variables.get(i);
      for (Extent part :
          variable
              .extent()
              .split(variable.region().area().fitting(limit), variable.shape().stride())) {
        byRegion
            .computeIfAbsent(variable.region(), region -> new ArrayList<>())
            .add(new Chunk.Piece(i, part));
      }
    }
    List<ReadJob> best = List.of();
    for (int cost : ITEM_COSTS) {

      List<ReadJob> jobs =
          pack(
              byRegion.values().stream().flatMap(pieces -> merge(pieces, limit, cost)).toList(),
              pduSize);
      if (best.isEmpty() || jobs.size() < best.size()) {
        best = jobs;
      }
      if (best.size() <= 1) {
        break;
      }
    }
    return best;
  }

  /** Puts each chunk, the largest first, into the first job that has room. */
  static List<ReadJob> pack(List<Chunk> chunks, int pduSize) {
    int maxItems = Math.min(MAX_ITEMS, (pduSize - Pdus.REQUEST_HEADER) / Pdus.ITEM);
    List<JobDraft> all = new ArrayList<>();
    List<JobDraft> unfilled = new ArrayList<>();
    for (Chunk chunk :
        chunks.stream().sorted(Comparator.comparingInt(each -> -each.extent().length())).toList()) {
      int bytes = Pdus.replyBytes(chunk.extent().wireLength());
      JobDraft draft =
          unfilled.stream().filter(each -> each.bytes + bytes <= pduSize).findFirst().orElse(null);
      if (draft == null) {
        draft = new JobDraft();
        all.add(draft);
        unfilled.add(draft);
      }
      draft.chunks.add(chunk);
      draft.bytes += bytes;
      if (draft.chunks.size() == maxItems) {
        unfilled.remove(draft);
      } else if (unfilled.size() > MAX_UNFILLED_JOBS) {
        unfilled.remove(0);
      }
    }
    return all.stream().map(draft -> of(draft.chunks)).toList();
  }

  List<ReadJob> halves() {
    int middle = chunks.size() / 2;
    return List.of(of(chunks.subList(0, middle)), of(chunks.subList(middle, chunks.size())));
  }

  private static Stream<Chunk> merge(List<Chunk.Piece> pieces, int limit, int cost) {
    Area area = pieces.get(0).extent().region().area();
    Planner planner = Planner.upTo(area.fitting(limit)).requestCost(cost);
    // Between peripheral addresses there may be no module, and reading there is a fault in the CPU.
    boolean peripheral = area == Area.PERIPHERAL_INPUTS;
    List<Span> spans =
        pieces.stream()
            .map(piece -> new Span(piece.extent().start(), piece.extent().length()))
            .toList();
    return (peripheral ? planner.maxGap(0) : planner)
        .plan(spans).stream()
            .map(request -> Chunk.covering(request.serves().stream().map(pieces::get).toList()));
  }

  private static final class JobDraft {
    final List<Chunk> chunks = new ArrayList<>();
    int bytes = Pdus.REPLY_HEADER;
  }
}
