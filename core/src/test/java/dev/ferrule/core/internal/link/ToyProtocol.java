package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import java.util.HashMap;
import java.util.Map;

/** The smallest protocol there is: a request is an id and a number, and so is its reply. */
record ToyProtocol(int window) implements Protocol<Integer, Integer> {
  static final int BUSY = 0xFE;
  static final int REFUSED = 0xFF;

  @Override
  public String silenceAdvice() {
    return "Wind it up.";
  }

  @Override
  public String hangUpAdvice() {
    return Protocol.super.hangUpAdvice() + " Ask more nicely.";
  }

  @Override
  public Conversation<Integer, Integer> begin(ConversationContext<Integer> context) {
    return new Conversation<>() {
      private final Map<Integer, Call<Integer, Integer>> open = new HashMap<>();
      private int nextId;

      @Override
      public void open() {
        context.ready(window);
      }

      @Override
      public void send(Call<Integer, Integer> call) {
        int id = nextId++ & 0xFF;
        open.put(id, call);
        context.trace().note("> " + call.request());
        context.write(new byte[] {(byte) id, call.request().byteValue()});
      }

      @Override
      public void received(Inbox inbox) {
        for (; inbox.size() >= 2; inbox.skip(2)) {
          Call<Integer, Integer> call = open.remove(inbox.byteAt(0));
          if (call == null) {
            context.discarded(2);
          } else if (inbox.byteAt(1) == BUSY) {
            call.busy(new DeviceException(Quality.REJECTED, "Busy."));
          } else if (inbox.byteAt(1) == REFUSED) {
            call.refused(new DeviceException(Quality.REJECTED, "No."));
          } else {
            call.succeed(inbox.byteAt(1));
          }
        }
      }

      @Override
      public void timedOut(Call<Integer, Integer> call) {
        open.values().remove(call);
      }
    };
  }
}
