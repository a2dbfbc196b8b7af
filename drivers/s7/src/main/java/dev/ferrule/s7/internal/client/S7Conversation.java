package dev.ferrule.s7.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.s7.S7Exception;
import dev.ferrule.s7.internal.ErrorCodes;
import dev.ferrule.s7.internal.IsoStream;
import dev.ferrule.s7.internal.Numbers;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.Service;
import dev.ferrule.s7.internal.Tsaps;
import dev.ferrule.s7.internal.frames.Ack;
import dev.ferrule.s7.internal.frames.AckData;
import dev.ferrule.s7.internal.frames.ConnectConfirm;
import dev.ferrule.s7.internal.frames.ConnectOption;
import dev.ferrule.s7.internal.frames.ConnectRequest;
import dev.ferrule.s7.internal.frames.ConnectTerms;
import dev.ferrule.s7.internal.frames.Continuation;
import dev.ferrule.s7.internal.frames.CotpHeader;
import dev.ferrule.s7.internal.frames.Job;
import dev.ferrule.s7.internal.frames.OptionCode;
import dev.ferrule.s7.internal.frames.S7Message;
import dev.ferrule.s7.internal.frames.SetupCommunication;
import dev.ferrule.s7.internal.frames.UserData;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.wire.DecodeException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One connection to a CPU: COTP's connect, the setup, then jobs matched by their references. */
final class S7Conversation implements Conversation<Query, Reply>, IsoStream.Handler {
  private static final int OUR_REFERENCE = 1;
  private static final int REFERENCE_AT = 4;

  private enum Phase {
    CONNECTING,
    SETTING_UP,
    READY,
    ENDED
  }

  private final S7Protocol asked;
  private final ConversationContext<Reply> context;
  private final IsoStream stream;
  private final Map<Integer, Call<Query, Reply>> open = new HashMap<>();
  private Inbox arriving = new Inbox();
  private Phase phase = Phase.CONNECTING;
  private boolean anyTimedOut;
  private int pduSize;
  private int reference;

  S7Conversation(S7Protocol asked, ConversationContext<Reply> context) {
    this.asked = asked;
    this.context = context;
    this.stream = new IsoStream(context::write, context::trace);
  }

  @Override
  public void open() {
    List<ConnectOption> options =
        List.of(
            new ConnectOption(OptionCode.TPDU_SIZE, new byte[] {IsoStream.TPDU_EXPONENT}),
            Tsaps.option(OptionCode.CALLING_TSAP, asked.tsaps().local()),
            Tsaps.option(OptionCode.CALLED_TSAP, asked.tsaps().remote()));
    stream.send(new ConnectRequest(new ConnectTerms(0, OUR_REFERENCE, 0, options)));
  }

  @Override
  public void send(Call<Query, Reply> call) {
    if (!(call.request() instanceof Query.Sent query)) {
      call.succeed(new Reply(null, pduSize));
      return;
    }
    do {
      reference = (reference + 1) & 0xFFFF;
    } while (open.containsKey(reference));
    S7Message message = query.message(reference);
    if (Math.max(message.lengthInBytes(), query.replyBytes()) > pduSize) {
      call.refused(new PduTooSmall(pduSize));
    } else {
      open.put(reference, call);
      stream.send(message);
    }
  }

  @Override
  public void received(Inbox inbox) {
    arriving = inbox;
    while (phase != Phase.ENDED && stream.next(inbox, this)) {
      // Each frame comes back through the handler's methods.
    }
  }

  @Override
  public void timedOut(Call<Query, Reply> call) {
    open.values().remove(call);
    anyTimedOut = true;
    if (stream.isMidMessage()) {
      // The next reply would be taken for the rest of this one.
      drop(Quality.UNREACHABLE, "The PLC's reply broke off. Check the network, or raise timeout.");
    }
  }

  @Override
  public void control(CotpHeader header) {
    if (phase == Phase.CONNECTING && header instanceof ConnectConfirm confirm) {
      stream.agree(confirm.terms());
      phase = Phase.SETTING_UP;
      stream.send(
          new Job(
              reference,
              new SetupCommunication(asked.jobs(), asked.jobs(), asked.pduSize()),
              null));
    } else if (phase == Phase.READY) {
      drop(Quality.UNREACHABLE, "The PLC ended the connection. It may be restarting.");
    } else {
      drop(Quality.UNREACHABLE, "The PLC refused the connection. " + asked.hangUpAdvice());
    }
  }

  @Override
  public void message(byte[] bytes) {
    if (phase == Phase.CONNECTING) {
      broken(Hex.excerpt(bytes));
      return;
    } else if ((open.size() > 1 || anyTimedOut) && !IsoStream.isAligned(arriving)) {
      // This reply may have been cut short, and filled up with the start of another.
      broken(Hex.excerpt(arriving.peek(arriving.size())));
      return;
    }
    S7Message message;
    try {
      message = IsoStream.parse(bytes);
    } catch (DecodeException e) {
      malformed(bytes);
      return;
    }
    if (message instanceof UserData data && data.parameter().direction() == Service.PUSH) {
      context.discarded(bytes.length);
    } else if (phase == Phase.SETTING_UP) {
      setUp(message, bytes);
    } else {
      answer(message, bytes);
    }
  }

  @Override
  public void broken(String what) {
    drop(
        phase == Phase.READY ? Quality.INVALID : Quality.UNREACHABLE,
        "What came is not S7 over ISO-on-TCP: " + what + ". Check the host and the port.");
  }

  private void setUp(S7Message message, byte[] bytes) {
    int error = errorIn(message);
    if (error != 0) {
      drop(
          Quality.UNREACHABLE,
          "The PLC refused the setup (error 0x%04X). %s".formatted(error, asked.hangUpAdvice()));
    } else if (message instanceof AckData ack
        && ack.parameter() instanceof SetupCommunication granted) {
      pduSize = Math.min(asked.pduSize(), granted.pduSize());
      if (pduSize < Pdus.MIN_SIZE) {
        drop(
            Quality.UNREACHABLE,
            "The PLC grants a PDU of "
                + pduSize
                + " bytes, which is too small for use. Check that it is an S7 CPU.");
        return;
      }
      phase = Phase.READY;
      context.ready(Math.min(asked.jobs(), Math.min(granted.callingJobs(), granted.calledJobs())));
    } else {
      broken(Hex.excerpt(bytes));
    }
  }

  private void answer(S7Message message, byte[] bytes) {
    Call<Query, Reply> call = open.remove(message.reference());
    int error = errorIn(message);
    if (call == null) {
      context.discarded(bytes.length);
      context.cameLate(null);
    } else if (error != 0) {
      S7Exception refusal =
          call.request() instanceof Query.Ask
              ? ErrorCodes.ofService(error)
              : ErrorCodes.ofJob(error);
      if (ErrorCodes.meansBusy(error)) {
        call.busy(refusal);
      } else {
        call.refused(refusal);
      }
    } else if (((Query.Sent) call.request()).isAnsweredBy(message)) {
      call.succeed(new Reply(message, pduSize));
    } else {
      call.garbled(
          "The PLC's reply does not fit the request: "
              + Hex.excerpt(bytes)
              + ". Look at it with --trace.");
    }
  }

  /**
   * Drops the connection too: if the frame's length was what is wrong, the following frames cannot
   * be found.
   */
  private void malformed(byte[] bytes) {
    if (phase != Phase.READY) {
      broken(Hex.excerpt(bytes));
      return;
    }
    String problem =
        "The PLC's reply is malformed: " + Hex.excerpt(bytes) + ". Look at it with --trace.";
    Call<Query, Reply> call =
        bytes.length < REFERENCE_AT + 2
            ? null
            : open.remove((int) Numbers.get(bytes, REFERENCE_AT, 2));
    if (call != null) {
      call.garbled(problem);
    }
    drop(Quality.INVALID, problem);
  }

  private void drop(Quality quality, String message) {
    phase = Phase.ENDED;
    context.drop(new DeviceException(quality, message));
  }

  private static int errorIn(S7Message message) {
    if (message instanceof UserData data) {
      Continuation continuation = data.parameter().continuation();
      return continuation == null ? 0 : continuation.error();
    } else if (message instanceof Ack ack) {
      return ack.error();
    }
    return message instanceof AckData ack ? ack.error() : 0;
  }
}
