package dev.ferrule.df1.internal.client;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.PreparedWrite;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The commands that store one value: more than one only for a long list or a struct. */
record FileWrite(Node node, List<Command> commands, Value value) implements PreparedWrite {
  @Override
  public List<byte[]> requests() {
    return commands.stream().map(node::preview).toList();
  }

  @Override
  public CompletableFuture<?> send() {
    return PreparedWrite.inParts(commands, node::send);
  }
}
