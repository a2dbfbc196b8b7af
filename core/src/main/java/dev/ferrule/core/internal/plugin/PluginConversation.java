package dev.ferrule.core.internal.plugin;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.spi.MessageDriver;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.Message;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request at a time, whose reply a plug-in's codec cuts from the stream. */
final class PluginConversation<M extends Message> implements Conversation<M, M> {
  private final MessageDriver<M> plugin;
  private final ConversationContext<M> context;
  private @Nullable Call<M, M> open;

  /** The part of a frame that had come when its call ended. */
  private int stale;

  /** What lay in the inbox after the last whole frame. */
  private int waiting;

  PluginConversation(MessageDriver<M> plugin, ConversationContext<M> context) {
    this.plugin = plugin;
    this.context = context;
  }

  @Override
  public void open() {
    context.ready(1);
  }

  @Override
  public void send(Call<M, M> call) {
    byte[] frame = call.request().serialize();
    open = call;
    stale = waiting;
    context.trace().sent(frame, call.request());
    context.write(frame);
  }

  @Override
  public void received(Inbox inbox) {
    discard(inbox, stale);
    stale = 0;
    while (!inbox.isEmpty() && takeFrame(inbox)) {
      // Several frames may have come at once.
    }
    waiting = inbox.size();
  }

  @Override
  public void timedOut(Call<M, M> call) {
    open = null;
    if (waiting > stale) {
      call.garbled(
          "The reply broke off after "
              + (waiting - stale)
              + " bytes. On a slow line, raise the timeout.");
    }
  }

  private boolean takeFrame(Inbox inbox) {
    BitReader in = new BitReader(inbox.array(), inbox.offset(), inbox.size());
    Call<M, M> call = open;
    M frame;
    boolean answers;
    Optional<String> refusal;
    try {
      frame = plugin.parse(in);
      if (in.bytesRead() == 0) {
        throw in.malformed("the frame is empty");
      }
      answers = call != null && plugin.answers(call.request(), frame);
      refusal = answers ? plugin.refusal(frame) : Optional.empty();
    } catch (RuntimeException e) {
      if (!(e instanceof DecodeException failure && failure.needsMoreBytes())) {
        garbled(inbox, e);
      }
      return false;
    }
    context.trace().received(inbox, in.bytesRead(), frame);
    inbox.skip(in.bytesRead());
    if (call == null || !answers) {
      context.cameLate(null);
      return true;
    }
    open = null;
    refusal.ifPresentOrElse(
        reason -> call.refused(new DeviceException(Quality.REJECTED, reason)),
        () -> call.succeed(frame));
    return true;
  }

  /**
   * Looking for a frame inside a damaged one could find a false acknowledgement, so all is dropped.
   */
  private void garbled(Inbox inbox, RuntimeException failure) {
    context.trace().received(inbox, inbox.size(), failure);
    discard(inbox, inbox.size());
    Call<M, M> call = open;
    open = null;
    if (call != null) {
      context.keepQuiet(call.timeout());
      call.garbled("The reply makes no sense: " + failure.getMessage());
    }
  }

  private void discard(Inbox inbox, int count) {
    if (count > 0) {
      inbox.skip(count);
      context.discarded(count);
    }
  }
}
