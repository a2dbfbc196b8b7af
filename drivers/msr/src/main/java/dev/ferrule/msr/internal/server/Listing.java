package dev.ferrule.msr.internal.server;

import dev.ferrule.msr.internal.frames.Tag;
import java.util.Collections;
import java.util.Iterator;

/** A reply whose children are made only as they are sent, since there may be very many. */
record Listing(Tag head, Iterator<Tag> entries) {
  /** A reply that is whole already. */
  static Listing of(Tag reply) {
    return new Listing(reply, Collections.emptyIterator());
  }
}
