package dev.ferrule.msr.internal.client;

import dev.ferrule.msr.internal.frames.Tag;
import java.util.List;

/**
 * Commands that go out together. They are made only when sent, for the server that is there then,
 * since a request may wait through a restart.
 */
interface Request {
  /** If there are none, a ping goes in their place. */
  List<Tag> commands(Peer peer);
}
