package dev.ferrule.core.internal.link;

import dev.ferrule.core.Outcome;

/** The ways in which an attempt fails. */
enum Failure {
  REFUSED,
  BUSY,
  GARBLED,
  ABSENT,
  TIMED_OUT,
  CONNECTION_LOST;

  /** Whether the device itself showed that it is alive. */
  boolean deviceAnswered() {
    return this == REFUSED || this == BUSY || this == GARBLED;
  }

  /** Whether anything at all came back over the connection. */
  boolean connectionWorks() {
    return deviceAnswered() || this == ABSENT;
  }

  /** Whether the real reply may still be on its way. */
  boolean replyMayFollow() {
    return this == GARBLED || this == TIMED_OUT || this == CONNECTION_LOST;
  }

  Outcome outcomeOfWrite() {
    return this == REFUSED || this == BUSY ? Outcome.REFUSED : Outcome.UNKNOWN;
  }
}
