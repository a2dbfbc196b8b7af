package dev.ferrule.msr.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.frames.Tag;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleToIntFunction;

/** Signals in a data group of their own, streamed in Base64. */
final class SignalFeed implements Feed {
  private static final int BLOCKS_PER_SECOND = 25;
  private static final int MAX_BLOCK_BYTES = 1 << 20;

  /** Takes what one {@code <data>} brings. */
  interface Listener {
    void samples(List<Samples> block);

    void unusable(Variable signal, DeviceException reason);
  }

  private final Requests requests;
  private final Peer peer;
  private final int group;
  private final Map<Integer, Variable> signals = new LinkedHashMap<>();
  private final DoubleToIntFunction reductionAtRate;
  private final int blocksPerSecond;
  private final Listener listener;

  /** Unless {@code inBlocks}, each sample comes by itself. */
  SignalFeed(
      Requests requests,
      Peer peer,
      List<Variable> signals,
      DoubleToIntFunction reductionAtRate,
      boolean inBlocks,
      Listener listener) {
    this.requests = requests;
    this.peer = peer;
    this.group = peer.newGroup();
    this.reductionAtRate = reductionAtRate;
    this.blocksPerSecond = inBlocks ? BLOCKS_PER_SECOND : Integer.MAX_VALUE;
    this.listener = listener;
    signals.forEach(signal -> this.signals.put(signal.index(), signal));
  }

  @Override
  public void start(Consumer<Throwable> broken) {
    Map<Double, List<Variable>> byRate = new LinkedHashMap<>();
    long sampleBytes = Long.BYTES;
    for (Variable signal : signals.values()) {
      byRate.computeIfAbsent(signal.listed().rate(), any -> new ArrayList<>()).add(signal);
      sampleBytes += signal.knownLayout().map(Layout::size).orElse(0);
    }
    long mostSamples = MAX_BLOCK_BYTES / sampleBytes;
    List<Tag> commands = new ArrayList<>();
    byRate.forEach(
        (rate, alike) -> {
          int reduction = reductionAtRate.applyAsInt(rate);
          long blockSize = Math.min(mostSamples, (long) (rate / reduction / blocksPerSecond));
          for (String indices : peer.indexLists(alike)) {
            commands.add(
                command("xsad", indices)
                    .with("coding", "Base64")
                    .with("reduction", reduction)
                    .with("blocksize", Math.max(1, blockSize)));
          }
        });
    Feed.report(requests.sendIfStillConnected(peer, commands), broken);
  }

  @Override
  public void pushed(Tag data) {
    if (!data.is("data") || (data.has("group") && data.number("group") != group)) {
      return;
    }
    DataDecoder decoder = new DataDecoder(data, peer.info.byteOrder(), requests.loop().now());
    List<Samples> block = new ArrayList<>();
    for (Tag column : data.children()) {
      Variable signal = signals.get(column.number("c"));
      if (signal != null) {
        peer.ignoresGroups |= !data.has("group");
        double rate = signal.listed().rate();
        double period = rate == 0 ? 0 : 1e9 * reductionAtRate.applyAsInt(rate) / rate;
        try {
          block.add(decoder.decode(column, signal, period));
        } catch (DeviceException e) {
          listener.unusable(signal, e);
        }
      }
    }
    if (!block.isEmpty()) {
      listener.samples(block);
    }
  }

  @Override
  public void stop() {
    List<String> lists = peer.indexLists(List.copyOf(signals.values()));
    requests.sendIfStillConnected(
        peer, lists.stream().map(indices -> command("xsod", indices)).toList());
  }

  private Tag command(String name, String indices) {
    return new Tag(name).with("channels", indices).with("group", group);
  }
}
