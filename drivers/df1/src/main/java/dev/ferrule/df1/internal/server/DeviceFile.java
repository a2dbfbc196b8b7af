package dev.ferrule.df1.internal.server;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.df1.internal.Address;
import dev.ferrule.df1.internal.Addresses;
import dev.ferrule.df1.internal.DataFile;
import dev.ferrule.df1.internal.Family;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A simulated processor as {@code device=FILE} describes it. */
public record DeviceFile(String processor, DataTable table) {
  private static final int VERSION = 1;

  public static DeviceFile builtIn(Family family) {
    return new DeviceFile(Processor.DEFAULT_NAME, new DataTable(family));
  }

  public static DeviceFile read(Path file, Family family) {
    Problems problems = new Problems();
    YamlMapping top =
        YamlNode.parse(SourceFile.read(file), problems)
            .mapping("version", "processor", "files", "values");
    top.optional("version").ifPresent(node -> node.integer(VERSION, VERSION));
    DataTable table = new DataTable(family);
    for (YamlNode.Entry entry : entries(top, "files")) {
      int elements = entry.value().integer(1, Addresses.MAX_INDEX + 1);
      Optional<DataFile> named = entry.key().as(name -> Addresses.file(name, family));
      if (named.isPresent()) {
        reportingAt(entry.key(), () -> table.define(named.get(), elements));
      }
    }
    for (YamlNode.Entry entry : entries(top, "values")) {
      Optional<Address> address = entry.key().as(text -> Addresses.require(text, family));
      if (address.isPresent()) {
        reportingAt(entry.value(), () -> table.set(address.get(), valueOf(entry.value())));
      }
    }
    String processor =
        top.optional("processor")
            .flatMap(node -> node.as(Processor::checkName))
            .orElse(Processor.DEFAULT_NAME);
    problems.throwIfErrors();
    return new DeviceFile(processor, table);
  }

  private static List<YamlNode.Entry> entries(YamlMapping top, String key) {
    return top.optional(key).map(YamlNode::entries).orElse(List.of());
  }

  /** Scalars stay text, to be read by the address's type. */
  private static Value valueOf(YamlNode node) {
    if (node.isList()) {
      return new Value.Array(node.list().stream().map(DeviceFile::valueOf).toList());
    } else if (node.isScalar()) {
      return Value.of(node.text());
    }
    Map<String, Value> members = new LinkedHashMap<>();
    node.entries().forEach(entry -> members.put(entry.key().text(), valueOf(entry.value())));
    return new Value.Struct(members);
  }

  private static void reportingAt(YamlNode place, Runnable step) {
    try {
      step.run();
    } catch (UsageException e) {
      place.error(String.valueOf(e.getMessage()));
    }
  }
}
