package dev.ferrule.thingset.internal.server;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.thingset.internal.Options;
import dev.ferrule.thingset.internal.frames.Framing;
import dev.ferrule.thingset.internal.frames.Message;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.RequestReader;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One line to a device: a serial port, or one of its TCP clients. Requests are taken in turn. */
final class ClientConnection implements Receiver {
  /** After this much silence, a binary message that has not ended is taken as it stands. */
  private static final Duration LONGEST_GAP = Duration.ofMillis(500);

  /** A client that has this much still to read gets no reports. */
  private static final int MAX_BACKLOG_BYTES = 64 * 1024;

  private final Server server;
  private final Connection connection;
  private final RequestReader reader;
  private final Client client;
  private final @Nullable ShellPrompt shell;
  private Timer gap = Timer.NONE;
  private boolean busy;
  private boolean closed;

  ClientConnection(Server server, Connection connection) {
    Options options = server.options;
    this.server = server;
    this.connection = connection;
    this.reader = new RequestReader(server.version, options.checksums());
    this.client = new Client(new Framing(server.version, options.mode(), options.checksums()));
    this.shell = options.shell() ? new ShellPrompt(connection) : null;
    client.wantsReports = server.reportsUnasked;
  }

  @Override
  public void received(Inbox inbox) {
    gap.cancel();
    while (!busy && !closed && !connection.isBackedUp()) {
      RequestReader.Arrival arrival = reader.next(shell == null ? inbox : shell.requests);
      if (arrival != null) {
        handle(arrival, inbox);
      } else if (shell == null) {
        awaitRest(inbox);
        return;
      } else if (!shell.next(inbox)) {
        return;
      }
    }
  }

  @Override
  public boolean isWithinMessage(Inbox inbox) {
    return !busy && (!inbox.isEmpty() || reader.isSkipping());
  }

  @Override
  public void closed(String reason) {
    closed = true;
    gap.cancel();
    server.connections.remove(this);
  }

  void report(String path) {
    if (client.wantsReports
        && connection.unsentBytes() <= MAX_BACKLOG_BYTES
        && server.responder.canReport(path)) {
      server.responder.report(path, client).ifPresent(this::send);
    }
  }

  private void awaitRest(Inbox inbox) {
    if (reader.isWithinBinary()) {
      gap = connection.loop().schedule(LONGEST_GAP.toNanos(), () -> handleCutShort(inbox));
    }
  }

  private void handleCutShort(Inbox inbox) {
    RequestReader.Arrival arrival = reader.cutShort(inbox);
    if (arrival != null) {
      handle(arrival, inbox);
    }
  }

  private void handle(RequestReader.Arrival arrival, Inbox inbox) {
    client.framing = arrival.framing();
    if (!(arrival.message() instanceof Request request)) {
      server.trace.note("< (a request that cannot be read)");
      send(arrival.message());
      return;
    }
    client.framing.trace(server.trace, '<', request, arrival.frame());
    CompletableFuture<?> answered =
        server
            .respond(request, client)
            .thenAccept(
                response -> {
                  if (request.isAnswered()) {
                    send(response);
                  }
                });
    if (!answered.isDone()) {
      busy = true;
      answered.thenRun(
          () -> {
            busy = false;
            received(inbox);
          });
    }
  }

  private void send(Message message) {
    byte[] frame = client.framing.encode(message);
    client.framing.trace(server.trace, '>', message, frame);
    if (shell == null) {
      connection.write(frame);
    } else if (message instanceof Message.Report) {
      shell.report(frame);
    } else {
      shell.respond(frame);
    }
  }
}
