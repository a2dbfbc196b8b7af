package dev.ferrule.s7.internal.server;

import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.s7.internal.Address;
import dev.ferrule.s7.internal.Dialect;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.Region;
import dev.ferrule.s7.internal.Szl;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the simulated CPU that {@code device=FILE} describes. */
public final class DeviceFile {
  private static final int VERSION = 1;
  private static final Pattern BLOCK = Pattern.compile("(?i)(?:DB ?)?(\\d{1,9})");
  private static final Pattern FIRMWARE =
      Pattern.compile("[Vv]?(\\d{1,2})\\.(\\d{1,2})(?:\\.(\\d{1,2}))?");

  private DeviceFile() {}

  public static Cpu read(Path file, Dialect dialect) {
    Problems problems = new Problems();
    YamlMapping top =
        YamlNode.parse(SourceFile.read(file), problems)
            .mapping(
                "version",
                "orderCode",
                "firmware",
                "state",
                "pdu",
                "jobs",
                "putGet",
                "blocks",
                "values");
    top.optional("version").ifPresent(node -> node.integer(VERSION, VERSION));
    Memory memory = top.optional("blocks").map(DeviceFile::blocks).orElseGet(Memory::builtIn);
    // If a block is wrong, its values would only give more errors for the same mistake.
    if (!problems.hasErrors()) {
      top.optional("values")
          .ifPresent(values -> values.entries().forEach(entry -> store(entry, dialect, memory)));
    }
    Identity identity =
        new Identity(
            top.optional("orderCode")
                .flatMap(node -> node.as(DeviceFile::orderCode))
                .orElse(Identity.DEFAULT.orderCode()),
            top.optional("firmware")
                .flatMap(node -> node.as(DeviceFile::firmware))
                .orElse(Identity.DEFAULT.firmware()),
            top.optional("state")
                .map(node -> node.oneOf(List.of("RUN", "STOP")).equals("RUN"))
                .orElse(true));
    Cpu cpu =
        new Cpu(
            memory,
            identity,
            top.optional("pdu")
                .map(node -> node.integer(Pdus.MIN_SIZE, Pdus.MAX_SIZE))
                .orElse(Pdus.MAX_SIZE),
            top.optional("jobs").map(node -> node.integer(1, Pdus.MAX_JOBS)).orElse(Pdus.MAX_JOBS),
            top.optional("putGet").map(YamlNode::bool).orElse(true));
    problems.throwIfErrors();
    return cpu;
  }

  private static Memory blocks(YamlNode blocks) {
    Memory memory = new Memory();
    Set<Region> seen = new HashSet<>();
    for (YamlNode.Entry entry : blocks.entries()) {
      int bytes = entry.value().integer(1, Region.MAX_BYTES);
      entry
          .key()
          .as(
              name -> {
                Region block = block(name);
                if (!seen.add(block)) {
                  throw new UsageException(block + " is given twice. Keep one.");
                }
                memory.define(block, bytes);
                return block;
              });
    }
    return memory;
  }

  /** Scalars stay text, to be read by the address's type. */
  private static void store(YamlNode.Entry entry, Dialect dialect, Memory memory) {
    YamlNode node = entry.value();
    Optional<Address> address = entry.key().as(dialect::require);
    Value value =
        Value.from(node.isList() ? node.list().stream().map(YamlNode::text).toList() : node.text());
    try {
      address.ifPresent(place -> memory.set(place, value));
    } catch (UsageException e) {
      node.error(String.valueOf(e.getMessage()));
    }
  }

  private static Region block(String name) {
    Matcher matcher = BLOCK.matcher(name);
    if (!matcher.matches()) {
      throw new UsageException(Texts.quote(name) + " is not a data block. Write it like DB1.");
    }
    return Region.dataBlock(Integer.parseInt(matcher.group(1)));
  }

  private static String orderCode(String text) {
    if (!text.matches("[ -~]+") || text.length() > Szl.ORDER_CODE_LENGTH) {
      throw new UsageException("Give up to 20 ASCII characters, as in 6ES7 315-2EH14-0AB0.");
    }
    return text;
  }

  private static List<Integer> firmware(String text) {
    Matcher matcher = FIRMWARE.matcher(text);
    if (!matcher.matches()) {
      throw new UsageException(Texts.quote(text) + " is no version. Write it like V3.2.7.");
    }
    return Stream.of(matcher.group(1), matcher.group(2), requireNonNullElse(matcher.group(3), "0"))
        .map(Integer::valueOf)
        .toList();
  }
}
