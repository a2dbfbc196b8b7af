package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;

/** Hears what happens on a link outside of requests. Called on the link's loop. */
public interface Observer<R> {
  default void connected() {}

  /** The link reconnects only when there is a request, so a subscriber has to keep sending some. */
  default void disconnected(DeviceException reason) {}

  default void pushed(R message) {}

  /** Whether somebody waits for pushed messages, so that the connection is not idle. */
  default boolean isListening() {
    return false;
  }
}
