package dev.ferrule.msr.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.link.Observer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps subscriptions alive. While there are any it pings the server, which detects a dead
 * connection and makes the link reconnect. Each subscription is then made again.
 */
final class Subscriptions implements Observer<Reply> {
  private static final Duration PING_INTERVAL = Duration.ofSeconds(1);
  private static final Duration PING_INTERVAL_WHILE_DOWN = Duration.ofMillis(250);

  /** One subscription, over all its connections. */
  private static final class Subscriber {
    final Function<Peer, List<Feed>> feedsFor;
    final Consumer<DeviceException> interrupted;
    @Nullable List<Feed> feeds;

    Subscriber(Function<Peer, List<Feed>> feedsFor, Consumer<DeviceException> interrupted) {
      this.feedsFor = feedsFor;
      this.interrupted = interrupted;
    }

    void detach() {
      List<Feed> old = feeds;
      feeds = null;
      if (old != null) {
        old.forEach(Feed::stop);
      }
    }

    void interrupt(DeviceException reason) {
      detach();
      interrupted.accept(reason);
    }
  }

  private final Requests requests;
  private final List<Subscriber> subscribers = new CopyOnWriteArrayList<>();
  private Timer nextPing = Timer.NONE;
  private boolean pinging;
  private long lastLossAt = Long.MIN_VALUE / 2;

  Subscriptions(Requests requests) {
    this.requests = requests;
  }

  /** Returns what ends the subscription. */
  Runnable add(Function<Peer, List<Feed>> feedsFor, Consumer<DeviceException> interrupted) {
    Subscriber subscriber = new Subscriber(feedsFor, interrupted);
    subscribers.add(subscriber);
    Optional<Peer> peer = requests.knownPeer();
    peer.ifPresent(known -> attach(subscriber, known));
    if (peer.isEmpty()) {
      ping();
    } else if (subscribers.size() == 1) {
      pingAfter(PING_INTERVAL);
    }
    return () -> remove(subscriber);
  }

  void close() {
    subscribers.clear();
    nextPing.cancel();
  }

  @Override
  public boolean isListening() {
    return !subscribers.isEmpty();
  }

  @Override
  public void pushed(Reply push) {
    for (Subscriber subscriber : subscribers) {
      for (Feed feed : Objects.requireNonNullElse(subscriber.feeds, List.<Feed>of())) {
        push.messages().forEach(feed::pushed);
      }
    }
  }

  @Override
  public void disconnected(DeviceException reason) {
    subscribers.forEach(subscriber -> subscriber.interrupt(reason));
    long now = requests.loop().nanoTime();
    pingAfter(
        now - lastLossAt > PING_INTERVAL.toNanos() ? Duration.ZERO : PING_INTERVAL_WHILE_DOWN);
    lastLossAt = now;
  }

  private void remove(Subscriber subscriber) {
    if (subscribers.remove(subscriber)) {
      subscriber.detach();
      Peer peer = requests.knownPeer().orElse(null);
      // A server without groups has just stopped these signals for all subscribers, so the others
      // subscribe again.
      if (peer != null && peer.ignoresGroups) {
        subscribers.forEach(Subscriber::detach);
        attachAll(peer);
      }
    }
  }

  private void attachAll(Peer peer) {
    for (Subscriber subscriber : subscribers) {
      if (subscriber.feeds == null) {
        attach(subscriber, peer);
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // The list stands for this one attempt.
  private void attach(Subscriber subscriber, Peer peer) {
    List<Feed> feeds = subscriber.feedsFor.apply(peer);
    subscriber.feeds = feeds;
    for (Feed feed : feeds) {
      if (subscriber.feeds == feeds) {
        feed.start(
            failure -> {
              if (subscriber.feeds == feeds) {
                subscriber.interrupt(Futures.deviceFailure(failure));
              }
            });
      }
    }
  }

  private void pingAfter(Duration delay) {
    nextPing.cancel();
    if (!subscribers.isEmpty()) {
      nextPing = requests.loop().schedule(delay.toNanos(), this::ping);
    }
  }

  private void ping() {
    if (pinging || subscribers.isEmpty()) {
      return;
    }
    pinging = true;
    requests
        .ping()
        .whenComplete(
            (peer, failure) -> {
              pinging = false;
              pingAfter(failure == null ? PING_INTERVAL : PING_INTERVAL_WHILE_DOWN);
              if (failure == null) {
                attachAll(peer);
              } else {
                subscribers.forEach(one -> one.interrupt(Futures.deviceFailure(failure)));
              }
            });
  }
}
