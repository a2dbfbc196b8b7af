package dev.ferrule.thingset.internal.server;

import dev.ferrule.core.Value;
import dev.ferrule.thingset.ThingSetException;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import java.util.Map;
import java.util.Optional;

/** A device's answers in one version. */
interface Responder {
  /** What a request comes to: its response, which is due once the writes are applied. */
  record Answer(Response response, Map<Item, Value> writes) {
    static Answer of(Status status, Data payload) {
      return new Answer(Response.of(status, payload), Map.of());
    }
  }

  /** Checks all of a request, and refuses it by throwing a {@link ThingSetException}. */
  Answer answer(Request request, Client client);

  /** The report of what is at a path, with what the client may read; nothing if there is none. */
  Optional<Report> report(String path, Client client);

  boolean canReport(String path);
}
