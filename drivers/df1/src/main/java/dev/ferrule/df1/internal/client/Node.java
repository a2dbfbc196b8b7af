package dev.ferrule.df1.internal.client;

import dev.ferrule.core.Statistics;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.link.Timing;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.df1.internal.DataFile;
import dev.ferrule.df1.internal.DataLink;
import dev.ferrule.df1.internal.Family;
import dev.ferrule.df1.internal.LineSetup;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;

/** One processor on a line. Use it on its loop. */
public final class Node {

  final Family family;
  private final int destination;
  private final int source;
  private final Duration ackTimeout;
  private final Df1Protocol protocol;
  private final Station<Query, byte[]> station;

  private Node(Setup setup) {
    DeviceUri uri = setup.uri();
    Timing timing = LinkOptions.timing(uri);
    LineSetup line = LineSetup.in(uri);
    // Random, since a processor would drop the first command as a duplicate if it had the same
    // number as the last one of an earlier run.
    int firstTransaction =
        uri.integer("tns", 0, 0xFFFF).orElseGet(() -> ThreadLocalRandom.current().nextInt(0x10000));
    family = Family.in(uri);
    destination = LineSetup.nodeIn(uri);
    source = uri.integer("source", 0, LineSetup.HIGHEST_NODE).orElse(0);
    // By default a frame and its ENQs share one timeout, so that silence takes as long to notice as
    // in other protocols.
    ackTimeout =
        uri.duration("ack-timeout").orElse(timing.timeout().dividedBy(1 + DataLink.MAX_ENQUIRIES));
    protocol = new Df1Protocol(line, firstTransaction);
    station = setup.station(line.endpoint(), protocol, "node " + destination, timing);
  }

  static Node open(Setup setup) {
    return new Node(setup);
  }

  Loop loop() {
    return station.loop();
  }

  /** Gives words of a file, each value with its low word first. */
  CompletableFuture<byte[]> read(DataFile file, int word, int words) {
    return send(Command.read(family, file, word, words))
        .thenApply(
            data -> family == Family.PLC5 ? Family.inWordRangeOrder(file.type(), data) : data);
  }

  /** Gives the reply's data. */
  public CompletableFuture<byte[]> send(Command command) {
    return command.isWrite() ? station.write(query(command)) : station.read(query(command));
  }

  byte[] preview(Command command) {
    return protocol.preview(query(command));
  }

  Station<?, ?> station() {
    return station;
  }

  Statistics statistics() {
    return station.statistics();
  }

  void close() {
    station.close();
  }

  private Query query(Command command) {
    return new Query(destination, source, command, ackTimeout);
  }
}
