package dev.ferrule.core.internal.link;

import dev.ferrule.core.internal.io.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The requests to one device that it has not answered, for protocols whose replies carry no id.
 * They belong to the link and not to a connection, since old bytes outlive a reconnect.
 *
 * <p>A device answers in order, or not at all. So a reply is put down to the oldest request that it
 * fits, and shows that all before that one are over. Time alone ends none of them.
 */
public final class UnansweredRequests<Q> {
  private static final int MAX_KEPT = 256;
  private static final long LEAST_MARGIN = Duration.ofMillis(1).toNanos();
  private static final long MOST_MARGIN = Duration.ofMillis(10).toNanos();

  /** A copy of a reply is taken for a repeat only this soon after it. */
  private static final long LATEST_REPEAT = Duration.ofSeconds(1).toNanos();

  private static final long HABIT_LASTS = Duration.ofMinutes(10).toNanos();

  /** Whose a reply is. */
  public enum Match {
    /** The open call's. */
    OWN,
    /** It fits an earlier request, though it may be the open call's if that one was lost. */
    EARLIER,
    /** It repeats the last reply, or fits nothing that was asked. */
    NONE
  }

  /** {@code requestId} is the same for all attempts at one request. */
  private record Sent<Q>(Q message, long requestId, long number, long at, boolean isCheck) {}

  private final @Nullable String address;
  private final List<Sent<Q>> waiting = new ArrayList<>();
  private @Nullable Sent<Q> lastAnswered;
  private byte[] lastReply = {};
  private long lastReplyAt;
  private long lastAnswerTime;
  private boolean heardLast;
  private Timer held = Timer.NONE;
  private long restAfterReply;
  private long restsUntil;
  private boolean answersChecks;
  private int checksPassedOver;
  private boolean silentSinceCheck;

  UnansweredRequests(@Nullable String address) {
    this.address = address;
  }

  public void sent(Call<Q, ?> call) {
    if (waiting.size() == MAX_KEPT) {
      waiting.remove(0);
    }
    waiting.add(
        new Sent<>(call.request(), call.request.id, call.number(), call.sentAt, call.isCheck));
    silentSinceCheck |= call.isCheck;
    heardLast = false;
  }

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  public boolean any(Predicate<Q> chosen) {
    return waiting.stream().anyMatch(sent -> chosen.test(sent.message));
  }

  /** Whether a request that is answered {@code alike} would put the reply to this call in doubt. */
  public boolean wouldConfuse(Call<Q, ?> next, Predicate<Q> alike) {
    for (Sent<Q> sent : waiting) {
      if (alike.test(sent.message) && !isAsGood(sent, next)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Puts a reply down to a request. If that is the open call, runs {@code accept}: at once or, for
   * a copy of the last reply, once no other has followed it.
   */
  public Match received(
      ConversationContext<?> context,
      @Nullable Call<Q, ?> open,
      byte[] reply,
      Predicate<Q> fits,
      Runnable accept) {
    long now = context.loop().nanoTime();
    boolean isCopy = now - lastReplyAt < LATEST_REPEAT && Arrays.equals(reply, lastReply);
    int oldest = indexOf(fits);
    silentSinceCheck = false;
    if (oldest < 0 || (isCopy && heardLast)) {
      if (oldest < 0) {
        noteRepeat(now);
      }
      context.cameLate(address);
      return Match.NONE;
    }
    held.cancel();
    if (open == null || !isOwn(open, fits)) {
      settle(oldest, reply, now);
      context.cameLate(address);
      return Match.EARLIER;
    }
    Runnable take =
        () -> {
          if (open.isOpen()) {
            settle(oldest, reply, now);
            context.keepQuiet(Duration.ofNanos(now < restsUntil ? restAfterReply : 0));
            accept.run();
          }
        };
    long margin = Math.min(MOST_MARGIN, LEAST_MARGIN + 50 * lastAnswerTime);
    long wait = Math.max(0, open.sentAt + lastAnswerTime * 3 / 2 - now) + margin;
    if (isCopy && mayBeRepeat(open) && now + wait < open.dueAt) {
      held = context.schedule(Duration.ofNanos(wait), take);
    } else {
      take.run();
    }
    return Match.OWN;
  }

  /** Something of a reply's size and shape came, but damaged. */
  public void answeredBadly(Call<Q, ?> call) {
    if (waiting.size() == 1 && waiting.get(0).number == call.number()) {
      waiting.clear();
    }
  }

  public void clear() {
    waiting.clear();
  }

  /** Whether a check has been sent, and nothing heard since. */
  public boolean isSilentSinceCheck() {
    return silentSinceCheck;
  }

  /** How many checks it left out to answer a later request; 0 once it has answered any. */
  public int checksIgnored() {
    return answersChecks ? 0 : checksPassedOver;
  }

  private int indexOf(Predicate<Q> fits) {
    for (int i = 0; i < waiting.size(); i++) {
      if (fits.test(waiting.get(i).message)) {
        return i;
      }
    }
    return -1;
  }

  private boolean isOwn(Call<Q, ?> open, Predicate<Q> fits) {
    boolean any = false;
    for (Sent<Q> sent : waiting) {
      if (fits.test(sent.message)) {
        any = true;
        if (sent.number != open.number() && !isAsGood(sent, open)) {
          return false;
        }
      }
    }
    return any;
  }

  /** Any check does for another. The attempt just before asked the same, recently enough. */
  private static boolean isAsGood(Sent<?> sent, Call<?, ?> call) {
    if (sent.isCheck || call.isCheck) {
      return sent.isCheck && call.isCheck;
    }
    Timing timing = call.request.station.timing;
    return sent.requestId == call.request.id
        && call.sentAt - sent.at <= timing.timeout().toNanos() * 3 / 2 + timing.guard().toNanos();
  }

  private boolean mayBeRepeat(Call<Q, ?> open) {
    return !open.isCheck && lastAnswered != null && !lastAnswered.message.equals(open.request());
  }

  private void settle(int index, byte[] reply, long now) {
    Sent<Q> answered = waiting.get(index);
    for (int i = 0; i < index; i++) {
      checksPassedOver += waiting.get(i).isCheck ? 1 : 0;
    }
    waiting.subList(0, index + 1).clear();
    answersChecks |= answered.isCheck;
    lastAnswered = answered;
    lastReply = reply;
    lastReplyAt = now;
    lastAnswerTime = Math.min(LATEST_REPEAT, now - answered.at);
    heardLast = true;
  }

  /** A device that has repeated itself is given time to do so again before the next request. */
  private void noteRepeat(long now) {
    if (heardLast && now - lastReplyAt < LATEST_REPEAT) {
      restAfterReply = Math.max(now < restsUntil ? restAfterReply : 0, 2 * (now - lastReplyAt));
      restsUntil = now + HABIT_LASTS;
    }
  }
}
