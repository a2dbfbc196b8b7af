package dev.ferrule.thingset.internal.frames;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;

import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;

/** A message of any version, in either mode. */
public sealed interface Message {
  /** The first byte of a binary report. */
  int REPORT = 0x1F;

  Data payload();

  /** What a client sends. */
  sealed interface Request extends Message {
    /** Whether it may hold a password. */
    boolean isSecret();

    default boolean isAnswered() {
      return !(this instanceof TreeRequest request && request.method() == Method.DESIRE);
    }
  }

  /** A request of v0.2. */
  record V02Request(V02Function function, Data payload) implements Request {
    @Override
    public boolean isSecret() {
      return function == V02Function.AUTH;
    }

    public boolean isListing() {
      return payload == ABSENT
          || payload == NULL
          || (payload instanceof Data.Items items && items.elements().isEmpty())
          || (payload instanceof Data.Pairs pairs && pairs.entries().isEmpty());
    }

    /**
     * Whether data follows the status of a successful response. In binary mode the response itself
     * does not show that.
     */
    public boolean yieldsData() {
      return switch (function) {
        case AUTH -> false;
        case EXEC -> isListing();
        case LOG, NAME -> true;
        default -> isListing() || !(payload instanceof Data.Pairs);
      };
    }
  }

  /**
   * A request from v0.5 on.
   *
   * @param endpoint a path, an id, or the id of records and an index
   */
  record TreeRequest(Method method, Data endpoint, Data payload) implements Request {
    @Override
    public boolean isSecret() {
      return method == Method.EXEC
          && !(endpoint instanceof Data.Text path && !path.value().contains(Names.LOGIN));
    }
  }

  /**
   * The answer to a request.
   *
   * @param status see {@link Status}
   * @param node the id of the node behind a gateway that answers; null if it is the device itself
   */
  record Response(int status, Data node, Data payload) implements Message {
    public static Response of(Status status) {
      return of(status, ABSENT);
    }

    public static Response of(Status status, Data payload) {
      return new Response(status.code(), NULL, payload);
    }
  }

  /** A report; or a publication of v0.2, which has no endpoint. */
  record Report(Data endpoint, Data payload) implements Message {}
}
