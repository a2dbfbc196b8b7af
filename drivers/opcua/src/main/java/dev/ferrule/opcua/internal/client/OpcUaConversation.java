package dev.ferrule.opcua.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.opcua.internal.Scalars;
import dev.ferrule.opcua.internal.Statuses;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.jspecify.annotations.Nullable;

/**
 * One connection, and the one session on it. Replies carry their request's id, so a late one is
 * never taken for another's.
 */
final class OpcUaConversation implements Conversation<Request, Reply> {
  /** Small PLCs queue only a few requests. */
  private static final int MAX_IN_FLIGHT = 4;

  private static final Duration LEAST_RENEWAL = Duration.ofMillis(500);

  private final OpcUaProtocol protocol;
  private final ConversationContext<Reply> context;
  private final ClientSecurity.@Nullable Choice choice;
  private final Publishing publishing = new Publishing(this);
  private final Map<Long, Consumer<UaResponseMessageType>> awaited = new HashMap<>();
  private final Map<Call<Request, Reply>, Long> idsOfCalls = new HashMap<>();
  private @Nullable MessageChannel channel;
  private Handshake.@Nullable Result session;
  private Timer keepAlive = Timer.NONE;
  private Timer renewal = Timer.NONE;
  private long lastId;
  private boolean ended;

  /** Without a choice of endpoint, it starts with discovery. */
  OpcUaConversation(
      OpcUaProtocol protocol,
      ConversationContext<Reply> context,
      ClientSecurity.@Nullable Choice choice) {
    this.protocol = protocol;
    this.context = context;
    this.choice = choice;
  }

  boolean hasEnded() {
    return ended;
  }

  Publishing publishing() {
    return publishing;
  }

  OperationLimits limits() {
    return requireNonNull(session).limits();
  }

  @Override
  public void open() {
    try {
      write(MessageChannel.hello(protocol.url), "Hello");
    } catch (UaException e) {
      giveUp(e.getStatusCode(), "");
    }
  }

  /**
   * A write that was built for an earlier session must end as not sent. It is returned as its own
   * check: {@link #send} then fails it, and the link reports a write whose check fails as not sent.
   */
  @Override
  public @Nullable Request checkBefore(Call<Request, Reply> next) {
    return next.isWrite() && isOutdated(next.request()) ? next.request() : null;
  }

  @Override
  public void send(Call<Request, Reply> call) {
    if (isOutdated(call.request())) {
      call.refused(new SessionEnded(protocol.socket.toString()));
      return;
    }
    try {
      long id = transmit(call.request().message().apply(header(call.timeout())));
      idsOfCalls.put(call, id);
      awaited.put(id, response -> answer(call, response));
    } catch (UaException e) {
      call.refused(new StatusException(e.getStatusCode()));
    }
  }

  @Override
  public void timedOut(Call<Request, Reply> call) {
    awaited.remove(idsOfCalls.remove(call));
    if (!call.request().repeatable()) {
      // The request may or may not have changed the session, so the work starts over in a new one.
      giveUp(new StatusCode(StatusCodes.Bad_Timeout), "");
    }
  }

  @Override
  public void received(Inbox inbox) {
    while (!ended && inbox.size() >= MessageChannel.HEADER_BYTES) {
      ByteBuffer header =
          ByteBuffer.wrap(inbox.peek(MessageChannel.HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
      String kind = new String(header.array(), 0, 3, UTF_8);
      int length = header.getInt(4);
      if (!isExpected(kind)
          || length < MessageChannel.HEADER_BYTES
          || length > MessageChannel.MAX_CHUNK_BYTES) {
        context.drop(
            new DeviceException(
                Quality.INVALID,
                "%s sent %s, which is not OPC UA. Check the port."
                    .formatted(protocol.socket, Hex.excerpt(header.array()))));
        return;
      } else if (inbox.size() < length) {
        return;
      }
      try {
        take(kind, inbox.take(length));
      } catch (UaException e) {
        context.drop(
            new DeviceException(
                Quality.INVALID,
                "%s sent a message that is damaged or forged (%s). Check the server's log."
                    .formatted(protocol.socket, Statuses.name(e.getStatusCode())),
                e));
      }
    }
  }

  /** Frees the session at once, since a PLC has few. Nobody waits for the answer. */
  @Override
  public void closing() {
    ended = true;
    keepAlive.cancel();
    renewal.cancel();
    if (session != null) {
      ask(new CloseSessionRequest(header(Duration.ZERO), true), response -> {});
    } else if (channel != null && channel.isOpen()) {
      ask(new CloseSecureChannelRequest(header(Duration.ZERO)), response -> {});
    }
  }

  RequestHeader header(Duration timeout) {
    return header(session == null ? NodeId.NULL_VALUE : session.token(), timeout);
  }

  /** The server may drop a request that it has not begun within {@code timeout}; zero is never. */
  RequestHeader header(NodeId token, Duration timeout) {
    return new RequestHeader(
        token,
        Scalars.dateTime(context.loop().now()),
        uint(nextId()),
        uint(0),
        null,
        uint(timeout.toMillis()),
        null);
  }

  /** Sends a request past the link's queue, with no timeout and no second try. */
  void ask(UaRequestMessageType request, Consumer<UaResponseMessageType> then) {
    try {
      awaited.put(transmit(request), then);
    } catch (UaException e) {
      giveUp(e.getStatusCode(), "");
    }
  }

  void later(Duration delay, Runnable task) {
    context.schedule(delay, task);
  }

  void established(Handshake.Result result) {
    session = result;
    keepAliveLater(result.timeout().dividedBy(3));
    context.ready(MAX_IN_FLIGHT);
  }

  /** Ends the connection because of a status; {@code detail} is the server's own text, if any. */
  void giveUp(StatusCode status, String detail) {
    String why =
        Statuses.name(status)
            + (detail.isBlank() ? "" : " (" + Texts.printable(Texts.clip(detail, 200)) + ")");
    context.drop(
        new DeviceException(
            Quality.UNREACHABLE,
            session == null
                ? "%s refused the connection: %s. %s"
                    .formatted(protocol.socket, why, protocol.security.advice(status))
                : "The session with %s has ended: %s.".formatted(protocol.socket, why)));
  }

  private boolean isOutdated(Request request) {
    return request.session() != null && !equals(request.session());
  }

  private boolean isExpected(String kind) {
    return switch (kind) {
      case "ERR" -> true;
      case "ACK" -> channel == null;
      case "OPN" -> channel != null;
      case "MSG" -> channel != null && channel.isOpen();
      default -> false;
    };
  }

  private void take(String kind, byte[] chunk) throws UaException {
    context.trace().received(chunk, kind);
    if (kind.equals("ERR")) {
      TcpMessages.Refusal refusal = TcpMessages.error(chunk);
      giveUp(refusal.status(), refusal.reason());
    } else if (channel == null) {
      channel = new MessageChannel(chunk, choice);
      renewKeys(channel, () -> new Handshake(protocol, this, context).start(choice));
    } else {
      MessageChannel.Received whole = channel.decode(chunk);
      if (whole != null) {
        deliver(whole, chunk.length);
      }
    }
  }

  private void deliver(MessageChannel.Received whole, int bytes) {
    StatusCode status = whole.message().getResponseHeader().getServiceResult();
    if (context.trace().isOn()) {
      context
          .trace()
          .note("< " + whole.message().getClass().getSimpleName() + " " + Statuses.name(status));
    }
    Consumer<UaResponseMessageType> waiting = awaited.remove(whole.requestId());
    if (waiting == null) {
      context.cameLate(null);
      context.discarded(bytes);
    } else {
      waiting.accept(whole.message());
    }
    if (session != null && Statuses.meansSessionLost(status)) {
      giveUp(status, "");
    }
  }

  private void answer(Call<Request, Reply> call, UaResponseMessageType response) {
    idsOfCalls.remove(call);
    StatusCode status = response.getResponseHeader().getServiceResult();
    if (status.isGood()) {
      call.succeed(new Reply(this, response));
    } else if (call.isWrite() && Statuses.outcome(status) == Outcome.UNKNOWN) {
      call.postponed(new StatusException(status));
    } else if (Statuses.is(status, StatusCodes.Bad_ServerTooBusy)) {
      call.busy(new StatusException(status));
    } else if (call.isWrite() || !Statuses.meansSessionLost(status)) {
      // A read that fails for a lost session is left open, so that the link tries it again on the
      // next connection.
      call.refused(new StatusException(status));
    }
  }

  private void renewKeys(MessageChannel secured, Runnable then) {
    try {
      ask(
          secured.askForKeys(header(NodeId.NULL_VALUE, protocol.timeout)),
          response -> takeKeys(secured, response, then));
    } catch (UaException e) {
      giveUp(e.getStatusCode(), "");
    }
  }

  private void takeKeys(MessageChannel secured, UaResponseMessageType response, Runnable then) {
    try {
      Duration due =
          secured
              .takeKeys(Handshake.expect(response, OpenSecureChannelResponse.class))
              .multipliedBy(3)
              .dividedBy(4);
      renewal =
          context.schedule(
              due.compareTo(LEAST_RENEWAL) < 0 ? LEAST_RENEWAL : due,
              () -> renewKeys(secured, () -> {}));
      then.run();
    } catch (UaException e) {
      giveUp(e.getStatusCode(), "");
    }
  }

  /**
   * Pings the server, which would end an idle session. If a ping gets no answer, the connection is
   * given up.
   */
  private void keepAliveLater(Duration interval) {
    keepAlive =
        context.schedule(
            interval,
            () -> {
              keepAlive =
                  context.schedule(
                      interval.plus(protocol.timeout),
                      () -> giveUp(new StatusCode(StatusCodes.Bad_Timeout), ""));
              ask(
                  Attributes.ping(header(protocol.timeout)),
                  response -> {
                    keepAlive.cancel();
                    keepAliveLater(interval);
                  });
            });
  }

  private long transmit(UaRequestMessageType request) throws UaException {
    long id = nextId();
    String name = request.getClass().getSimpleName();
    for (byte[] chunk : requireNonNull(channel).encode(id, request)) {
      if (request instanceof ActivateSessionRequest) {
        context.trace().note("> " + name + " (not shown, as it may hold a password)");
        context.write(chunk);
      } else {
        write(chunk, name);
      }
    }
    lastId = id;
    return id;
  }

  private void write(byte[] chunk, String name) {
    context.trace().sent(chunk, name);
    context.write(chunk);
  }

  private long nextId() {
    return lastId % UInteger.MAX_VALUE + 1;
  }
}
