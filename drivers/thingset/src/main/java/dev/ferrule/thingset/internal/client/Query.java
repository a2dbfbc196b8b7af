package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;

import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Message.V02Request;
import dev.ferrule.thingset.internal.frames.Method;

/** What the link carries for a session. */
sealed interface Query {
  /** Whether this response can be its answer. */
  boolean isAnsweredBy(Response response);

  /** What needs no knowledge of the device. */
  enum Opening implements Query {
    /**
     * Asks for the device's version and mode. It sends nothing itself, but the probe goes before it
     * if they are not known.
     */
    HELLO,

    /** Asks for an object that no device has. The refusal tells the version. */
    PROBE;

    @Override
    public boolean isAnsweredBy(Response response) {
      return !Status.isSuccess(response.status());
    }
  }

  /**
   * A request that was made for {@code peer}.
   *
   * @param isForNode whether the session's device is a node behind it, and so is gone if that is
   */
  record Ask(Request request, Peer peer, boolean isForNode, boolean isWrite) implements Query {
    /**
     * Whether it may be sent to the peer of a later connection. Another version would misread it,
     * and other firmware may have other ids.
     */
    boolean holdsFor(Peer present) {
      return peer == present
          || (peer.version == present.version && peer.mode == present.mode && !usesIds());
    }

    @Override
    public boolean isAnsweredBy(Response response) {
      return !isFromAnotherNode(response) && !isOfAnotherKind(response);
    }

    boolean yieldsV02Data() {
      return request instanceof V02Request v02 && v02.yieldsData();
    }

    private boolean usesIds() {
      if (request instanceof V02Request v02) {
        return peer.mode == Mode.BINARY && !v02.isListing();
      }
      return request.payload() instanceof Data.Pairs pairs
          && pairs.entries().keySet().stream().anyMatch(Data.Int.class::isInstance);
    }

    /**
     * Whether it is a read's kind of success for a write, or the other way round. A function may
     * end with either.
     */
    private boolean isOfAnotherKind(Response response) {
      if (!Status.isSuccess(response.status())) {
        return false;
      } else if (request instanceof TreeRequest tree) {
        return tree.method() != Method.EXEC
            && isWrite == (response.status() == Status.CONTENT.code());
      }
      return isWrite && response.payload() != ABSENT;
    }

    private boolean isFromAnotherNode(Response response) {
      return response.node() instanceof Data.Text node
          && request instanceof TreeRequest tree
          && tree.endpoint() instanceof Data.Text path
          && path.value().startsWith(Names.GATEWAY)
          && !node.value().isEmpty()
          && !node.value().equalsIgnoreCase(Names.node(path.value()));
    }
  }

  /** What comes back, asked for or not. */
  sealed interface Reply {}

  /** The answer to {@link Opening#HELLO}. */
  record Greeting(Peer peer) implements Reply {}

  /** A response or a report. */
  record Heard(Message message) implements Reply {}

  /** A report, and the length of its frame. */
  record Reported(Report report, int bytes) implements Reply {}
}
