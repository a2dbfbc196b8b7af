package dev.ferrule.df1.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.FunctionNames;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.df1.internal.Address;
import dev.ferrule.df1.internal.Addresses;
import dev.ferrule.df1.internal.Family;
import dev.ferrule.df1.internal.FileType;
import dev.ferrule.df1.internal.Messages;
import dev.ferrule.df1.internal.Words;
import dev.ferrule.tables.internal.Addressing.Target;
import dev.ferrule.tables.internal.Tag;
import dev.ferrule.tables.internal.TagList;
import dev.ferrule.tables.internal.TagSession;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A processor's named points: a tag list's, and any address. */
public final class Df1Session extends TagSession<Address> {
  /** The smallest limit on data bytes that any processor is documented to have. */
  private static final int SAFE_BYTES = 82;

  /** Leaves room for the longest address. */
  private static final int PLC5_BYTES = 224;

  private final int maxBytes;
  private final Node node;

  public Df1Session(Setup setup, TagList<Address> tags) {
    super(tags);
    this.maxBytes =
        setup
            .uri()
            .integer("max-bytes", 2, Messages.MAX_DATA)
            .orElse(Family.in(setup.uri()) == Family.PLC5 ? PLC5_BYTES : SAFE_BYTES);
    this.node = Node.open(setup);
  }

  public Node node() {
    return node;
  }

  @Override
  public Loop loop() {
    return node.loop();
  }

  @Override
  protected Optional<Target<Address>> parse(String text) {
    return Addresses.parse(text, node.family)
        .map(address -> new Target<>(address, address.type(), address.access()));
  }

  @Override
  public String namingAdvice() {
    return "Give an address such as N7:0, B3:0/5 or T4:0.ACC, or a name from the URI's tag list.";
  }

  @Override
  public Poll plan(List<Point> points) {
    return new FilePoll(node, points.stream().map(this::tagOf).toList(), maxBytes);
  }

  @Override
  public CompletableFuture<PreparedWrite> prepare(Point point, Value value) {
    Tag<Address> tag = tagOf(point);
    Address address = tag.address();
    Tag.Write write = tag.toRaw(value);
    List<Command> commands =
        Words.encode(address, write.raw(), maxBytes).stream()
            .map(change -> Command.write(node.family, address.file(), change))
            .toList();
    return completedFuture(new FileWrite(node, commands, write.readBack()));
  }

  @Override
  public CompletableFuture<Optional<Value>> call(String function, List<Value> arguments) {
    FunctionNames.requirePlain(function, arguments, List.of("identify"));
    return node.send(Command.diagnosticStatus())
        .thenApply(block -> Optional.of(Identification.of(block)));
  }

  @Override
  public Optional<Station<?, ?>> station() {
    return Optional.of(node.station());
  }

  @Override
  public Statistics statistics() {
    return node.statistics();
  }

  @Override
  public void close() {
    node.close();
  }

  /**
   * A list in the unprotected area cannot be split across requests: addresses there count bytes on
   * some processors and words on others, so the second part's is not known.
   */
  @Override
  protected void requireReachable(Address address) {
    if (address.file().type() == FileType.UNPROTECTED
        && 2 * (address.endWord() - address.word()) > maxBytes) {
      throw new UsageException(
          "A list in the unprotected area must fit one request of "
              + maxBytes
              + " bytes. Shorten it, or raise max-bytes.");
    }
  }
}
