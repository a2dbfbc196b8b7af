package dev.ferrule.fleet.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.text.internal.Texts;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a configuration's scalars, in which {@code ${NAME}} stands for an environment variable. */
public record Settings(Path folder, Function<String, @Nullable String> environment) {
  private static final Pattern VARIABLE = Pattern.compile("\\$(\\$?)\\{([A-Za-z_]\\w*)}");

  /** The scalar as {@code parser} reads it, or nothing after a mistake, which is noted. */
  public <T> Optional<T> as(YamlNode node, Function<String, T> parser) {
    return node.as(text -> parser.apply(expand(text, false)));
  }

  public String text(YamlNode node) {
    return as(node, Function.identity()).orElse("");
  }

  public List<String> texts(YamlNode node) {
    return node.isScalar() ? List.of(text(node)) : node.list().stream().map(this::text).toList();
  }

  public int integer(YamlNode node, int min, int max) {
    return as(
            node,
            text -> {
              if (!text.matches("\\d{1,10}")
                  || Long.parseLong(text) < min
                  || Long.parseLong(text) > max) {
                throw new UsageException(
                    "Expected a whole number from "
                        + min
                        + " to "
                        + max
                        + ", but found "
                        + Texts.quote(text)
                        + ".");
              }
              return Integer.valueOf(text);
            })
        .orElse(min);
  }

  /** A length of time above zero. */
  public Duration interval(YamlNode node) {
    Duration interval = as(node, Durations::parse).orElse(Duration.ofSeconds(1));
    if (interval.toMillis() < 1) {
      node.error("Give a time of 1ms or more.");
    }
    return interval;
  }

  /** A path, found from the configuration's folder. */
  public Path path(YamlNode node) {
    try {
      return folder.resolve(text(node));
    } catch (InvalidPathException e) {
      node.error("This is no path: " + e.getReason() + ".");
      return folder;
    }
  }

  /** A URI. What a variable puts among its options stays one value, whatever characters it has. */
  public Optional<DeviceUri> uri(YamlNode node) {
    return node.as(text -> DeviceUri.parse(expand(text, true)).relativeTo(folder));
  }

  private String expand(String text, boolean isUri) {
    int query = isUri ? text.indexOf('?') : -1;
    return VARIABLE
        .matcher(text)
        .replaceAll(
            found -> {
              String value =
                  found.group(1).isEmpty()
                      ? environment.apply(found.group(2))
                      : found.group().substring(1);
              if (value == null) {
                throw new UsageException(
                    "The environment variable "
                        + found.group(2)
                        + " is not set. Set it, or write $${...} for the text itself.");
              }
              boolean inOptions = query >= 0 && found.start() > query;
              return Matcher.quoteReplacement(
                  inOptions ? value.replace("%", "%25").replace("&", "%26") : value);
            });
  }
}
