package dev.ferrule.msr.internal.server;

import dev.ferrule.core.UsageException;
import dev.ferrule.msr.internal.DecimalCoding;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.server.Directory.Entry;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * What a {@code write_parameter} command would make of a parameter.
 *
 * @param bytes the whole declared parameter's new value
 * @param from the first of the bytes that were written
 * @param to the byte after the last
 */
@SuppressWarnings("ByteBufferBackingArray") // All are from Declared.allocate.
record Change(Entry<Parameter> target, ByteBuffer bytes, int from, int to) {
  /**
   * Nothing if the command has no value, or starts past the end. Surplus values are dropped.
   *
   * @throws UsageException if a value is malformed or does not fit the type
   */
  static Optional<Change> of(Entry<Parameter> target, Tag command) {
    Layout element = target.layout().element();
    int start = command.has("startindex") ? command.number("startindex") : 0;
    String text = command.text(command.has("hexvalue") ? "hexvalue" : "value");
    if (start < 0 || start >= target.layout().elements() || text.isEmpty()) {
      return Optional.empty();
    }
    Layout rest = new Layout.Repeat(element, target.layout().elements() - start);
    int from = target.offset() + start * element.size();
    ByteBuffer bytes =
        Declared.allocate(target.owner().layout.size()).put(0, target.owner().bytes().array());
    int written =
        command.has("hexvalue")
            ? putHex(text, rest, bytes, from)
            : putDecimal(text, rest, bytes, from);
    return Optional.of(new Change(target, bytes, from, from + written));
  }

  boolean touches(Entry<Parameter> entry) {
    return entry.offset() < to && from < entry.offset() + entry.layout().size();
  }

  private static int putHex(String text, Layout room, ByteBuffer bytes, int at) {
    if (text.length() % 2 != 0 || !text.chars().allMatch(HexFormat::isHexDigit)) {
      throw new UsageException(Texts.quote(text) + " is not hex. Give two digits for each byte.");
    }
    int count = Math.min(text.length() / 2, room.size());
    bytes.put(at, HexFormat.of().parseHex(text), 0, count);
    return count;
  }

  private static int putDecimal(String text, Layout room, ByteBuffer bytes, int at) {
    List<String> items = DecimalCoding.items(text);
    int count = Math.min(items.size(), room.numbers());
    DecimalCoding.parse(items.subList(0, count), room, bytes, at);
    return room.offsetOf(count - 1) + room.typeOf(count - 1).size();
  }
}
