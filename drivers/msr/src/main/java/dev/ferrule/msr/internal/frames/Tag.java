package dev.ferrule.msr.internal.frames;

import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** One element of either stream. The names of attributes that were read are in lower case. */
public final class Tag {
  private static final Pattern TRUE = Pattern.compile("(?i)1|true|on");
  private static final Pattern C_INTEGER =
      Pattern.compile("0[xX]\\p{XDigit}{1,8}|0[0-7]{0,11}|[1-9]\\d{0,9}");
  private static final long MAX_UINT32 = 0xFFFF_FFFFL;

  private static final long TAG_BYTES = 200;
  private static final long ATTRIBUTE_BYTES = 90;

  private final String name;
  private final Map<String, String> attributes = new LinkedHashMap<>();
  private final List<Tag> children = new ArrayList<>();

  public Tag(String name) {
    this.name = name;
  }

  public String name() {
    return name;
  }

  public boolean is(String wanted) {
    return name.equals(wanted);
  }

  Map<String, String> attributes() {
    return attributes;
  }

  public List<Tag> children() {
    return children;
  }

  public Tag with(String attribute, Object value) {
    attributes.put(attribute, value.toString());
    return this;
  }

  /** Leaves an empty text out. */
  public Tag withAny(String attribute, String text) {
    return text.isEmpty() ? this : with(attribute, text);
  }

  /** Leaves a false flag out. */
  public Tag withFlag(String attribute, boolean set) {
    return set ? with(attribute, 1) : this;
  }

  public Tag add(Tag child) {
    children.add(child);
    return this;
  }

  public boolean has(String attribute) {
    return attributes.containsKey(attribute);
  }

  /** Empty if the attribute is absent. */
  public String text(String attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  public boolean flag(String attribute) {
    return TRUE.matcher(text(attribute)).matches();
  }

  /** A 32-bit unsigned number, spelled as in C; -1 if it is absent or is none. */
  public long unsigned(String attribute) {
    String text = text(attribute).strip();
    long number = C_INTEGER.matcher(text).matches() ? Long.decode(text) : -1;
    return number <= MAX_UINT32 ? number : -1;
  }

  /** Like {@link #unsigned}, with all that is too large for an int taken as the largest. */
  public int number(String attribute) {
    return (int) Math.min(unsigned(attribute), Integer.MAX_VALUE);
  }

  /** The decimal numbers in a list; other items are left out. */
  public List<Integer> indices(String attribute) {
    return Arrays.stream(text(attribute).split("[,;\\s]", -1))
        .filter(item -> item.matches("\\d{1,9}"))
        .map(Integer::valueOf)
        .toList();
  }

  /** About how many bytes of memory it takes, with its children. */
  public long footprint() {
    long bytes = TAG_BYTES + name.length();
    for (Map.Entry<String, String> attribute : attributes.entrySet()) {
      bytes += ATTRIBUTE_BYTES + attribute.getKey().length() + 2L * attribute.getValue().length();
    }
    for (Tag child : children) {
      bytes += child.footprint();
    }
    return bytes;
  }

  /** One line for a trace, with long values clipped and login data masked. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("<").append(name);
    attributes.forEach(
        (key, value) -> {
          boolean secret = key.equals("clientdata") || key.equals("serverdata");
          text.append(" %s=\"%s\"".formatted(key, secret ? "***" : Texts.clip(value, 200)));
        });
    if (children.isEmpty()) {
      return text + "/>";
    }
    text.append('>');
    children.forEach(text::append);
    return text + "</" + name + ">";
  }
}
