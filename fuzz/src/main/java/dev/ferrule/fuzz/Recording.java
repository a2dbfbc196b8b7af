package dev.ferrule.fuzz;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Receiver;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** A network that notes what a server is sent, and what its client is sent in return. */
final class Recording implements Network {
  private final Network network;
  private final List<byte[]> requests = new ArrayList<>();
  private final List<ByteArrayOutputStream> replies =
      new ArrayList<>(List.of(new ByteArrayOutputStream()));

  Recording(Network network) {
    this.network = network;
  }

  List<byte[]> requests() {
    return requests;
  }

  /** The greeting, then what followed each request. Any of them may be empty. */
  List<byte[]> replies() {
    return replies.stream().map(ByteArrayOutputStream::toByteArray).toList();
  }

  List<byte[]> frames() {
    return Stream.concat(requests.stream(), replies().stream()).toList();
  }

  @Override
  public Loop nextLoop() {
    return network.nextLoop();
  }

  @Override
  public void connect(
      Endpoint endpoint,
      Loop loop,
      Duration timeout,
      Function<Connection, Receiver> opened,
      Consumer<String> failed) {
    Consumer<byte[]> heard = bytes -> replies.get(replies.size() - 1).writeBytes(bytes);
    network.connect(
        endpoint, loop, timeout, opened.andThen(client -> new Tap(client, heard)), failed);
  }

  @Override
  public Listener listen(
      Endpoint endpoint, Loop loop, int maxClients, Function<Connection, Receiver> accepted) {
    Consumer<byte[]> heard =
        bytes -> {
          requests.add(bytes);
          replies.add(new ByteArrayOutputStream());
        };
    return network.listen(
        endpoint, loop, maxClients, accepted.andThen(server -> new Tap(server, heard)));
  }

  private static final class Tap implements Receiver {
    private final Receiver receiver;
    private final Consumer<byte[]> heard;
    private int leftOver;

    Tap(Receiver receiver, Consumer<byte[]> heard) {
      this.receiver = receiver;
      this.heard = heard;
    }

    @Override
    public void received(Inbox inbox) {
      heard.accept(Arrays.copyOfRange(inbox.peek(inbox.size()), leftOver, inbox.size()));
      receiver.received(inbox);
      leftOver = inbox.size();
    }

    @Override
    public void closed(String reason) {
      receiver.closed(reason);
    }
  }
}
