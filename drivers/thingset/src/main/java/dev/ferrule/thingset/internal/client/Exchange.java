package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Options;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Framing;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Payloads;
import dev.ferrule.thingset.internal.frames.Shell;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Sends requests to one peer, and gives the payloads of the responses.
 *
 * @param node the id of a node behind the peer that is the device, or empty
 * @param denied is run whenever the device asks for a higher level
 */
record Exchange(
    Station<Query, Query.Reply> station, Peer peer, String node, Options options, Runnable denied) {
  Version version() {
    return peer.version;
  }

  boolean isBinary() {
    return peer.mode == Mode.BINARY;
  }

  CompletableFuture<Data> read(Request request) {
    return payloadOf(station.read(ask(request, false)));
  }

  CompletableFuture<Data> write(Request request) {
    return payloadOf(station.write(ask(request, true)))
        .exceptionallyCompose(failure -> failedFuture(notSentIfStale(failure)));
  }

  /** The frame that a request goes out as, for a dry run. */
  byte[] preview(Request request) {
    byte[] frame = new Framing(peer.version, peer.mode, options.checksums()).encode(request);
    return options.shell() ? Shell.command(frame) : frame;
  }

  /** The elements of an answer that must be an array of this many. */
  static List<Data> elements(Data answer, int count) {
    if (answer instanceof Data.Items items && items.elements().size() == count) {
      return items.elements();
    }
    throw unexpected(answer, count + " values");
  }

  static List<String> texts(Data answer) {
    return answer.asTexts().orElseThrow(() -> unexpected(answer, "a list of names"));
  }

  static DeviceException unexpected(Data answer, String expected) {
    if (answer instanceof Data.Unreadable unreadable) {
      return new DeviceException(
          Quality.INVALID,
          Texts.quote(unreadable.excerpt())
              + " is not valid JSON or CBOR. Some firmware does not escape text: try mode=binary.");
    }
    String found = answer == ABSENT ? "nothing" : Texts.quote(Payloads.toJson(answer));
    return new DeviceException(
        Quality.INVALID,
        "The device sent " + found + " in place of " + expected + ". Try the other mode.");
  }

  private Query ask(Request request, boolean isWrite) {
    if (options.shell() && !US_ASCII.newEncoder().canEncode(Payloads.toJson(request.payload()))) {
      throw new UsageException("The shell drops every character beyond ASCII. Leave them out.");
    }
    return new Query.Ask(request, peer, !node.isEmpty(), isWrite);
  }

  /**
   * The conversation can only end a stale write as refused. It was never sent, so its outcome is
   * corrected here.
   */
  private static Throwable notSentIfStale(Throwable failure) {
    return Futures.cause(failure) instanceof WriteException write
            && write.outcome() == Outcome.REFUSED
            && write.quality() == Quality.UNREACHABLE
        ? new WriteException(Outcome.NOT_SENT, write)
        : failure;
  }

  private CompletableFuture<Data> payloadOf(CompletableFuture<Query.Reply> pending) {
    return pending
        .whenComplete(
            (reply, failure) -> {
              if (failure != null && Status.asksForLogin(failure)) {
                denied.run();
              }
            })
        .thenApply(reply -> ((Query.Heard) reply).message().payload());
  }
}
