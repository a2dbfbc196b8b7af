package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.Line;
import dev.ferrule.thingset.ThingSetException;
import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Options;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Framing;
import dev.ferrule.thingset.internal.frames.Message.EarlyRequest;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Method;
import dev.ferrule.thingset.internal.frames.ReplyReader;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One request at a time on one connection. A response does not say what it answers, so whenever one
 * may be astray, the probe goes first: all that comes before its refusal is thrown away. The same
 * refusal tells the device's version.
 */
final class ThingSetConversation implements Conversation<Query, Query.Reply> {
  /** No device has an object of this name. */
  private static final Data PROBE = Data.of("zzProbe");

  /** The response that a serial line is given time for, as large as a usual buffer. */
  private static final int USUAL_RESPONSE_BYTES = 1024;

  private final ThingSetProtocol protocol;
  private final Options options;
  private final Line<Query.Reply> line;
  private final ReplyReader reader;
  private @Nullable Peer peer;
  private @Nullable Call<Query, Query.Reply> call;
  private Timer stragglers = Timer.NONE;
  private long sentAt;
  private long patience;
  private int responsesOwed;
  private boolean dataDue;
  private boolean withinMessage;

  ThingSetConversation(ThingSetProtocol protocol, Line<Query.Reply> line) {
    this.protocol = protocol;
    this.options = protocol.options;
    this.line = line;
    this.reader = new ReplyReader(options);
    Version version = options.version();
    this.peer = version == null ? null : new Peer(version, !protocol.responseMayFollow);
  }

  @Override
  public void open() {
    line.ready(1);
  }

  @Override
  public void send(Call<Query, Query.Reply> call) {
    this.call = call;
    sentAt = line.loop().nanoTime();
    if (peer != null && peer.inStep) {
      proceed(call, peer);
    } else {
      Method harmless = options.mode() == Mode.TEXT ? Method.EXEC : Method.GET;
      transmit(call, new TreeRequest(harmless, PROBE, ABSENT));
    }
  }

  @Override
  public void received(Inbox inbox) {
    ReplyReader.Piece piece;
    while ((piece = reader.next(inbox, peer == null ? null : peer.version, dataDue)) != null) {
      if (piece instanceof ReplyReader.Whole whole) {
        whole.framing().trace(line.trace(), '<', whole.message(), whole.frame());
        heard(whole);
      } else if (piece instanceof ReplyReader.Noise noise) {
        line.trace().note("< " + new String(noise.frame(), UTF_8).strip() + "  (ignored)");
        line.discarded(noise.frame().length);
      } else if (piece instanceof ReplyReader.Damaged damaged) {
        responsesOwed = Math.max(0, responsesOwed - 1);
        garbled("The response cannot be used: " + damaged.fault() + ".");
      } else if (piece instanceof ReplyReader.Lost lost) {
        abandon(lost.excerpt() + " is no ThingSet response.");
      }
    }
    withinMessage = !inbox.isEmpty();
    if (call == null && peer != null && peer.inStep && reader.isWithinResponse(inbox)) {
      // Nobody asked for it, and its end would seem to answer the next request.
      responsesOwed++;
      loseStep();
    }
  }

  @Override
  public void timedOut(Call<Query, Query.Reply> late) {
    patience = line.loop().nanoTime() - sentAt;
    if (withinMessage && options.mode() == Mode.BINARY) {
      abandon("A binary message broke off.");
    } else {
      loseStep();
    }
  }

  private void heard(ReplyReader.Whole whole) {
    if (!(whole.message() instanceof Response response)) {
      if (whole.message() instanceof Report report) {
        line.push(new Query.Reported(report, whole.frame().length));
      }
      return;
    }
    responsesOwed = Math.max(0, responsesOwed - 1);
    Call<Query, Query.Reply> open = call;
    if (open == null) {
      line.discarded(whole.frame().length);
      loseStep();
    } else if (peer != null && peer.inStep) {
      answered(open, response);
    } else if (Status.isSuccess(response.status())) {
      stragglers.cancel();
      line.discarded(whole.frame().length);
    } else {
      probed(open, whole.framing().version());
    }
  }

  /** With responses still owed, this refusal may be an older one, and the probe's yet to come. */
  private void probed(Call<Query, Query.Reply> open, Version version) {
    stragglers.cancel();
    Duration wait = Duration.ofNanos(patience);
    Runnable resume =
        () -> {
          Peer known = peer == null ? new Peer(version, true) : peer;
          peer = known;
          known.inStep = true;
          responsesOwed = 0;
          protocol.responseMayFollow = false;
          sentAt = line.loop().nanoTime();
          open.restartTimeout(Duration.ZERO);
          proceed(open, known);
        };
    if (responsesOwed == 0) {
      resume.run();
    } else {
      open.restartTimeout(wait);
      stragglers = line.schedule(wait, resume);
    }
  }

  private void proceed(Call<Query, Query.Reply> open, Peer present) {
    if (!(open.request() instanceof Query.Ask ask)) {
      call = null;
      open.succeed(new Query.Greeting(present));
    } else if (!ask.holdsFor(present, options.mode())) {
      call = null;
      ask.peer().superseded = true;
      open.refused(
          new DeviceException(
              Quality.UNREACHABLE,
              "The connection was lost, and the request is stale. Try again."));
    } else if (ask.request().isAnswered()) {
      dataDue = ask.request() instanceof EarlyRequest early && early.yieldsData();
      transmit(open, ask.request());
    } else {
      write(ask.request());
      call = null;
      open.succeed(new Query.Heard(Response.of(Status.CHANGED)));
    }
  }

  private void transmit(Call<Query, Query.Reply> open, Request request) {
    int length = write(request);
    responsesOwed++;
    protocol.responseMayFollow = true;
    if (options.endpoint() instanceof Endpoint.Serial serial) {
      open.restartTimeout(serial.settings().timeFor(length + USUAL_RESPONSE_BYTES));
    }
  }

  private int write(Request request) {
    Version version = peer == null ? Version.V0_6 : peer.version;
    Framing framing = new Framing(version, options.mode(), reader.usesChecksums());
    byte[] frame = framing.encode(request);
    framing.trace(line.trace(), '>', request, frame);
    line.write(frame);
    return frame.length;
  }

  private void answered(Call<Query, Query.Reply> open, Response response) {
    Query.Ask ask = (Query.Ask) open.request();
    if (isFromAnotherNode(ask.request(), response)
        || isOfAnotherKind(open, ask.request(), response)) {
      responsesOwed++;
      garbled("The response answers another request. Check that the line has one client.");
      return;
    }
    call = null;
    protocol.responseMayFollow = false;
    int status = response.status();
    if (Status.isSuccess(status) && status != Status.PARTIAL_SUCCESS.code()) {
      open.succeed(new Query.Heard(response));
      return;
    }
    ThingSetException refusal =
        new ThingSetException(
            status, response.payload() instanceof Data.Text text ? text.value() : "");
    if (status == Status.BUSY.code()) {
      open.busy(refusal);
    } else if (status == Status.GATEWAY_TIMEOUT.code() && ask.isForNode()) {
      open.absent(refusal);
    } else if (open.isWrite() && mayHaveHappened(status)) {
      open.garbled(refusal);
    } else {
      open.refused(refusal);
    }
  }

  /** Whether a device may say this after having done some or all of what it was asked. */
  private static boolean mayHaveHappened(int status) {
    return Stream.of(
            Status.PARTIAL_SUCCESS,
            Status.GENERAL_ERROR,
            Status.RESPONSE_TOO_LONG,
            Status.INTERNAL_ERROR,
            Status.GATEWAY_TIMEOUT,
            Status.RESPONSE_TOO_LARGE)
        .anyMatch(vague -> vague.code() == status);
  }

  /** A read's success is never a write's. A function may end with either. */
  private static boolean isOfAnotherKind(
      Call<Query, Query.Reply> open, Request request, Response response) {
    if (!Status.isSuccess(response.status())) {
      return false;
    } else if (request instanceof TreeRequest tree) {
      return tree.method() != Method.EXEC
          && open.isWrite() == (response.status() == Status.CONTENT.code());
    }
    return open.isWrite() && response.payload() != ABSENT;
  }

  private static boolean isFromAnotherNode(Request request, Response response) {
    return response.node() instanceof Data.Text node
        && request instanceof TreeRequest tree
        && tree.endpoint() instanceof Data.Text path
        && path.value().startsWith(Names.GATEWAY)
        && !node.value().isEmpty()
        && !node.value().equalsIgnoreCase(Names.node(path.value()));
  }

  private void garbled(String message) {
    Call<Query, Query.Reply> open = call;
    loseStep();
    if (open != null) {
      open.garbled(message);
    }
  }

  /** Binary mode has no way to find the next message's start but a new connection. */
  private void abandon(String fault) {
    String message = fault + " Check version= and mode=.";
    garbled(message);
    line.drop(new DeviceException(Quality.INVALID, message));
  }

  private void loseStep() {
    call = null;
    stragglers.cancel();
    if (peer != null) {
      peer.inStep = false;
    }
  }
}
