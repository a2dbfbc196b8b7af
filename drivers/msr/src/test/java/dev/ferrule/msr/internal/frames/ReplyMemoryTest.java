package dev.ferrule.msr.internal.frames;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.io.Inbox;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReplyMemoryTest {
  @Test
  void aMessageThatWouldFillTheHeapIsDroppedAndTheNextIsRead() {
    String listing = "<clients>%s</clients>";
    String client = "<client name=\"a\"/>";
    Inbox inbox = new Inbox();
    inbox.append(
        (listing.formatted(client.repeat(1000)) + listing.formatted(client.repeat(10)))
            .getBytes(UTF_8));
    ReplyReader reader = new ReplyReader(bytes -> {}, 100_000);

    assertThat(Stream.generate(() -> reader.next(inbox)).takeWhile(Objects::nonNull))
        .filteredOn(message -> message.is("clients"))
        .map(message -> message.children().size())
        .containsExactly(10);
  }
}
