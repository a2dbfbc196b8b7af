package dev.ferrule.msr.internal.client;

import dev.ferrule.core.Access;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.msr.MsrVariable;
import dev.ferrule.msr.internal.DecimalCoding;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.Layouts;
import dev.ferrule.msr.internal.frames.ReplyReader;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * A listed variable.
 *
 * @param knownLayout absent if its description cannot be understood
 */
public record Variable(MsrVariable listed, Optional<Layout> knownLayout, boolean atomized) {
  private static final int FLAG_WRITABLE = 0x02;
  private static final int FLAG_ATOMIZED = 0x100;

  static Variable of(Tag tag, double rate) {
    boolean signal = tag.is("channel");
    long flags = tag.has("flags") ? Math.max(0, tag.unsigned("flags")) : FLAG_WRITABLE;
    Optional<Layout> layout = Layouts.describedBy(tag);
    Point point =
        new Point(
            tag.text("name"),
            layout.map(Layout::type).orElse(Type.ANY),
            tag.text("unit"),
            signal || (flags & FLAG_WRITABLE) == 0 ? Access.READ : Access.READ_WRITE,
            tag.text(tag.has("comment") ? "comment" : "text"));
    MsrVariable.Kind kind = signal ? MsrVariable.Kind.SIGNAL : MsrVariable.Kind.PARAMETER;
    return new Variable(
        new MsrVariable(point, kind, tag.number("index"), rate, tag.flag("persistent")),
        layout,
        (flags & FLAG_ATOMIZED) != 0);
  }

  public Point point() {
    return listed.point();
  }

  String name() {
    return point().name();
  }

  int index() {
    return listed.index();
  }

  boolean isSignal() {
    return listed.kind() == MsrVariable.Kind.SIGNAL;
  }

  Layout layout() {
    return knownLayout.orElseThrow(
        () ->
            new DeviceException(
                Quality.INVALID,
                "The server gives "
                    + Texts.quote(name())
                    + " a type or shape that is not known. --trace shows it."));
  }

  /** The point to report: the caller's own, unless a restart has changed its type. */
  Point pointFor(Point asked) {
    return asked.type().equals(point().type()) ? asked : point();
  }

  /**
   * A command that names it by its path; or by its index, if the path has characters that would not
   * reach the server intact.
   */
  Tag command(String command) {
    boolean intact = name().chars().noneMatch(c -> c < ' ' || c >= 0xFFFD);
    return intact ? new Tag(command).with("name", name()) : new Tag(command).with("index", index());
  }

  /**
   * Asks for the short form, which leaves out the comment: pdserv does not escape that, so it could
   * break the reply.
   */
  Tag readCommand() {
    return command(isSignal() ? "rk" : "rp").with("short", 1).with("hex", 1);
  }

  boolean isShownBy(Tag tag) {
    return tag.is(isSignal() ? "channel" : "parameter")
        && tag.number("index") == index()
        && (!tag.has("name") || tag.text("name").equals(name()));
  }

  /** The value in a {@code <parameter>} or {@code <channel>}. */
  ByteBuffer bytesIn(Tag tag, ByteOrder order) {
    Layout layout = layout();
    String text = tag.text(tag.has("hexvalue") ? "hexvalue" : "value");
    if (!tag.has("hexvalue") && !tag.has("value")) {
      throw new DeviceException(Quality.UNAVAILABLE, "The server has no value for it yet.");
    } else if (!tag.has("hexvalue")) {
      return parseDecimal(text, 1, order);
    } else if (text.length() != 2 * layout.size()
        || !text.chars().allMatch(HexFormat::isHexDigit)) {
      throw unusable(text);
    }
    return ByteBuffer.wrap(HexFormat.of().parseHex(text)).order(order);
  }

  ByteBuffer parseDecimal(String text, int samples, ByteOrder order) {
    List<String> items = DecimalCoding.items(text);
    if (items.size() != (long) samples * layout().numbers()
        || (long) samples * layout().size() > ReplyReader.MAX_TAG_BYTES
        || layout().element() instanceof Layout.Opaque) {
      throw unusable(text);
    }
    Layout all = new Layout.Repeat(layout(), samples);
    ByteBuffer bytes = ByteBuffer.allocate(all.size()).order(order);
    try {
      DecimalCoding.parse(items, all, bytes, 0);
    } catch (UsageException e) {
      throw unusable(text);
    }
    return bytes;
  }

  private DeviceException unusable(String text) {
    return new DeviceException(
        Quality.INVALID,
        "The server sent %s for %s, which does not fit its type %s."
            .formatted(Texts.quote(text), Texts.quote(name()), point().type()));
  }
}
