package dev.ferrule.s7.internal.server;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.s7.S7Exception;
import dev.ferrule.s7.internal.ErrorCodes;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.Service;
import dev.ferrule.s7.internal.Times;
import dev.ferrule.s7.internal.frames.BlockCount;
import dev.ferrule.s7.internal.frames.BlockCounts;
import dev.ferrule.s7.internal.frames.BlockEntry;
import dev.ferrule.s7.internal.frames.BlockList;
import dev.ferrule.s7.internal.frames.BlockListRequest;
import dev.ferrule.s7.internal.frames.BlockType;
import dev.ferrule.s7.internal.frames.Clock;
import dev.ferrule.s7.internal.frames.ClockReply;
import dev.ferrule.s7.internal.frames.Content;
import dev.ferrule.s7.internal.frames.Continuation;
import dev.ferrule.s7.internal.frames.OtherContent;
import dev.ferrule.s7.internal.frames.ServiceData;
import dev.ferrule.s7.internal.frames.SzlReply;
import dev.ferrule.s7.internal.frames.SzlRequest;
import dev.ferrule.s7.internal.frames.UserData;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers one client's user data requests, in parts where a reply is larger than the PDU. */
final class SystemServices {
  /** The header, the parameter and the data's own header. */
  private static final int OVERHEAD = 26;

  private static final int SEQUENCE = 1;
  private static final int DB_FLAGS = 0x22;
  private static final int DB_LANGUAGE = 5;
  private static final int CENTURY = 0x19;

  private final Cpu cpu;
  private final Loop loop;
  private ByteBuffer unsent = ByteBuffer.allocate(0);

  SystemServices(Cpu cpu, Loop loop) {
    this.cpu = cpu;
    this.loop = loop;
  }

  UserData answer(UserData request, int pduSize) {
    // Rounded down to whole 4-byte block entries, since clients count the entries of each part.
    int room = (pduSize - OVERHEAD) & ~3;
    ServiceData data = request.data();
    Content asked = data == null ? null : data.content();
    boolean followUp =
        asked == null && request.parameter().continuation() != null && unsent.hasRemaining();
    if (!followUp) {
      unsent = ByteBuffer.allocate(0);
      try {
        Service service =
            Service.of(request.parameter())
                .orElseThrow(() -> ErrorCodes.ofService(ErrorCodes.NOT_AVAILABLE));
        Content whole = content(service, asked);
        if (whole.lengthInBytes() <= room) {
          return reply(request, new Continuation(0, 0, 0), whole);
        }
        unsent = ByteBuffer.wrap(whole.serialize());
      } catch (S7Exception refusal) {
        return reply(request, new Continuation(0, 0, refusal.code()), null);
      }
    }
    byte[] part = new byte[Math.min(unsent.remaining(), room)];
    unsent.get(part);
    int more = unsent.hasRemaining() ? 1 : 0;
    return reply(request, new Continuation(followUp ? 1 : more, more, 0), new OtherContent(part));
  }

  private static UserData reply(
      UserData request, Continuation continuation, @Nullable Content content) {
    return new UserData(
        request.reference(),
        Service.answering(request.parameter(), SEQUENCE, continuation),
        Pdus.serviceData(content));
  }

  private Content content(Service service, @Nullable Content asked) {
    return switch (service) {
      case READ_SZL -> statusList(asked);
      case COUNT_BLOCKS -> blockCounts();
      case LIST_BLOCKS -> blockList(asked);
      case READ_CLOCK -> clock();
    };
  }

  private Content statusList(@Nullable Content asked) {
    if (asked instanceof SzlRequest list) {
      List<byte[]> records = cpu.identity().records(list.id(), list.index(), cpu.pduSize());
      if (!records.isEmpty()) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        records.forEach(joined::writeBytes);
        return new SzlReply(
            list.id(), list.index(), records.get(0).length, records.size(), joined.toByteArray());
      }
    }
    throw ErrorCodes.ofService(ErrorCodes.NO_SUCH_LIST);
  }

  private Content blockCounts() {
    int dataBlocks = cpu.memory().dataBlocks().size();
    return new BlockCounts(
        BlockType.entries().stream()
            .map(type -> new BlockCount(type, type.equals(BlockType.DB) ? dataBlocks : 0))
            .toList());
  }

  private Content blockList(@Nullable Content asked) {
    List<Integer> numbers = cpu.memory().dataBlocks();
    if (numbers.isEmpty() || !new BlockListRequest(BlockType.DB).equals(asked)) {
      throw ErrorCodes.ofService(ErrorCodes.NO_BLOCKS);
    }
    return new BlockList(
        numbers.stream().map(number -> new BlockEntry(number, DB_FLAGS, DB_LANGUAGE)).toList());
  }

  private Content clock() {
    long bits = Times.toDateAndTime(LocalDateTime.ofInstant(loop.now(), ZoneOffset.UTC));
    return new ClockReply(
        new Clock(CENTURY, ByteBuffer.allocate(Long.BYTES).putLong(bits).array()));
  }
}
