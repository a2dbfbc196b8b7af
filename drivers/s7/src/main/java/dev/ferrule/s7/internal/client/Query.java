package dev.ferrule.s7.internal.client;

import dev.ferrule.s7.internal.Change;
import dev.ferrule.s7.internal.Extent;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.Service;
import dev.ferrule.s7.internal.frames.AckData;
import dev.ferrule.s7.internal.frames.Content;
import dev.ferrule.s7.internal.frames.Item;
import dev.ferrule.s7.internal.frames.Job;
import dev.ferrule.s7.internal.frames.ReadReply;
import dev.ferrule.s7.internal.frames.ReadRequest;
import dev.ferrule.s7.internal.frames.ReadValues;
import dev.ferrule.s7.internal.frames.ReturnCode;
import dev.ferrule.s7.internal.frames.S7Message;
import dev.ferrule.s7.internal.frames.ServiceData;
import dev.ferrule.s7.internal.frames.ServiceParameter;
import dev.ferrule.s7.internal.frames.UserData;
import dev.ferrule.s7.internal.frames.WriteReply;
import dev.ferrule.s7.internal.frames.WriteResults;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request, and what its reply must look like. */
sealed interface Query {
  /** Sends nothing: it is answered with the PDU size once there is a connection. */
  record Terms() implements Query {}

  /** A request that goes on the wire. */
  sealed interface Sent extends Query {
    S7Message message(int reference);

    /** The size of the reply, for a request whose reply may be what exceeds the PDU; else 0. */
    default int replyBytes() {
      return 0;
    }

    /** Whether a message that reports no error is of the right kind, with the right item count. */
    boolean isAnsweredBy(S7Message reply);
  }

  /** Reads several extents. */
  record Read(List<Item> items, int replyBytes) implements Sent {
    static Read of(List<Extent> extents) {
      int lastFill = extents.get(extents.size() - 1).wireLength() % 2;
      return new Read(
          extents.stream().<Item>map(Extent::item).toList(),
          Pdus.REPLY_HEADER
              + extents.stream().mapToInt(extent -> Pdus.replyBytes(extent.wireLength())).sum()
              - lastFill);
    }

    @Override
    public S7Message message(int reference) {
      return new Job(reference, new ReadRequest(items), null);
    }

    @Override
    public boolean isAnsweredBy(S7Message reply) {
      return reply instanceof AckData ack
          && ack.parameter() instanceof ReadReply parameter
          && parameter.itemCount() == items.size()
          && ack.data() instanceof ReadValues values
          && values.items().size() == items.size();
    }
  }

  /** Writes one item. */
  record Write(Change change) implements Sent {
    @Override
    public S7Message message(int reference) {
      return change.job(reference);
    }

    @Override
    public boolean isAnsweredBy(S7Message reply) {
      return reply instanceof AckData ack
          && ack.parameter() instanceof WriteReply parameter
          && parameter.itemCount() == 1
          && ack.data() instanceof WriteResults results
          && results.codes().size() == 1
          && results.codes().get(0).isKnown()
          && !results.codes().get(0).equals(ReturnCode.NONE);
    }
  }

  /** Asks for a service, or for the next part of its reply. */
  record Ask(ServiceParameter parameter, @Nullable Content content) implements Sent {
    @Override
    public S7Message message(int reference) {
      return new UserData(reference, parameter, Pdus.serviceData(content));
    }

    @Override
    public boolean isAnsweredBy(S7Message reply) {
      if (!(reply instanceof UserData answer)
          || answer.parameter().direction() != Service.REPLY
          || !Service.of(answer.parameter()).equals(Service.of(parameter))) {
        return false;
      }
      ServiceData data = answer.data();
      return data != null
          && (data.content() == null || data.content().lengthInBytes() == data.length());
    }
  }
}
