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
 * They belong to the link and not to a connection, since a late reply can arrive after a reconnect.
 *
 * <p>A device answers in order, or not at all. So a reply is matched to the oldest request that it
 * fits, and the requests before that one will never be answered. A request is not dropped just
 * because it is old.
 */
public final class UnansweredRequests<Q> {
  private static final int MAX_KEPT = 256;

  /**
   * With the next, bounds what is added to a device's usual answer time when waiting out a possible
   * repeat.
   */
  private static final long LEAST_MARGIN = Duration.ofMillis(1).toNanos();

  private static final long MOST_MARGIN = Duration.ofMillis(10).toNanos();

  /** A copy of a reply is taken for a repeat only this soon after it. */
  private static final long LATEST_REPEAT = Duration.ofSeconds(1).toNanos();

  private static final long REPEATS_REMEMBERED_FOR = Duration.ofMinutes(10).toNanos();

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
  private boolean nothingSentSinceReply;
  private Timer held = Timer.NONE;
  private long pauseAfterReply;
  private long pausesUntil;
  private boolean answersChecks;
  private int checksSkipped;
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
    nothingSentSinceReply = false;
  }

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  public boolean any(Predicate<Q> chosen) {
    return waiting.stream().anyMatch(sent -> chosen.test(sent.message));
  }

  /**
   * Whether an outstanding request's reply could be taken for this call's. {@code alike} picks the
   * requests whose replies look the same.
   */
  public boolean wouldConfuse(Call<Q, ?> next, Predicate<Q> alike) {
    for (Sent<Q> sent : waiting) {
      if (alike.test(sent.message) && !mayShareReply(sent, next)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Matches a reply to a request, and runs {@code accept} if that is the open call. A reply that
   * equals the last one may be the device repeating itself, so it is accepted only after a short
   * wait in which no other comes.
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
    if (oldest < 0 || (isCopy && nothingSentSinceReply)) {
      if (oldest < 0) {
        noteRepeat(now);
      }
      context.cameLate(address);
      return Match.NONE;
    }
    held.cancel();
    if (open == null || !isOwn(open, fits)) {
      markAnswered(oldest, reply, now);
      context.cameLate(address);
      return Match.EARLIER;
    }
    Runnable take =
        () -> {
          if (open.isOpen()) {
            markAnswered(oldest, reply, now);
            context.keepQuiet(Duration.ofNanos(now < pausesUntil ? pauseAfterReply : 0));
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

  /**
   * A damaged reply came. If only this call was outstanding, it must have been its reply, and no
   * other is to come.
   */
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

  /**
   * How many checks the device has skipped while answering a later request; 0 once it has answered
   * any check.
   */
  public int checksIgnored() {
    return answersChecks ? 0 : checksSkipped;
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
        if (sent.number != open.number() && !mayShareReply(sent, open)) {
          return false;
        }
      }
    }
    return any;
  }

  /**
   * Whether the reply to {@code sent} will do for {@code call} too: both are checks, or the call is
   * a prompt retry of the same request.
   */
  private static boolean mayShareReply(Sent<?> sent, Call<?, ?> call) {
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

  private void markAnswered(int index, byte[] reply, long now) {
    Sent<Q> answered = waiting.get(index);
    for (int i = 0; i < index; i++) {
      checksSkipped += waiting.get(i).isCheck ? 1 : 0;
    }
    waiting.subList(0, index + 1).clear();
    answersChecks |= answered.isCheck;
    lastAnswered = answered;
    lastReply = reply;
    lastReplyAt = now;
    lastAnswerTime = Math.min(LATEST_REPEAT, now - answered.at);
    nothingSentSinceReply = true;
  }

  /**
   * Some devices send a reply twice. For a while after that, the link pauses after each reply, so
   * that the copy comes before the next request.
   */
  private void noteRepeat(long now) {
    if (nothingSentSinceReply && now - lastReplyAt < LATEST_REPEAT) {
      pauseAfterReply = Math.max(now < pausesUntil ? pauseAfterReply : 0, 2 * (now - lastReplyAt));
      pausesUntil = now + REPEATS_REMEMBERED_FOR;
    }
  }
}
