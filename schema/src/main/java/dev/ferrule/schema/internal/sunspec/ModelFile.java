package dev.ferrule.schema.internal.sunspec;

import static java.util.stream.Collectors.toSet;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.schema.internal.DeviceSettings;
import dev.ferrule.schema.internal.sunspec.Group.Count;
import dev.ferrule.schema.internal.sunspec.Member.Use;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A model in the SunSpec Alliance's JSON format. */
record ModelFile(int id, Group model) {
  private static final int MAX_REGISTER = 0xFFFF;
  private static final List<String> HEADER = List.of("ID", "L");

  /** Throws an {@link dev.ferrule.text.InvalidFileException} with all of the file's mistakes. */
  static ModelFile parse(SourceFile file) {
    Problems problems = new Problems();
    // JSON is YAML but for tabs, and read as YAML each mistake has its line.
    SourceFile spaced = SourceFile.of(file.name(), file.text().replace('\t', ' '));
    YamlMapping top = YamlNode.parse(spaced, problems).openMapping("id", "group");
    int id = top.required("id").integer(1, MAX_REGISTER - 1);
    Group model = group(top.required("group"), List.of());
    problems.throwIfErrors();
    return new ModelFile(id, model);
  }

  /** {@code enclosing} has the points of each group round this one, the model's own first. */
  private static Group group(YamlNode node, List<List<Member>> enclosing) {
    YamlMapping group =
        node.openMapping("name", "type", "count", "label", "desc", "points", "groups");
    List<YamlNode> points = items(group, "points");
    if (enclosing.isEmpty()) {
      points = withoutHeader(node, points);
    } else if (points.isEmpty() && items(group, "groups").isEmpty()) {
      node.error("This group is empty. Give it points.");
    }
    List<Member> members = points.stream().map(ModelFile::member).toList();
    List<List<Member>> scopes = new ArrayList<>(enclosing);
    scopes.add(members);
    checkNames(points, members, scopes);
    boolean sync = text(group, "type").equals("sync");
    if (sync && members.stream().mapToInt(Member::size).sum() > DeviceSettings.MAX_REGISTERS) {
      node.error("No request can hold this sync group. Divide it.");
    }
    return new Group(
        id(group.required("name")),
        description(group),
        group.optional("count").map(count -> count(count, scopes.get(0))).orElse(new Count.Once()),
        sync,
        members,
        items(group, "groups").stream().map(inner -> group(inner, scopes)).toList());
  }

  private static List<YamlNode> withoutHeader(YamlNode model, List<YamlNode> points) {
    List<String> first =
        points.stream()
            .limit(HEADER.size())
            .map(point -> text(point.openMapping("name"), "name"))
            .toList();
    if (!first.equals(HEADER)) {
      model.error("A model's first two points are ID and L. Add them.");
      return points;
    }
    return points.subList(HEADER.size(), points.size());
  }

  private static void checkNames(
      List<YamlNode> points, List<Member> members, List<List<Member>> scopes) {
    Set<String> names = new HashSet<>(scopes.size() == 1 ? HEADER : List.of());
    Set<String> scales =
        scopes.stream()
            .flatMap(List::stream)
            .filter(member -> member.type() == PointType.SUNSSF)
            .map(Member::name)
            .collect(toSet());
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      String scale = member.scale();
      if (!names.add(member.name())) {
        points.get(i).error("Another point is named " + member.name() + ". Rename one.");
      } else if (!scale.isEmpty() && !member.hasConstantScale() && !scales.contains(scale)) {
        points.get(i).error(Texts.quote(scale) + " is no sunssf point here. Correct 'sf'.");
      }
    }
  }

  private static Count count(YamlNode count, List<Member> modelPoints) {
    String text = count.text();
    if (text.matches("-?\\d+")) {
      int times = count.integer(0, MAX_REGISTER);
      return times == 0 ? new Count.Fill() : new Count.Fixed(times);
    }
    String name = id(count);
    if (modelPoints.stream().noneMatch(point -> point.name().equals(name) && point.size() == 1)) {
      count.error("Give a number, or the name of a 16-bit point of the top group.");
    }
    return new Count.GivenBy(name);
  }

  private static Member member(YamlNode node) {
    YamlMapping point =
        node.openMapping(
            "name", "type", "size", "sf", "units", "label", "desc", "access", "static", "symbols");
    PointType type = point.required("type").asOneOf(List.of(PointType.values())).orElse(null);
    int size = 1;
    if (type == PointType.STRING) {
      size = point.required("size").integer(1, MAX_REGISTER);
    } else if (type != null) {
      size = point.optional("size").map(given -> given.oneOf(List.of(type.size))).orElse(type.size);
    }
    Map<Long, String> symbols = new TreeMap<>();
    for (YamlNode item : items(point, "symbols")) {
      YamlMapping symbol = item.openMapping("name", "value");
      String name = symbol.required("name").text();
      symbol.required("value").as(ModelFile::key).ifPresent(key -> symbols.put(key, name));
    }
    return new Member(
        id(point.required("name")),
        type == null ? PointType.RAW16 : type,
        size,
        text(point, "sf"),
        text(point, "units"),
        description(point),
        use(point),
        type != null && type.isBitfield() ? bitNames(symbols) : symbols);
  }

  /**
   * Model 122 lists the two values of ECPConn's one bit as if they were two bits. Taken as written,
   * a connected inverter would read as disconnected.
   */
  private static Map<Long, String> bitNames(Map<Long, String> symbols) {
    return symbols.equals(Map.of(0L, "DISCONNECTED", 1L, "CONNECTED"))
        ? Map.of(0L, "CONNECTED")
        : symbols;
  }

  private static Use use(YamlMapping point) {
    if (text(point, "access").equals("RW")) {
      return Use.READ_WRITE;
    }
    return text(point, "static").equals("S") ? Use.STATIC : Use.READ;
  }

  private static long key(String text) {
    if (!text.matches("\\d{1,10}")) {
      throw new UsageException(Texts.quote(text) + " is no symbol's value. Give a whole number.");
    }
    return Long.parseLong(text);
  }

  /** A name as part of a field's id. */
  private static String id(YamlNode name) {
    if (name.isScalar() && !name.text().matches("[A-Za-z][ -~]{0,99}")) {
      name.error("A name has up to 100 ASCII characters, and starts with a letter. Change it.");
    }
    return name.text().replaceAll("\\W", "_");
  }

  private static String description(YamlMapping item) {
    String description = text(item, "desc");
    return description.isEmpty() ? text(item, "label") : description;
  }

  private static String text(YamlMapping item, String key) {
    return item.optional(key).map(YamlNode::text).orElse("").strip();
  }

  private static List<YamlNode> items(YamlMapping item, String key) {
    return item.optional(key).map(YamlNode::list).orElse(List.of());
  }
}
