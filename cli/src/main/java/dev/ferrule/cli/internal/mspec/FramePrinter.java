package dev.ferrule.cli.internal.mspec;

import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Rows;
import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.internal.capture.FrameListener;
import dev.ferrule.mspec.internal.capture.Origin;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.codec.Values;
import java.util.Arrays;
import java.util.List;

/** Prints decoded frames: a JSON line each, or a row for each field. */
final class FramePrinter implements FrameListener {
  private static final int BYTES_SHOWN = 8;

  private final Output output;
  private final MessageJson json;
  private final boolean tree;
  private final boolean strict;

  /** Whether somebody may be waiting for each frame, as behind a pipe. */
  private final boolean live;

  private final Rows rows;
  private int frames;
  private int failures;

  FramePrinter(Output output, MessageJson json, boolean strict, boolean live) {
    this.live = live;
    this.output = output;
    this.strict = strict;
    this.json = json;
    this.tree = output.format() == Output.Format.TABLE;
    this.rows =
        tree
            ? output.rows("offset", "bytes", "field", "value")
            : output.rows("frame", "path", "bit", "bits", "value", "error");
  }

  int frames() {
    return frames;
  }

  int failures() {
    return failures;
  }

  @Override
  public void message(DynamicMessage message, byte[] bytes, Origin origin) {
    int left = bytes.length - (message.bitLength() + 7) / 8;
    if (left > 0 && strict) {
      failure(
          "expected the end of the input, found "
              + left
              + (left == 1 ? " byte" : " bytes")
              + " more",
          "",
          message.bitLength(),
          origin);
      return;
    }
    frames++;
    if (output.format() == Output.Format.JSON) {
      output.out().println(json.toJson(message, bytes, origin));
    } else {
      if (tree) {
        rows.add(null, null, message.typeName(), origin.text().isEmpty() ? null : origin.text());
      } else {
        rows.add(frames, "$type", 0, message.bitLength(), message.typeName(), null);
      }
      fields(message, "", 1, bytes);
    }
    // A table is aligned frame by frame, and a warning must not overtake its frame.
    if (live || tree || left > 0) {
      rows.flush();
    }
    if (left > 0) {
      output.note(
          "warning: "
              + prefix(origin)
              + left
              + " byte(s) are left over after the "
              + message.typeName());
    }
  }

  @Override
  public void failure(DecodeException failure, Origin origin) {
    failure(failure.reason(), failure.path(), failure.bit(), origin);
  }

  @Override
  public void gap(DecodeException failure, Origin origin) {
    failures += strict ? 1 : 0;
    print(
        strict ? "ferrule: " : "warning: ",
        failure.reason(),
        failure.path(),
        failure.bit(),
        origin.inGap());
  }

  @Override
  public void skipped(long bytes, Origin origin) {
    output.note("warning: " + prefix(origin) + bytes + " byte(s) were skipped");
  }

  void failure(String reason, String path, int bit, Origin origin) {
    failures++;
    print("ferrule: ", reason, path, bit, origin);
  }

  private void print(String label, String reason, String path, int bit, Origin origin) {
    frames++;
    String text = Texts.printable(reason);
    if (output.format() == Output.Format.JSON) {
      output.out().println(MessageJson.toJson(reason, path, bit, origin));
    } else if (!tree) {
      rows.add(frames, path, bit, null, null, reason);
    }
    rows.flush();
    if (tree || !origin.text().isEmpty()) {
      output.note(
          label
              + prefix(origin)
              + (path.isEmpty() ? "" : path + " ")
              + "at bit "
              + bit
              + " (byte "
              + bit / 8
              + "): "
              + text);
    }
  }

  private void fields(DynamicMessage message, String path, int depth, byte[] frame) {
    for (DynamicMessage.Field field : message.fields()) {
      value(field, path.isEmpty() ? field.name() : path + "." + field.name(), depth, frame);
    }
  }

  private void value(DynamicMessage.Field field, String path, int depth, byte[] frame) {
    if (field.value() instanceof DynamicMessage message) {
      row(field, path, depth, message.typeName(), "");
      fields(message, path, depth + 1, frame);
    } else if (field.value() instanceof List<?> list
        && !list.isEmpty()
        && list.get(0) instanceof DynamicMessage) {
      row(field, path, depth, list.size() + (list.size() == 1 ? " element" : " elements"), "");
      for (int i = 0; i < list.size(); i++) {
        DynamicMessage element = (DynamicMessage) list.get(i);
        String index = "[" + i + "]";
        value(
            new DynamicMessage.Field(index, element, element.bitOffset(), element.bitLength()),
            path + index,
            depth + 1,
            frame);
      }
    } else {
      row(
          field,
          path,
          depth,
          field.value() == null ? (tree ? "(absent)" : "") : Values.show(field.value()),
          bytesOf(field, frame));
    }
  }

  private void row(DynamicMessage.Field field, String path, int depth, String value, String bytes) {
    int bit = field.bitOffset();
    if (tree) {
      String offset = bit < 0 ? "" : bit / 8 + (bit % 8 == 0 ? "" : "." + bit % 8);
      rows.add(offset, bytes, "  ".repeat(depth) + field.name(), value);
    } else {
      rows.add(frames, path, bit < 0 ? null : bit, bit < 0 ? null : field.bitLength(), value, null);
    }
  }

  /** The bytes that a field touches. */
  private static String bytesOf(DynamicMessage.Field field, byte[] frame) {
    int from = field.bitOffset() / 8;
    int to = Math.min(frame.length, (field.bitOffset() + field.bitLength() + 7) / 8);
    if (field.bitOffset() < 0 || field.bitLength() == 0 || from >= to) {
      return "";
    }
    return Hex.spaced(Arrays.copyOfRange(frame, from, Math.min(to, from + BYTES_SHOWN)))
        + (to - from > BYTES_SHOWN ? " ..." : "");
  }

  private static String prefix(Origin origin) {
    return origin.text().isEmpty() ? "" : origin.text() + ": ";
  }
}
