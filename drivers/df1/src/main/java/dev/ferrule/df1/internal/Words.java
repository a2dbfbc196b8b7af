package dev.ferrule.df1.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values to and from the words of a data file. */
public final class Words {
  /** The mask of a change that replaces its words whole. */
  public static final int WHOLE = 0xFFFF;

  private static final int MAX_CHARACTERS = 82;

  /**
   * New content for words from {@code word} on; or, with a mask, for some bits of that one word.
   */
  public record Change(int word, int mask, byte[] data) {
    public int endWord() {
      return word + data.length / 2;
    }
  }

  private Words() {}

  /**
   * The value at an address, from {@code bytes} that begin at word {@code firstWord} of its file.
   *
   * @throws DeviceException if they make no value
   */
  public static Value decode(Address address, byte[] bytes, int firstWord) {
    ByteBuffer words = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    List<Value> items = new ArrayList<>(address.items());
    for (int i = 0; i < address.items(); i++) {
      int at = 2 * (address.wordOf(i) - firstWord);
      items.add(
          switch (address.item()) {
            case BOOLEAN -> bit(words.getChar(at), address.bitOf(i));
            case SIGNED_WORD -> Value.of((long) words.getShort(at));
            case UNSIGNED_WORD -> Value.of((long) words.getChar(at));
            case LONG -> Value.of((long) words.getInt(at));
            case FLOAT -> Value.of(words.getFloat(at));
            case STRING -> string(words, at);
            case CHARACTERS ->
                Value.of(
                    new String(new byte[] {words.get(at + 1), words.get(at)}, ISO_8859_1)
                        .replaceFirst("\\x00+\\z", ""));
            case STRUCT, PID -> struct(address.file().type(), words, at);
          });
    }
    return address.isList() ? new Value.Array(items) : items.get(0);
  }

  /**
   * The changes, in order, that store a value of the address's type and touch nothing else. None is
   * joined to the one before if that would make it longer than {@code maxBytes}.
   */
  public static List<Change> encode(Address address, Value value, int maxBytes) {
    List<Value> items = address.isList() ? value.asList() : List.of(value);
    List<Change> changes = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      for (Change change : encodeItem(address, i, items.get(i))) {
        Change joined =
            changes.isEmpty() ? null : join(changes.get(changes.size() - 1), change, maxBytes);
        if (joined == null) {
          changes.add(change);
        } else {
          changes.set(changes.size() - 1, joined);
        }
      }
    }
    return changes;
  }

  private static List<Change> encodeItem(Address address, int index, Value value) {
    int word = address.wordOf(index);
    return switch (address.item()) {
      case BOOLEAN ->
          List.of(masked(word, 1 << address.bitOf(index), value.asBoolean() ? WHOLE : 0));
      case SIGNED_WORD, UNSIGNED_WORD -> List.of(masked(word, WHOLE, (int) value.asLong()));
      case LONG -> List.of(new Change(word, WHOLE, buffer(2).putInt((int) value.asLong()).array()));
      case FLOAT ->
          List.of(new Change(word, WHOLE, buffer(2).putFloat((float) value.asDouble()).array()));
      case STRING -> List.of(new Change(word, WHOLE, stringBytes(value.asText())));
      case CHARACTERS -> List.of(new Change(word, WHOLE, pairBytes(value.asText())));
      case PID ->
          throw new UsageException("Write a PID element's members one by one, as in PD10:0.KC.");
      case STRUCT -> structChanges(address.file().type(), word, value.asStruct());
    };
  }

  /**
   * The first word also holds bits of the processor's own, such as a timer's time base. So only its
   * named bits are written, under a mask.
   */
  private static List<Change> structChanges(FileType type, int word, Map<String, Value> members) {
    int mask = 0;
    int bits = 0;
    for (Map.Entry<String, Integer> flag : type.flags().entrySet()) {
      mask |= 1 << flag.getValue();
      bits |= requireNonNull(members.get(flag.getKey())).asBoolean() ? 1 << flag.getValue() : 0;
    }
    ByteBuffer numbers = ByteBuffer.allocate(2 * Short.BYTES).order(LITTLE_ENDIAN);
    type.words()
        .keySet()
        .forEach(name -> numbers.putShort((short) requireNonNull(members.get(name)).asLong()));
    return List.of(new Change(word + 1, WHOLE, numbers.array()), masked(word, mask, bits));
  }

  private static @Nullable Change join(Change first, Change second, int maxBytes) {
    if (first.mask != WHOLE && second.mask != WHOLE && first.word == second.word) {
      return masked(first.word, first.mask | second.mask, wordIn(first.data) | wordIn(second.data));
    }
    int length = first.data.length + second.data.length;
    boolean adjoin = first.mask == WHOLE && second.mask == WHOLE && first.endWord() == second.word;
    return adjoin && length <= maxBytes
        ? new Change(
            first.word, WHOLE, ByteBuffer.allocate(length).put(first.data).put(second.data).array())
        : null;
  }

  private static Change masked(int word, int mask, int bits) {
    return new Change(word, mask, bytesOf(bits & mask));
  }

  public static byte[] bytesOf(int word) {
    return buffer(1).putShort((short) word).array();
  }

  public static int wordIn(byte[] data) {
    return ByteBuffer.wrap(data).order(LITTLE_ENDIAN).getChar();
  }

  private static Value bit(int word, int bit) {
    return Value.of((word >> bit & 1) != 0);
  }

  private static Value struct(FileType type, ByteBuffer words, int at) {
    Map<String, Value> members = new LinkedHashMap<>();
    type.flags()
        .forEach((flag, bit) -> members.put(type.memberFor(flag), bit(words.getChar(at), bit)));
    type.words()
        .forEach((name, word) -> members.put(name, Value.of((long) words.getShort(at + 2 * word))));
    return new Value.Struct(members);
  }

  /** A length, then the characters with each pair swapped. */
  private static Value string(ByteBuffer words, int at) {
    int length = words.getChar(at);
    if (length > MAX_CHARACTERS) {
      throw new DeviceException(
          Quality.INVALID,
          "The string claims "
              + length
              + " characters, but holds 82 at most. Check what writes its length.");
    }
    byte[] characters = new byte[length];
    for (int i = 0; i < length; i++) {
      characters[i] = words.get(at + 2 + (i ^ 1));
    }
    return Value.of(new String(characters, ISO_8859_1));
  }

  private static byte[] pairBytes(String text) {
    if (text.length() > 2) {
      throw new UsageException(
          "An element of an ASCII file holds 2 characters, not "
              + text.length()
              + ". Write a list, such as A12:0[4].");
    }
    return Arrays.copyOfRange(stringBytes(text), 2, 4);
  }

  private static byte[] stringBytes(String text) {
    if (text.length() > MAX_CHARACTERS) {
      throw new UsageException(
          "A string holds 82 characters, not " + text.length() + ". Shorten it.");
    } else if (!ISO_8859_1.newEncoder().canEncode(text)) {
      throw new UsageException(
          "A string holds only the characters of ISO 8859-1. Replace the others.");
    }
    byte[] words = Arrays.copyOf(bytesOf(text.length()), 2 * Item.STRING.words());
    for (int i = 0; i < text.length(); i++) {
      words[2 + (i ^ 1)] = (byte) text.charAt(i);
    }
    return words;
  }

  private static ByteBuffer buffer(int words) {
    return ByteBuffer.allocate(2 * words).order(LITTLE_ENDIAN);
  }
}
