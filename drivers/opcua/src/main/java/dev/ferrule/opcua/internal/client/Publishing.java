package dev.ferrule.opcua.internal.client;

import dev.ferrule.opcua.internal.Statuses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/**
 * Keeps publish requests waiting at the server, which can report a change only by answering one.
 * They belong to the session, and may be answered for any of its subscriptions.
 */
final class Publishing {
  private static final int MOST_WAITING = 8;

  private final OpcUaConversation session;
  private final Map<UInteger, Consumer<NotificationMessage>> subscribers = new HashMap<>();
  private final List<SubscriptionAcknowledgement> unacknowledged = new ArrayList<>();
  private int allowed = MOST_WAITING;
  private int waiting;

  Publishing(OpcUaConversation session) {
    this.session = session;
  }

  void add(UInteger subscription, Consumer<NotificationMessage> subscriber) {
    subscribers.put(subscription, subscriber);
    topUp();
  }

  void remove(UInteger subscription) {
    subscribers.remove(subscription);
  }

  private void topUp() {
    while (!session.hasEnded()
        && !subscribers.isEmpty()
        && waiting < Math.min(allowed, subscribers.size() + 1)) {
      waiting++;
      SubscriptionAcknowledgement[] acknowledged =
          unacknowledged.toArray(SubscriptionAcknowledgement[]::new);
      unacknowledged.clear();
      session.ask(new PublishRequest(session.header(Duration.ZERO), acknowledged), this::answered);
    }
  }

  /**
   * After a failure that is not handled here no new request is sent, since it might fail at once,
   * for ever. The subscriptions then time out and start over.
   */
  private void answered(UaResponseMessageType response) {
    waiting--;
    StatusCode status = response.getResponseHeader().getServiceResult();
    if (response instanceof PublishResponse published && status.isGood()) {
      NotificationMessage message = published.getNotificationMessage();
      if (!Lists.ofNullable(message.getNotificationData()).isEmpty()) {
        unacknowledged.add(
            new SubscriptionAcknowledgement(
                published.getSubscriptionId(), message.getSequenceNumber()));
      }
      topUp();
      subscribers.getOrDefault(published.getSubscriptionId(), ended -> {}).accept(message);
    } else if (Statuses.is(status, StatusCodes.Bad_TooManyPublishRequests)) {
      allowed = Math.max(1, waiting);
    } else if (Statuses.is(status, StatusCodes.Bad_Timeout)
        || Statuses.is(status, StatusCodes.Bad_NoSubscription)) {
      session.later(Duration.ofMillis(100), this::topUp);
    }
  }
}
