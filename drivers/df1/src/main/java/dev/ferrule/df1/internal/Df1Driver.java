package dev.ferrule.df1.internal;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Driver;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.df1.internal.client.Df1Session;
import dev.ferrule.df1.internal.server.DeviceFile;
import dev.ferrule.df1.internal.server.Server;
import dev.ferrule.tables.internal.TagList;
import dev.ferrule.tables.internal.TagLists;
import dev.ferrule.tables.internal.TagValues;
import java.util.List;
import java.util.Set;

/** DF1, on a serial port or over a serial server. */
public final class Df1Driver implements Driver {
  private static final TagLists<Address> SLC_TAGS = new TagLists<>(new TagTypes(Family.SLC));
  private static final TagLists<Address> PLC5_TAGS = new TagLists<>(new TagTypes(Family.PLC5));

  private static final Set<String> OPTIONS =
      Set.of(
          "checksum",
          "ack-timeout",
          "node",
          "source",
          "tns",
          "max-bytes",
          "tags",
          "device",
          "cpu",
          "duplex");

  @Override
  public List<String> schemes() {
    return List.of("df1");
  }

  @Override
  public Set<String> options(String scheme) {
    return LinkOptions.union(List.of(OPTIONS, LinkOptions.SERIAL));
  }

  @Override
  public Df1Session open(Setup setup) {
    return new Df1Session(setup, tagsIn(setup.uri()));
  }

  @Override
  public Simulator simulate(Setup setup) {
    Family family = Family.in(setup.uri());
    DeviceFile device =
        setup
            .uri()
            .file("device")
            .map(file -> DeviceFile.read(file, family))
            .orElseGet(() -> DeviceFile.builtIn(family));
    TagList<Address> tags = tagsIn(setup.uri());
    if (setup.uri().text("device").isEmpty()) {
      tags.tags().forEach(tag -> device.table().makeRoomFor(tag.address()));
    }
    return new TagValues<>(
            tags, text -> Addresses.parse(text, family), device.table()::get, device.table()::set)
        .servedBy(Server.start(setup, device.table(), device.processor()));
  }

  private static TagList<Address> tagsIn(DeviceUri uri) {
    return (Family.in(uri) == Family.PLC5 ? PLC5_TAGS : SLC_TAGS).in(uri);
  }
}
