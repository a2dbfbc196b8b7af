package dev.ferrule.df1.internal.server;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.df1.Df1Exception;
import dev.ferrule.df1.internal.Address;
import dev.ferrule.df1.internal.Addresses;
import dev.ferrule.df1.internal.DataFile;
import dev.ferrule.df1.internal.Family;
import dev.ferrule.df1.internal.FileType;
import dev.ferrule.df1.internal.Messages;
import dev.ferrule.df1.internal.Statuses;
import dev.ferrule.df1.internal.Words;
import dev.ferrule.df1.internal.frames.Index;
import dev.ferrule.df1.internal.frames.LogicalAddress;
import dev.ferrule.df1.internal.frames.Place;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A processor's data files. Any thread may use it, and a command never sees half of a change. */
public final class DataTable {
  /** All files together; an SLC 500 has 128 KiB at most. */
  static final int MAX_BYTES = 16 * 1024 * 1024;

  private static final int DEFAULT_ELEMENTS = 512;
  private static final int DEFAULT_SLOTS = 31;
  private static final int ALL_LEVELS = 0b1111;
  private static final int COMMON_INTERFACE_FILE = 9;
  private static final int MICROLOGIX_INTERFACE_FILE = 7;

  private record Content(FileType type, byte[] bytes) {}

  public final Family family;
  private final Map<Integer, Content> files = new HashMap<>();
  private long totalBytes;

  /** With the default files 0 to 8. */
  public DataTable(Family family) {
    this.family = family;
    for (String name : List.of("O0", "I1", "S2", "B3", "T4", "C5", "R6", "N7", "F8")) {
      DataFile file = Addresses.file(name, family);
      define(file, file.type().hasSlots() ? DEFAULT_SLOTS : DEFAULT_ELEMENTS);
    }
  }

  /** Adds a file, or gives one another length. */
  public synchronized void define(DataFile file, int elements) {
    Content old = files.getOrDefault(file.number(), new Content(file.type(), new byte[0]));
    long size = 2L * elements * file.type().elementWords();
    if (old.type != file.type()) {
      throw new UsageException(
          "File "
              + file.number()
              + " is "
              + new DataFile(old.type, file.number())
              + " already. Give "
              + file
              + " another number.");
    } else if (elements < 1
        || elements > Addresses.MAX_INDEX + 1
        || totalBytes - old.bytes.length + size > MAX_BYTES) {
      throw new UsageException(
          "A file has 1 to 65,536 elements, and all files 16 MiB at most. Change the length of "
              + file
              + ".");
    }
    totalBytes += size - old.bytes.length;
    files.put(file.number(), new Content(file.type(), Arrays.copyOf(old.bytes, (int) size)));
  }

  /** Adds or lengthens the file that an address is in. */
  public synchronized void makeRoomFor(Address address) {
    DataFile file = resolve(address.file());
    Content old = files.get(file.number());
    if (old == null || old.type != file.type() || old.bytes.length < 2 * address.endWord()) {
      define(file, (address.endWord() - 1) / file.type().elementWords() + 1);
    }
  }

  /** The value at an address; for the server's own program. */
  public synchronized Value get(Address address) {
    return Words.decode(address, contentAt(address), 0);
  }

  public synchronized void set(Address address, Value value) {
    byte[] content = contentAt(address);
    for (Words.Change change :
        Words.encode(address, TypeCheck.conform(value, address.type()), Messages.MAX_DATA)) {
      apply(content, change.word(), change.mask(), change.data());
    }
  }

  synchronized byte[] read(Place place, int size) {
    int start = 2 * wordOf(place);
    return Arrays.copyOfRange(contentAt(place, size), start, start + size);
  }

  synchronized void write(Place place, int mask, byte[] data) {
    apply(contentAt(place, data.length), wordOf(place), mask, data);
  }

  /** Where an unprotected address leads: to that word of file 9 or, as on a MicroLogix, of N7. */
  synchronized Place unprotected(int address) {
    return resolve(new DataFile(FileType.UNPROTECTED, 0)).place(address);
  }

  /** Where a PLC-5's address leads, {@code offset} words on. */
  synchronized Place place(LogicalAddress address, int offset) {
    Index file = address.file();
    Content content = file == null ? null : files.get(file.value());
    if (file == null
        || content == null
        || valueOf(address.section()) != 0
        || address.levels() > ALL_LEVELS) {
      throw new Df1Exception(Statuses.EXTENDED, Statuses.EXTENDED_NOTHING_THERE);
    }
    int word =
        valueOf(address.element()) * content.type.elementWords()
            + valueOf(address.subElement())
            + offset;
    if (2 * word >= content.bytes.length) {
      throw new Df1Exception(Statuses.EXTENDED, Statuses.EXTENDED_PAST_THE_END);
    }
    return new DataFile(content.type, file.value()).place(word);
  }

  private static int valueOf(@Nullable Index level) {
    return level == null ? 0 : level.value();
  }

  private DataFile resolve(DataFile file) {
    if (file.type() != FileType.UNPROTECTED) {
      return file;
    }
    Content common = files.get(COMMON_INTERFACE_FILE);
    return common != null && common.type.elementWords() == 1
        ? new DataFile(common.type, COMMON_INTERFACE_FILE)
        : new DataFile(FileType.INTEGER, MICROLOGIX_INTERFACE_FILE);
  }

  private byte[] contentAt(Address address) {
    DataFile file = resolve(address.file());
    Content content = files.get(file.number());
    if (content == null
        || content.type != file.type()
        || content.bytes.length < 2 * address.endWord()) {
      throw new UsageException(
          "There is no file "
              + file
              + " that is long enough for this address. Add or lengthen it.");
    }
    return content.bytes;
  }

  private byte[] contentAt(Place place, int size) {
    Content content = contentOf(place);
    // A sub-element may lie past its element, since some clients continue a long transfer that way.
    // Only in a slot is that an error.
    if ((content.type.hasSlots() && place.subElement().value() >= content.type.elementWords())
        || 2 * wordOf(place) + size > content.bytes.length) {
      throw new Df1Exception(Statuses.EXTENDED, Statuses.EXTENDED_PAST_THE_END);
    }
    return content.bytes;
  }

  private Content contentOf(Place place) {
    Content content = files.get(place.file().value());
    if (content == null || content.type.code() != place.fileType()) {
      throw new Df1Exception(
          Statuses.EXTENDED,
          content == null ? Statuses.EXTENDED_NOTHING_THERE : Statuses.EXTENDED_WRONG_TYPE);
    }
    return content;
  }

  private int wordOf(Place place) {
    return place.element().value() * contentOf(place).type.elementWords()
        + place.subElement().value();
  }

  private static void apply(byte[] content, int word, int mask, byte[] data) {
    for (int i = 0; i < data.length; i++) {
      int changing = i % 2 == 0 ? mask : mask >> 8;
      content[2 * word + i] = (byte) ((content[2 * word + i] & ~changing) | (data[i] & changing));
    }
  }
}
