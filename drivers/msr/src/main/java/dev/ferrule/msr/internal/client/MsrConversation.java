package dev.ferrule.msr.internal.client;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Tls;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.msr.internal.MsrOptions;
import dev.ferrule.msr.internal.frames.ReplyReader;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.TagWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One connection. Every command carries an id that is never used again, so replies are told from
 * pushed messages and from late ones; the ack of a request's last command ends it.
 */
final class MsrConversation implements Conversation<Request, Reply> {
  private static final int MAX_IN_FLIGHT = 4;

  /** A request that is on the wire, and what has come for it. */
  private record Open(Call<Request, Reply> call, Answers replies) {}

  private final ConversationContext<Reply> context;
  private final ReplyReader reader;
  private final Handshake handshake;
  private final Map<String, Open> open = new HashMap<>();
  private @Nullable Peer peer;
  private long requests;

  MsrConversation(
      ConversationContext<Reply> context, Optional<Tls> tls, Optional<MsrOptions.Account> account) {
    this.context = context;
    this.reader = new ReplyReader(context::discarded, this::footprint);
    this.handshake = new Handshake(context, tls, account, this::transmit, this::ready);
  }

  @Override
  public void open() {
    // The server speaks first.
  }

  @Override
  public void send(Call<Request, Reply> call) {
    List<Tag> commands = call.request().commands(requireNonNull(peer));
    open.put(
        transmit(commands.isEmpty() ? List.of(new Tag("ping")) : commands),
        new Open(call, new Answers()));
  }

  @Override
  public void received(Inbox inbox) {
    try {
      read(inbox);
    } catch (DeviceException e) {
      context.drop(e);
    }
  }

  @Override
  public void timedOut(Call<Request, Reply> call) {
    open.values().removeIf(request -> request.call == call);
  }

  private void read(Inbox inbox) {
    while (handshake.mayRead(inbox)) {
      Tag message = reader.next(inbox);
      if (message == null) {
        return;
      } else if (context.trace().isOn()) {
        context.trace().note("< " + message);
      }
      if (peer == null) {
        handshake.received(message);
      } else if (message.is("connected") || peer.isContradictedBy(message)) {
        throw new DeviceException(
            Quality.INVALID, "The server's variables have changed. Try again.");
      } else {
        route(message, peer);
      }
    }
  }

  private long footprint() {
    return handshake.footprint()
        + open.values().stream().mapToLong(request -> request.replies.footprint()).sum();
  }

  private void ready(Peer known) {
    peer = known;
    context.ready(MAX_IN_FLIGHT);
  }

  private void route(Tag message, Peer from) {
    String id = message.text("id");
    if (id.isEmpty() || message.is("data") || message.flag("pm")) {
      context.push(new Reply(from, List.of(message)));
      return;
    }
    Open request = open.get(id.split("-", 2)[0]);
    if (request == null) {
      if (message.is("ack") && !id.contains("-")) {
        context.cameLate(null);
      }
      context.discarded(new TagWriter().write(message).size());
    } else if (message.is("ack")) {
      if (open.remove(id) != null) {
        request.call.succeed(new Reply(from, request.replies.messages()));
      }
    } else {
      from.learnFrom(message);
      request.replies.add(message);
    }
  }

  /** Sends the commands as 7-0, 7-1 and so on, the last as plain 7, and returns that id. */
  private String transmit(List<Tag> commands) {
    String id = Long.toString(++requests);
    TagWriter out = new TagWriter();
    for (int i = 0; i < commands.size(); i++) {
      Tag command = commands.get(i).with("id", i == commands.size() - 1 ? id : id + "-" + i);
      out.write(command);
      if (context.trace().isOn()) {
        context.trace().note("> " + command);
      }
    }
    context.write(out.take());
    return id;
  }
}
