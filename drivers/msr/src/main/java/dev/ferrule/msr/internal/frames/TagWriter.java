package dev.ferrule.msr.internal.frames;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/** Collects well-formed elements, a tag to a line. */
public final class TagWriter {
  private static final int MAX_IDLE_BUFFER = 512 << 10;

  private ByteArrayOutputStream out = new ByteArrayOutputStream();

  public TagWriter write(Tag tag) {
    write(tag, 0);
    return this;
  }

  /** Opens an element whose children follow through {@link #child} or {@link #samples}. */
  public void open(Tag tag) {
    start(tag, 0);
    append(">\r\n");
  }

  public void child(Tag tag) {
    write(tag, 1);
  }

  /** A child that ends in {@code d}, copied as it is: Base64 and numbers need no escapes. */
  public void samples(Tag tag, byte[] coded) {
    start(tag, 1);
    append(" d=\"");
    out.writeBytes(coded);
    append("\"/>\r\n");
  }

  public void close(Tag tag) {
    append("</" + tag.name() + ">\r\n");
  }

  public int size() {
    return out.size();
  }

  /** Removes and returns all that was written. */
  public byte[] take() {
    byte[] bytes = out.toByteArray();
    out.reset();
    if (bytes.length > MAX_IDLE_BUFFER) {
      out = new ByteArrayOutputStream();
    }
    return bytes;
  }

  private void write(Tag tag, int depth) {
    start(tag, depth);
    append(tag.children().isEmpty() ? "/>\r\n" : ">\r\n");
    if (!tag.children().isEmpty()) {
      tag.children().forEach(child -> write(child, depth + 1));
      append(" ".repeat(depth));
      close(tag);
    }
  }

  private void start(Tag tag, int depth) {
    append(" ".repeat(depth) + "<" + tag.name());
    tag.attributes()
        .forEach((key, value) -> append(" " + key + "=\"" + Entities.escape(value) + "\""));
  }

  private void append(String text) {
    out.writeBytes(text.getBytes(UTF_8));
  }
}
