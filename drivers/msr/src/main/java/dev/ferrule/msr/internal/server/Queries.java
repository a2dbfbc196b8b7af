package dev.ferrule.msr.internal.server;

import dev.ferrule.msr.internal.DecimalCoding;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.Layouts;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import dev.ferrule.msr.internal.server.Directory.Entry;
import dev.ferrule.msr.internal.server.Directory.Origin;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Answers one client's questions about variables. */
@SuppressWarnings("ByteBufferBackingArray") // All are from Declared.allocate.
final class Queries {
  /** Readable, writable, and writable while running. */
  private static final int FLAGS = 0x07;

  private static final int FLAG_PART = 0x100;

  /** How a variable is to be shown. */
  private record Form(boolean brief, boolean hex, boolean noDerived) {
    Form(Tag command) {
      this(command.flag("short"), command.flag("hex"), command.flag("noderived"));
    }
  }

  private final Directory directory;

  /** The parameters whose long form this client has had. */
  private final BitSet described = new BitSet();

  Queries(Directory directory) {
    this.directory = directory;
  }

  Optional<Listing> readParameter(Tag command) {
    Form form = new Form(command);
    return namesOne(command)
        ? find(directory.parameters, command).map(entry -> Listing.of(parameter(entry, form)))
        : all("parameters", directory.parameters, entry -> parameter(entry, form));
  }

  Optional<Listing> readChannel(Tag command) {
    Form form = new Form(command);
    return namesOne(command)
        ? find(directory.signals, command).map(entry -> Listing.of(polled(entry, form)))
        : all("channels", directory.signals, entry -> channel(entry, form));
  }

  Tag readValues() {
    return new Tag("param_values")
        .with(
            "value",
            directory.parameters.entries.stream()
                .filter(entry -> entry.origin() == Origin.DECLARED)
                .map(entry -> decimal(entry.layout(), entry.owner().bytes(), 0))
                .collect(Collectors.joining(";")));
  }

  Optional<Listing> list(Tag command) {
    if (!command.has("path")) {
      return Optional.empty();
    }
    Form form = new Form(command);
    Set<String> paths = directory.below(command.text("path"));
    return Optional.of(
        new Listing(new Tag("listing"), paths.stream().map(path -> listed(path, form)).iterator()));
  }

  /** What tells a client that a parameter which it monitors has changed. */
  Tag monitored(Entry<Parameter> entry) {
    return parameter(entry, new Form(described.get(entry.index()), true, true)).with("pm", 1);
  }

  private static boolean namesOne(Tag command) {
    return command.has("name") || command.has("index");
  }

  private static <T extends Declared> Optional<Entry<T>> find(
      Directory.Table<T> table, Tag command) {
    return command.has("name")
        ? table.named(command.text("name"))
        : table.at(command.number("index"));
  }

  private static <T extends Declared> Optional<Listing> all(
      String name, Directory.Table<T> table, Function<Entry<T>, Tag> show) {
    return Optional.of(new Listing(new Tag(name), table.entries.stream().map(show).iterator()));
  }

  private Tag listed(String path, Form form) {
    Entry<Parameter> parameter = directory.parameters.named(path).orElse(null);
    if (parameter != null) {
      return parameter(parameter, form);
    }
    Entry<Signal> signal = directory.signals.named(path).orElse(null);
    return signal != null ? channel(signal, form) : new Tag("dir").with("path", path);
  }

  private Tag parameter(Entry<Parameter> entry, Form form) {
    Parameter owner = entry.owner();
    Tag tag = variable("parameter", entry, form);
    if (!form.brief) {
      described.set(entry.index());
      tag.with("flags", entry.origin() == Origin.DECLARED ? FLAGS : FLAGS | FLAG_PART)
          .withFlag("persistent", owner.persistent);
    }
    tag.with("mtime", Times.format(owner.modified));
    return withValue(tag, entry.layout(), owner.bytes(), entry.offset(), form);
  }

  private Tag channel(Entry<Signal> entry, Form form) {
    Task task = entry.owner().task;
    Tag tag = variable("channel", entry, form);
    return form.brief
        ? tag
        : tag.with("bufsize", 10 * Math.max(1, Math.round(task.rate)))
            .with("task", task.number)
            .with("HZ", DecimalCoding.real(task.rate, DecimalCoding.EXACT));
  }

  /** Before its task's first cycle a signal has no value, and none is made up. */
  private Tag polled(Entry<Signal> entry, Form form) {
    Signal owner = entry.owner();
    Tag tag = channel(entry, form);
    ByteBuffer sample =
        owner.task.ring().newest(owner.offset + entry.offset(), entry.layout().size()).orElse(null);
    if (sample == null) {
      return tag;
    }
    tag.with("time", Times.format(sample.getLong(0)));
    return withValue(tag, entry.layout(), sample, Long.BYTES, form);
  }

  private Tag variable(String kind, Entry<?> entry, Form form) {
    Tag tag = new Tag(kind).with("index", entry.index()).with("name", entry.name());
    if (form.brief) {
      return tag;
    }
    Declared owner = entry.owner();
    boolean hasChildren =
        form.noDerived
            ? directory.hasNonAtomizedBelow(entry.name())
            : !directory.below(entry.name()).isEmpty();
    tag.withAny("unit", owner.unit).withAny("comment", owner.description);
    return Layouts.describe(entry.layout(), tag)
        .withAny("text", owner.description)
        .withFlag("dir", hasChildren);
  }

  private static Tag withValue(Tag tag, Layout layout, ByteBuffer bytes, int at, Form form) {
    return form.hex
        ? tag.with(
            "hexvalue",
            HexFormat.of().withUpperCase().formatHex(bytes.array(), at, at + layout.size()))
        : tag.with("value", decimal(layout, bytes, at));
  }

  private static String decimal(Layout layout, ByteBuffer bytes, int at) {
    return DecimalCoding.format(layout, bytes, at, 1, DecimalCoding.EXACT);
  }
}
