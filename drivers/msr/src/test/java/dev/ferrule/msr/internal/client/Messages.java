package dev.ferrule.msr.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.msr.internal.frames.ReplyReader;
import dev.ferrule.msr.internal.frames.Tag;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/** Runs a server's output through the client's reader. */
final class Messages {
  private Messages() {}

  static List<Tag> read(String stream) {
    return read(stream, () -> 1);
  }

  static List<Tag> read(String stream, IntSupplier pieceSizes) {
    ReplyReader reader =
        new ReplyReader(bytes -> assertThat(bytes).as("discarded").isZero(), () -> 0);
    Inbox inbox = new Inbox();
    List<Tag> messages = new ArrayList<>();
    byte[] bytes = stream.getBytes(UTF_8);
    for (int at = 0; at < bytes.length; ) {
      int size = Math.min(pieceSizes.getAsInt(), bytes.length - at);
      inbox.append(ByteBuffer.wrap(bytes, at, size));
      at += size;
      for (Tag tag = reader.next(inbox); tag != null; tag = reader.next(inbox)) {
        messages.add(tag);
      }
    }
    return messages;
  }

  static Value valueOf(Tag tag, Variable variable) {
    return variable.layout().decode(variable.bytesIn(tag, ByteOrder.LITTLE_ENDIAN), 0);
  }
}
