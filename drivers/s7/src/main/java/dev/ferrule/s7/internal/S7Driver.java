package dev.ferrule.s7.internal;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Driver;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.s7.internal.client.S7Session;
import dev.ferrule.s7.internal.server.Cpu;
import dev.ferrule.s7.internal.server.DeviceFile;
import dev.ferrule.s7.internal.server.Server;
import dev.ferrule.s7.internal.tags.S7TagLists;
import dev.ferrule.tables.internal.TagList;
import dev.ferrule.tables.internal.TagValues;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Siemens S7 over ISO-on-TCP. */
public final class S7Driver implements Driver {
  private static final Map<Dialect, S7TagLists> TAG_LISTS = new ConcurrentHashMap<>();

  public static final int PORT = 102;

  @Override
  public List<String> schemes() {
    return List.of("s7");
  }

  @Override
  public int defaultPort(String scheme) {
    return PORT;
  }

  @Override
  public Set<String> options(String scheme) {
    return Set.of(
        "rack",
        "slot",
        "connection",
        "local-tsap",
        "remote-tsap",
        "pdu",
        "jobs",
        "tags",
        "db",
        "device",
        "cpu",
        "charset");
  }

  @Override
  public S7Session open(Setup setup) {
    return new S7Session(setup, tagsIn(setup.uri()));
  }

  @Override
  public Simulator simulate(Setup setup) {
    Optional<Path> file = setup.uri().file("device");
    Cpu cpu =
        file.map(path -> DeviceFile.read(path, Dialect.in(setup.uri()))).orElseGet(Cpu::builtIn);
    TagList<Address> tags = tagsIn(setup.uri());
    if (file.isEmpty()) {
      tags.tags().forEach(tag -> cpu.memory().makeRoomFor(tag.address().extent()));
    }
    return new TagValues<>(
            tags, Dialect.in(setup.uri())::parse, cpu.memory()::get, cpu.memory()::set)
        .servedBy(Server.start(setup, cpu));
  }

  private static TagList<Address> tagsIn(DeviceUri uri) {
    return TAG_LISTS.computeIfAbsent(Dialect.in(uri), S7TagLists::new).in(uri);
  }
}
