package dev.ferrule.s7.internal.tags;

import dev.ferrule.core.Point;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.s7.internal.Address;
import dev.ferrule.s7.internal.tags.BlockLayout.Placed;
import dev.ferrule.s7.internal.tags.BlockSource.Block;
import dev.ferrule.s7.internal.tags.Declared.Member;
import dev.ferrule.tables.internal.Addressing;
import dev.ferrule.tables.internal.Tag;
import dev.ferrule.tables.internal.TagList;
import dev.ferrule.tables.internal.TagSheet;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Problem;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The tag list that a data block's source gives. If it has several blocks, each member's name
 * starts with its block's.
 */
final class BlockTags {
  private static final Pattern ELEMENT = Pattern.compile("(.+)[\\[,](-?\\d{1,8})]");
  private static final int MAX_TYPE_FILES = 2000;

  private final DeviceUri uri;
  private final Path path;
  private final BlockSource source;
  private final Addressing<Address> addressing;
  private final TagSheet sheet;
  private final Map<String, Placed> placed = new HashMap<>();
  private @Nullable Map<String, Member> typesBeside;

  private BlockTags(DeviceUri uri, Path path, SourceFile file, Addressing<Address> addressing) {
    this.uri = uri;
    this.path = path;
    this.source = new BlockSource(file);
    this.addressing = addressing;
    this.sheet = new TagSheet(file);
  }

  static TagList<Address> read(
      DeviceUri uri, Path path, SourceFile file, Addressing<Address> addressing) {
    return new BlockTags(uri, path, file, addressing).read();
  }

  private TagList<Address> read() {
    List<Block> blocks = numbered(source.blocks.isEmpty() ? blockOfLastType() : source.blocks);
    for (Block block : blocks) {
      place(block, source.blocks.size() > 1 ? block.name() : "");
    }
    TagList<Address> list = TagList.of(path, sheet.toSheets(), addressing);
    String prefix = source.blocks.size() > 1 ? "" : blocks.get(0).name() + ".";
    return list.alsoFinding(
        name -> unlisted(name, name.startsWith(prefix) ? name.substring(prefix.length()) : name));
  }

  /** For a source that declares only types: the block is taken to be of the last one. */
  private List<Block> blockOfLastType() {
    Member type =
        source.types.values().stream()
            .reduce((first, second) -> second)
            .orElseThrow(
                () ->
                    new InvalidFileException(
                        path + ": it declares no data block. Generate the source of one."));
    return List.of(new Block(type.location(), type.name(), 0, false, type.type()));
  }

  /** The blocks that can be read, each with its number. */
  private List<Block> numbered(List<Block> blocks) {
    Map<String, Integer> given = givenNumbers(blocks);
    List<Block> usable = new ArrayList<>();
    List<Problem> leftOut = new ArrayList<>();
    for (Block block : blocks) {
      int number = given.getOrDefault(block.name(), block.number());
      if (block.optimized()) {
        leftOut.add(
            problem(
                block,
                " is optimized, so its members have no offsets. Read it by OPC UA, with opc.tcp:// in place of s7://, or switch off 'Optimized block access' in its properties and export it again."));
      } else if (number == 0) {
        leftOut.add(
            problem(
                block,
                " has no number in its source. Give the URI db="
                    + (blocks.size() > 1 ? block.name() + ":" : "")
                    + "N, as the project tree shows it in [DBN]."));
      } else {
        usable.add(new Block(block.location(), block.name(), number, false, block.type()));
      }
    }
    if (usable.isEmpty()) {
      throw new InvalidFileException(leftOut.get(0).location(), leftOut.get(0).message());
    } else if (!leftOut.isEmpty()) {
      warn(leftOut);
    }
    return usable;
  }

  /** {@code db=5}, or for several blocks {@code db=Tanks:5,Pumps:6}. */
  private Map<String, Integer> givenNumbers(List<Block> blocks) {
    Map<String, Integer> numbers = new HashMap<>();
    List<String> names = blocks.stream().map(Block::name).toList();
    for (String entry :
        uri.text("db").map(text -> List.of(text.split(",", -1))).orElse(List.of())) {
      int colon = entry.lastIndexOf(':');
      String name =
          colon < 0 && blocks.size() == 1 ? names.get(0) : entry.substring(0, Math.max(0, colon));
      String digits = entry.substring(colon + 1);
      if (!names.contains(name) || !digits.matches("[1-9]\\d{0,4}")) {
        throw uri.invalid(
            "db",
            blocks.size() == 1
                ? "Give the block's number, as in db=5."
                : "Give each block's name and number, as in db="
                    + names.get(0)
                    + ":5. The blocks are "
                    + Texts.clip(String.join(", ", names), 300)
                    + ".");
      }
      numbers.put(name, Integer.parseInt(digits));
    }
    for (Block block : blocks) {
      if (block.number() > 0
          && numbers.getOrDefault(block.name(), block.number()) != block.number()) {
        throw uri.invalid(
            "db",
            "The source says that it is "
                + block.name()
                + ". Leave db out, or correct the source.");
      }
    }
    return numbers;
  }

  private void place(Block block, String prefix) {
    BlockLayout layout =
        new BlockLayout(
            block.number(),
            this::type,
            value -> {
              placed.put(value.name(), value);
              sheet.add(
                  value.member().location(),
                  value.name(),
                  value.address(),
                  value.type(),
                  value.member().comment());
            });
    try {
      layout.place(new Member(block.location(), block.name(), block.type(), ""), prefix);
    } catch (BlockLayout.UnknownSize e) {
      warn(
          List.of(
              new Problem(
                  Problem.Severity.WARNING,
                  e.member.location(),
                  Texts.quote(e.member.name())
                      + " and all members after it are left out: "
                      + e.getMessage()
                      + ". List them by address.")));
    }
  }

  /** One element of an array, or a member under its block's name. */
  private Optional<Tag<Address>> unlisted(String asked, String name) {
    Placed value = placed.containsKey(name) ? placed.get(name) : arrayElement(name);
    if (value == null) {
      return Optional.empty();
    }
    Addressing.Target<Address> target = addressing.resolve(value.address(), value.type());
    Point point = new Point(asked, target.type(), "", target.access(), value.member().comment());
    return Optional.of(Tag.of(point, target.address()));
  }

  /**
   * Finds {@code Speeds[2]} in the list {@code Speeds}, and {@code Grid[1,2]} in {@code Grid[1]}.
   */
  private @Nullable Placed arrayElement(String name) {
    Matcher element = ELEMENT.matcher(name.replace(", ", ","));
    if (!element.matches()) {
      return null;
    }
    boolean inRow = element.group().charAt(element.end(1)) == ',';
    Placed list = placed.get(element.group(1) + (inRow ? "]" : ""));
    return list == null ? null : list.element(Integer.parseInt(element.group(2))).orElse(null);
  }

  private Optional<Member> type(String name) {
    String key = name.toLowerCase(Locale.ROOT);
    if (source.types.containsKey(key)) {
      return Optional.of(source.types.get(key));
    } else if (typesBeside == null) {
      typesBeside = readTypesBeside();
    }
    return Optional.ofNullable(typesBeside.get(key));
  }

  private Map<String, Member> readTypesBeside() {
    Map<String, Member> types = new HashMap<>();
    try (Stream<Path> files = Files.list(path.toAbsolutePath().getParent())) {
      for (Path file :
          files
              .filter(other -> other.toString().matches("(?is).*\\.udt"))
              .sorted()
              .limit(MAX_TYPE_FILES)
              .toList()) {
        new BlockSource(SourceFile.read(file))
            .types.forEach(
                (key, type) -> {
                  Member first = types.putIfAbsent(key, type);
                  if (first != null && !outline(first.type()).equals(outline(type.type()))) {
                    throw new InvalidFileException(
                        type.location(),
                        "The type "
                            + Texts.quote(type.name())
                            + " is declared differently at "
                            + first.location()
                            + ". Keep one.");
                  }
                });
      }
    } catch (IOException e) {
      throw new InvalidFileException(
          path + ": its folder cannot be listed for .udt files. Put the types into this file.", e);
    }
    return types;
  }

  /** A type without the places and comments of its members. */
  private static Object outline(Declared type) {
    if (type instanceof Declared.Struct struct) {
      return struct.members().stream()
          .map(member -> List.of(member.name(), outline(member.type())))
          .toList();
    }
    return type instanceof Declared.Array array
        ? List.of(array.dimensions(), outline(array.element()))
        : type;
  }

  private static Problem problem(Block block, String what) {
    return new Problem(
        Problem.Severity.WARNING,
        block.location(),
        "The block " + Texts.quote(block.name()) + what);
  }

  private static void warn(List<Problem> problems) {
    LoggerFactory.getLogger(TagList.class)
        .warn("Some of the tag list is left out:\n{}", Problems.describe(problems));
  }
}
