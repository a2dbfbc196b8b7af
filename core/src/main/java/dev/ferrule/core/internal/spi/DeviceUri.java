package dev.ferrule.core.internal.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A device's URI, split up. Option values are taken as typed; only {@code %XX} is decoded. No
 * message, and not {@link #toString}, ever shows a password.
 */
public final class DeviceUri {
  private static final int MAX_LENGTH = 8192;
  private static final Pattern SHAPE =
      Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*)://([^?]*)(?:\\?(.*))?", Pattern.DOTALL);
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern SECRET = Pattern.compile("(?i)((?:^|&)password=)[^&]*");

  private final String scheme;
  private final String place;
  private final String query;
  private final Path folder;
  private final Map<String, String> options = new LinkedHashMap<>();

  private DeviceUri(String scheme, String place, String query, Path folder) {
    this.scheme = scheme;
    this.place = place;
    this.query = query;
    this.folder = folder;
    for (String pair : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()
          && options.put(decode(parts[0]), parts.length == 2 ? decode(parts[1]) : "true") != null) {
        throw new UsageException(
            "The option " + Texts.quote(parts[0]) + " is given twice. Keep one.");
      }
    }
  }

  public static DeviceUri parse(String text) {
    Matcher matcher = SHAPE.matcher(text);
    if (text.length() > MAX_LENGTH) {
      throw new UsageException("A URI may have " + MAX_LENGTH + " characters at most.");
    } else if (text.matches("(?s)[^?/]*(//)?[^?/]*@.*")) {
      throw new UsageException(
          "A URI takes no user or password before its host. Give them as options, after '?'.");
    } else if (!matcher.matches()) {
      throw new UsageException(
          Texts.quote(text.split("[?&]", 2)[0])
              + " is not a device URI. Write it like modbus://192.0.2.7?unit=1.");
    } else if (matcher.group(2).contains("&") || text.matches("(?is).*\\?.*[?;, ]password=.*")) {
      throw new UsageException(
          "A URI's options start with '?' and are joined by '&', as in modbus://192.0.2.7?unit=1&timeout=2s.");
    }
    String query = Objects.requireNonNullElse(matcher.group(3), "");
    return new DeviceUri(
        matcher.group(1).toLowerCase(Locale.ROOT), matcher.group(2), query, Path.of(""));
  }

  /** The same URI, with the files in its options found from {@code folder}. */
  public DeviceUri relativeTo(Path folder) {
    return new DeviceUri(scheme, place, query, folder);
  }

  /** The same URI with the host and port of a socket. */
  public DeviceUri at(Endpoint endpoint) {
    String path = place.replaceFirst("^[^/]*(/$)?", "");
    return !(endpoint instanceof Endpoint.Serial)
        ? new DeviceUri(scheme, endpoint + path, query, folder)
        : this;
  }

  /** The same URI without the path that may follow its host and port. */
  public DeviceUri withoutPath() {
    return new DeviceUri(scheme, place.split("/", 2)[0], query, folder);
  }

  /** In lower case. */
  public String scheme() {
    return scheme;
  }

  /** The host and port, or the serial port's path. */
  public String place() {
    return decode(place);
  }

  /** Refuses any option that is not among {@code known}, naming the nearest that is. */
  public void allowOnly(Set<String> known) {
    for (String name : options.keySet()) {
      if (!known.contains(name)) {
        Set<String> sorted = new TreeSet<>(known);
        String guess = Suggestions.didYouMean(name, sorted);
        throw new UsageException(
            "A "
                + scheme
                + " URI has no option "
                + Texts.quote(name)
                + "."
                + (guess.isEmpty() ? " It has: " + String.join(", ", sorted) + "." : guess));
      }
    }
  }

  public Optional<String> text(String name) {
    return Optional.ofNullable(options.get(name));
  }

  /** A decimal or {@code 0x} number within the bounds. */
  public Optional<Integer> integer(String name, int min, int max) {
    return text(name)
        .map(
            text -> {
              boolean hex = text.matches("0[xX]\\p{XDigit}{1,8}");
              if (hex || text.matches("\\d{1,10}")) {
                long number = hex ? Long.parseLong(text.substring(2), 16) : Long.parseLong(text);
                if (number >= min && number <= max) {
                  return (int) number;
                }
              }
              throw invalid(name, "Give a whole number from " + min + " to " + max + ".");
            });
  }

  public Optional<Boolean> flag(String name) {
    return parsed(name, text -> Value.parse(Type.BOOL, text).asBoolean());
  }

  public Optional<Duration> duration(String name) {
    return parsed(name, Durations::parse);
  }

  /** One of the constants, spelled in any case and with dashes for underscores. */
  public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
    Map<String, E> choices = new LinkedHashMap<>();
    for (E constant : type.getEnumConstants()) {
      choices.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
    }
    return text(name)
        .map(
            text ->
                Optional.ofNullable(choices.get(text.toLowerCase(Locale.ROOT)))
                    .orElseThrow(
                        () ->
                            invalid(
                                name,
                                "Give one of: " + String.join(", ", choices.keySet()) + ".")));
  }

  public Optional<Path> file(String name) {
    try {
      return text(name)
          .map(
              text -> {
                if (text.isEmpty()) {
                  throw invalid(name, "Give a file's path.");
                }
                return folder.resolve(text);
              });
    } catch (InvalidPathException e) {
      throw invalid(name, "Give a file's path: " + e.getReason() + ".");
    }
  }

  /** The path that each option would name if it were a file's. */
  public List<Path> possibleFiles() {
    List<Path> paths = new ArrayList<>();
    for (String value : options.values()) {
      try {
        if (!value.isEmpty()) {
          paths.add(folder.resolve(value));
        }
      } catch (InvalidPathException e) {
        // Then it names no file.
      }
    }
    return paths;
  }

  /** From {@code password=}, {@code password-env=VARIABLE} or {@code password-file=FILE}. */
  public Optional<String> password() {
    return text("password")
        .or(
            () ->
                text("password-env")
                    .map(
                        variable ->
                            Optional.ofNullable(System.getenv(variable))
                                .orElseThrow(
                                    () ->
                                        invalid(
                                            "password-env",
                                            "No such environment variable is set."))))
        .or(
            () ->
                file("password-file")
                    .map(file -> SourceFile.read(file).text().lines().findFirst().orElse("")));
  }

  /** The error for an option whose value is wrong; {@code advice} says what to give instead. */
  public UsageException invalid(String name, String advice) {
    return new UsageException(
        "The option " + Texts.quote(name + "=" + options.get(name)) + " is not valid. " + advice);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DeviceUri uri
        && scheme.equals(uri.scheme)
        && place.equals(uri.place)
        && options.equals(uri.options)
        && folder.equals(uri.folder);
  }

  @Override
  public int hashCode() {
    return Objects.hash(scheme, place, options, folder);
  }

  @Override
  public String toString() {
    return scheme
        + "://"
        + place
        + (query.isEmpty() ? "" : "?" + SECRET.matcher(query).replaceAll("$1***"));
  }

  private <T> Optional<T> parsed(String name, Function<String, T> parser) {
    try {
      return text(name).map(parser);
    } catch (UsageException e) {
      throw new UsageException("Option " + name + ": " + e.getMessage(), e);
    }
  }

  /** Decodes {@code %XX}, and nothing else. */
  public static String decode(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(
            run ->
                Matcher.quoteReplacement(
                    new String(HexFormat.of().parseHex(run.group().replace("%", "")), UTF_8)));
  }
}
