package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.UnansweredRequests;
import dev.ferrule.core.internal.link.UnansweredRequests.Match;
import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Options;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Framing;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Method;
import dev.ferrule.thingset.internal.frames.ReplyReader;
import dev.ferrule.thingset.internal.frames.Shell;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One request at a time on one connection. A response does not say what it answers. So after a
 * request has gone unanswered, a probe goes first: a request for an object that no device has.
 * Devices answer in order, so once the probe's refusal has come, only earlier probes can still be
 * outstanding. Their refusals can never be taken for a value.
 */
final class ThingSetConversation implements Conversation<Query, Query.Reply> {
  /** No device has an object of this name. */
  private static final Data NO_OBJECT = Data.of("zzProbe");

  /**
   * On a serial line the timeout is extended by the time for a response of this size, a usual
   * firmware buffer.
   */
  private static final int USUAL_RESPONSE_BYTES = 1024;

  /** After this much silence, a response that has not ended may be all that there is. */
  private static final Duration SILENCE = Duration.ofMillis(150);

  private final Options options;
  private final ConversationContext<Query.Reply> context;
  private final ReplyReader reader;
  private final UnansweredRequests<Query> unanswered;
  private Inbox arriving = new Inbox();
  private @Nullable Peer peer;
  private @Nullable Call<Query, Query.Reply> call;
  private Timer silence = Timer.NONE;

  /** A refusal that came during the open call, but may be the answer to an earlier probe. */
  private @Nullable Response doubtful;

  private @Nullable Response last;

  /**
   * Whether the stream may hold part of a response, or one that nobody asked for. A probe goes
   * next.
   */
  private boolean outOfStep;

  private boolean responseBeganBeforeRequest;
  private boolean sentSecret;
  private boolean looksLikeShell;

  ThingSetConversation(ThingSetProtocol protocol, ConversationContext<Query.Reply> context) {
    this.options = protocol.options;
    this.context = context;
    this.reader = new ReplyReader(options);
    this.unanswered = context.unanswered(Query.class, null);
    Version version = options.version();
    this.peer = version == null ? null : new Peer(version, options.mode());
  }

  @Override
  public void open() {
    context.ready(1);
  }

  @Override
  public @Nullable Query checkBefore(Call<Query, Query.Reply> next) {
    boolean inStep =
        peer != null
            && !outOfStep
            && !reader.isWithinResponse(arriving)
            && !unanswered.any(Query.Ask.class::isInstance);
    return inStep ? null : Query.Opening.PROBE;
  }

  @Override
  public void send(Call<Query, Query.Reply> next) {
    if (next.isCheck()) {
      Method harmless = reader.mode() == Mode.TEXT ? Method.EXEC : Method.GET;
      transmit(next, new TreeRequest(harmless, NO_OBJECT, ABSENT));
    } else if (!(next.request() instanceof Query.Ask ask)) {
      next.succeed(new Query.Greeting(requireNonNull(peer)));
    } else if (!ask.holdsFor(requireNonNull(peer))) {
      ask.peer().superseded = true;
      next.refused(
          new DeviceException(
              Quality.UNREACHABLE,
              "The connection was lost, and the request is stale. Try again."));
    } else if (ask.request().isAnswered()) {
      transmit(next, ask.request());
    } else {
      write(ask.request());
      next.succeed(new Query.Heard(Response.of(Status.CHANGED)));
    }
  }

  @Override
  public void received(Inbox inbox) {
    arriving = inbox;
    silence.cancel();
    ReplyReader.Piece piece;
    while ((piece = reader.next(inbox, version(), isV02DataDue())) != null) {
      take(piece);
    }
    if (reader.isWithinResponse(inbox) && (options.isOnTcp() || version() == Version.V0_5)) {
      silence = context.schedule(SILENCE, this::fellSilent);
    }
  }

  @Override
  public void timedOut(Call<Query, Query.Reply> late) {
    call = null;
    if (!arriving.isEmpty() && reader.mode() == Mode.BINARY) {
      abandon(late, "A binary message broke off.");
    } else if (!options.shell()
        && (looksLikeShell || Shell.isShownBy(arriving.peek(arriving.size())))) {
      late.garbled("The device answers like the Zephyr shell. Add shell=true.");
    } else if (doubtful != null) {
      late.doubted(
          late.isWrite()
              ? new DeviceException(
                  Quality.INVALID,
                  "A refusal came, but it may be a late one to an earlier request.")
              : Responses.refusal(doubtful));
    }
  }

  private void fellSilent() {
    boolean wasTerse = reader.isTerse();
    ReplyReader.Piece piece =
        reader.takeUnterminated(arriving, version(), call != null && call.isCheck());
    if (piece == null) {
      return;
    }
    // If the rest comes after all, it must not be taken for the next response, so a probe goes
    // first.
    boolean mayGoOn = !wasTerse;
    take(piece);
    outOfStep |= mayGoOn;
    if (reader.isTerse() && reader.mode() == Mode.TEXT && options.maySwitchToBinary()) {
      // Text without a line end cannot be told from text that is cut short, whereas CBOR shows its
      // own end.
      reader.switchToBinary();
      peer = null;
    }
  }

  private void take(ReplyReader.Piece piece) {
    boolean stray = responseBeganBeforeRequest;
    responseBeganBeforeRequest = false;
    if (piece instanceof ReplyReader.Whole whole) {
      whole.framing().trace(context.trace(), '<', whole.message(), whole.frame());
      if (whole.message() instanceof Report report) {
        context.push(new Query.Reported(report, whole.frame().length));
      } else if (stray) {
        context.discarded(whole.frame().length);
        context.cameLate(null);
      } else {
        heard((Response) whole.message(), whole);
      }
    } else if (piece instanceof ReplyReader.Noise noise) {
      skipNoise(noise.frame());
    } else if (piece instanceof ReplyReader.Damaged damaged && !stray) {
      if (call != null) {
        unanswered.answeredBadly(call);
      }
      garbled("The response cannot be used: " + damaged.fault() + ".");
    } else if (piece instanceof ReplyReader.Lost lost) {
      abandon(call, lost.excerpt() + " is no ThingSet response.");
    }
  }

  private void skipNoise(byte[] noise) {
    // A shell echoes what was sent, which may be a password.
    context
        .trace()
        .note(
            sentSecret
                ? "< (ignored; it may hold a password)"
                : "< " + new String(noise, UTF_8).strip() + "  (ignored)");
    context.discarded(options.shell() ? 0 : noise.length);
    looksLikeShell |= Shell.isShownBy(noise);
    if (reader.mode() != options.mode() && peer == null) {
      context.drop(
          new DeviceException(Quality.INVALID, "A line of text stalled half-way. Give mode=text."));
    }
  }

  private void heard(Response response, ReplyReader.Whole whole) {
    Call<Query, Query.Reply> open = call;
    boolean isCopy = response.equals(last);
    last = response;
    looksLikeShell = false;
    Match match =
        unanswered.received(
            context,
            open,
            whole.frame(),
            query -> query.isAnsweredBy(response),
            () -> answered(requireNonNull(open), response, whole.framing().version()));
    if (match == Match.OWN) {
      return;
    }
    context.discarded(whole.frame().length);
    if (open == null) {
      outOfStep |= match == Match.NONE && !isCopy;
    } else if (match == Match.NONE && !isCopy && !open.isCheck()) {
      garbled("The response answers another request. Check that the line has one client.");
    } else if (match == Match.EARLIER && open.request().isAnsweredBy(response)) {
      takeAmbiguousRefusal(open, response, whole.framing().version());
    }
  }

  /**
   * Handles a refusal that fits the open call and an earlier request too. It is the earlier one's,
   * unless that was lost.
   */
  private void takeAmbiguousRefusal(
      Call<Query, Query.Reply> open, Response refusal, Version spoken) {
    if (open.isCheck() && reader.mode() == Mode.TEXT && !spoken.isV02()) {
      // A whole line with a status cannot be the tail of a response that was cut off, as a binary
      // byte or a v0.2 number could. So the stream is in step.
      answered(open, refusal, spoken);
    } else if (open.isCheck()) {
      end(open, refusal);
    } else {
      doubtful = refusal;
    }
  }

  private void answered(Call<Query, Query.Reply> open, Response response, Version spoken) {
    if (open.request() instanceof Query.Ask ask) {
      call = null;
      Responses.conclude(open, ask, response);
      return;
    }
    if (peer == null) {
      peer = new Peer(spoken, reader.mode());
    }
    peer.terse = reader.isTerse();
    peer.reportsOnlyWhenAsked = response.payload().equals(Data.of(Status.NO_SUCH_ENDPOINT));
    outOfStep = false;
    end(open, response);
  }

  private void end(Call<Query, Query.Reply> probe, Response refusal) {
    call = null;
    probe.succeed(new Query.Heard(refusal));
  }

  private void transmit(Call<Query, Query.Reply> open, Request request) {
    call = open;
    doubtful = null;
    responseBeganBeforeRequest = reader.isWithinResponse(arriving);
    unanswered.sent(open);
    int length = write(request);
    if (options.endpoint() instanceof Endpoint.Serial serial) {
      open.allow(serial.settings().timeFor(length + USUAL_RESPONSE_BYTES));
    }
  }

  private int write(Request request) {
    Framing framing =
        new Framing(
            requireNonNullElse(version(), Version.V0_6), reader.mode(), reader.usesChecksums());
    byte[] frame = framing.encode(request);
    if (options.shell()) {
      frame = Shell.command(frame);
    } else if (reader.isTerse() && reader.mode() == Mode.TEXT && request.payload() == ABSENT) {
      // ThingSet++ would take the line end for part of the path, so a blank ends the path first.
      frame = new String(frame, UTF_8).replace("\n", " \n").getBytes(UTF_8);
    }
    sentSecret = request.isSecret();
    framing.trace(context.trace(), '>', request, frame);
    context.write(frame);
    return frame.length;
  }

  private @Nullable Version version() {
    return peer == null ? null : peer.version;
  }

  private boolean isV02DataDue() {
    return version() == Version.V0_2
        && unanswered.any(query -> query instanceof Query.Ask ask && ask.yieldsV02Data());
  }

  private void garbled(String message) {
    Call<Query, Query.Reply> open = call;
    call = null;
    outOfStep = true;
    if (open != null) {
      open.garbled(message);
    }
  }

  /** Binary mode has no way to find the next message's start but a new connection. */
  private void abandon(@Nullable Call<Query, Query.Reply> open, String fault) {
    String message = fault + " Check version= and mode=.";
    call = open;
    garbled(message);
    context.drop(new DeviceException(Quality.INVALID, message));
  }
}
