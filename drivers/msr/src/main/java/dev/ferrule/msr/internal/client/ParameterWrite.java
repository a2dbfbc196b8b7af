package dev.ferrule.msr.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.TagWriter;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A write of a parameter or of some of its elements. An ack says only that the command was seen, so
 * the parameter is read just before and just after, in the same request.
 */
final class ParameterWrite implements PreparedWrite {
  /** Room for the id, which is added on sending. */
  private static final int ID_BYTES = 32;

  private final Requests requests;
  private final Peer checkedWith;
  private final Variable parameter;
  private final int start;
  private final Layout part;
  private final Value value;

  private ParameterWrite(
      Requests requests, Peer peer, Variable parameter, int start, Layout part, Value value) {
    this.requests = requests;
    this.checkedWith = peer;
    this.parameter = parameter;
    this.start = start;
    this.part = part;
    this.value = TypeCheck.conform(value, part.type());
    if (requests().get(0).length + ID_BYTES > peer.inputLimit) {
      throw new UsageException(
          "The server takes commands of "
              + peer.inputLimit
              + " bytes, too few for this. Write it in parts with MsrClient.writeElements.");
    }
  }

  static ParameterWrite whole(Requests requests, Peer peer, String name, Value value) {
    Variable parameter = writable(peer, name);
    return new ParameterWrite(requests, peer, parameter, 0, parameter.layout(), value);
  }

  /** Checks the bounds, past which pdserv would write into the next parameter. */
  static ParameterWrite elements(
      Requests requests, Peer peer, String name, int start, Value values) {
    Variable parameter = writable(peer, name);
    Value.Array list = values instanceof Value.Array all ? all : new Value.Array(List.of(values));
    int count = list.elements().size();
    int length = parameter.layout().elements();
    if (start < 0 || count == 0 || count > length - start) {
      throw new UsageException(
          "%s has elements 0 to %s, so %s values from %s on do not fit."
              .formatted(Texts.quote(name), length - 1, count, start));
    }
    Layout part = new Layout.Repeat(parameter.layout().element(), count);
    return new ParameterWrite(requests, peer, parameter, start, part, list);
  }

  private static Variable writable(Peer peer, String name) {
    return peer.find(name)
        .filter(variable -> variable.point().access().writable())
        .orElseThrow(
            () ->
                new UsageException(
                    Texts.quote(name) + " is no writable parameter. Browse shows which are."));
  }

  @Override
  public Value value() {
    return value;
  }

  @Override
  public List<byte[]> requests() {
    return List.of(new TagWriter().write(command(checkedWith, parameter)).take());
  }

  @Override
  public CompletableFuture<Void> send() {
    return requests.station.write(this::commandsFor).thenAccept(this::confirm);
  }

  /** None if the parameter is no longer the one that was checked. */
  private List<Tag> commandsFor(Peer peer) {
    Variable target = targetOn(peer).orElse(null);
    return target == null
        ? List.of()
        : List.of(target.readCommand(), command(peer, target), target.readCommand());
  }

  /** The parameter on this connection; nothing if a restart has removed it or changed its type. */
  private Optional<Variable> targetOn(Peer peer) {
    return peer.find(parameter.name())
        .filter(now -> !now.isSignal() && now.knownLayout().equals(parameter.knownLayout()));
  }

  private Tag command(Peer peer, Variable target) {
    ByteBuffer bytes = ByteBuffer.allocate(part.size()).order(peer.info.byteOrder());
    part.encode(value, bytes, 0);
    return target
        .command("wp")
        .withAny("startindex", start == 0 ? "" : String.valueOf(start))
        .with("hexvalue", HexFormat.of().withUpperCase().formatHex(bytes.array()));
  }

  private void confirm(Reply reply) {
    String name = Texts.quote(parameter.name());
    if (targetOn(reply.peer()).isEmpty()) {
      throw new WriteException(
          Outcome.NOT_SENT,
          Quality.REJECTED,
          name + " has changed its type or is gone since the server restarted. Browse it again.");
    } else if (reply.refusal().isPresent()) {
      throw new WriteException(Outcome.REFUSED, reply.refusal().get());
    }
    List<Value> seen = beforeAndAfter(reply);
    Value after = seen.get(1);
    if (after.equals(value)) {
      return;
    }
    String shown = Texts.clip(after.toString(), 200);
    if (after.equals(seen.get(0)) && !wasModified(reply)) {
      throw new WriteException(
          Outcome.REFUSED,
          Quality.REJECTED,
          "The server did not take the value: %s is still %s. Check its limits."
              .formatted(name, shown));
    }
    throw new WriteException(
        Outcome.UNKNOWN,
        Quality.REJECTED,
        "%s reads back as %s: the process changed the value, or another client wrote too. Check it."
            .formatted(name, shown));
  }

  /**
   * Whether its time of modification changed. That shows a write was taken even if the process put
   * the old value back at once, as it does for a reset button.
   */
  private boolean wasModified(Reply reply) {
    Variable target = targetOn(reply.peer()).orElseThrow();
    return reply.messages().stream()
            .filter(target::isShownBy)
            .map(tag -> tag.text("mtime"))
            .distinct()
            .count()
        > 1;
  }

  private List<Value> beforeAndAfter(Reply reply) {
    Variable target = targetOn(reply.peer()).orElseThrow();
    List<Tag> answers = reply.messages().stream().filter(target::isShownBy).toList();
    int offset = start * target.layout().element().size();
    try {
      if (answers.size() != 2) {
        throw Reads.unanswered(target);
      }
      return answers.stream()
          .map(tag -> part.decode(target.bytesIn(tag, reply.peer().info.byteOrder()), offset))
          .toList();
    } catch (DeviceException e) {
      throw new WriteException(Outcome.UNKNOWN, e);
    }
  }
}
