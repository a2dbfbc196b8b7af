package dev.ferrule.core.internal.plugin;

import static java.util.stream.Collectors.joining;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.Protocol;
import dev.ferrule.core.internal.link.Timing;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Driver;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.spi.DriverOptions;
import dev.ferrule.core.spi.MessageDriver;
import dev.ferrule.core.spi.PointMapping;
import dev.ferrule.wire.Message;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@link MessageDriver} as one of Ferrule's own. */
public record PluginDriver<M extends Message>(MessageDriver<M> plugin)
    implements Driver, Protocol<M, M> {
  private static final Pattern SERIAL_SETTINGS = Pattern.compile("(\\d{2,7}) ([5-8])([NEO])([12])");
  private static final int MAX_FAILURES = 100;

  /**
   * Ferrule's own drivers, then the plug-ins. A broken one is logged, and does not stop the rest.
   */
  public static List<Driver> after(List<Driver> own) {
    List<Driver> all = new ArrayList<>(own);
    var found = ServiceLoader.load(MessageDriver.class, Driver.class.getClassLoader()).iterator();
    for (int failures = 0; failures < MAX_FAILURES; ) {
      try {
        if (!found.hasNext()) {
          break;
        }
        MessageDriver<?> plugin = found.next();
        if (all.stream().anyMatch(driver -> driver.schemes().contains(plugin.scheme()))) {
          throw new ServiceConfigurationError(
              plugin.getClass().getName()
                  + " wants the scheme '"
                  + plugin.scheme()
                  + "', which is taken");
        }
        all.add(new PluginDriver<>(plugin));
      } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
        failures++;
        System.getLogger(PluginDriver.class.getName())
            .log(System.Logger.Level.WARNING, "A driver is left out. Mend or remove its jar: " + e);
      }
    }
    return List.copyOf(all);
  }

  @Override
  public List<String> schemes() {
    return List.of(plugin.scheme());
  }

  @Override
  public Set<String> options(String scheme) {
    return LinkOptions.union(List.of(LinkOptions.SERIAL, Set.of("guard"), plugin.options()));
  }

  @Override
  public Session open(Setup setup) {
    DeviceUri uri = setup.uri();
    Map<String, PointMapping<M>> mappings = new LinkedHashMap<>();
    for (PointMapping<M> mapping : plugin.points(new UriOptions(uri))) {
      if (mappings.put(mapping.point().name(), mapping) != null) {
        throw new UsageException(
            "The "
                + plugin.scheme()
                + " driver has two points named '"
                + mapping.point().name()
                + "'. Tell its author.");
      }
    }
    Timing timing = LinkOptions.timing(uri);
    // Frames need not carry an id, so a late reply is waited out.
    Timing guarded = timing.withGuard(uri.duration("guard").orElse(timing.timeout()));
    String address =
        plugin.options().stream()
            .sorted()
            .flatMap(
                name ->
                    uri
                        .text(name)
                        .filter(value -> value.matches("\\d{1,5}"))
                        .map(value -> name + " " + value)
                        .stream())
            .collect(joining(", "));
    return new PluginSession<>(
        setup.station(LinkOptions.serialOrTcp(uri, serialSettings()), this, address, guarded),
        mappings);
  }

  @Override
  public Simulator simulate(Setup setup) {
    throw new UsageException(
        "The "
            + plugin.scheme()
            + " driver has no simulator. Use a device, or a script that answers as one.");
  }

  @Override
  public Conversation<M, M> begin(ConversationContext<M> context) {
    return new PluginConversation<>(plugin, context);
  }

  @Override
  public String silenceAdvice() {
    return "Check the device's address, and the speed and parity of its line.";
  }

  private LineSettings serialSettings() {
    Matcher parts = SERIAL_SETTINGS.matcher(plugin.serialSettings());
    if (!parts.matches()) {
      throw new UsageException(
          "The "
              + plugin.scheme()
              + " driver's serial settings are not like '9600 8N1'. Tell its author.");
    }
    LineSettings.Parity parity =
        switch (parts.group(3)) {
          case "E" -> LineSettings.Parity.EVEN;
          case "O" -> LineSettings.Parity.ODD;
          default -> LineSettings.Parity.NONE;
        };
    return new LineSettings(
        Integer.parseInt(parts.group(1)),
        Integer.parseInt(parts.group(2)),
        parity,
        Integer.parseInt(parts.group(4)));
  }

  private record UriOptions(DeviceUri uri) implements DriverOptions {
    @Override
    public Optional<String> text(String name) {
      return uri.text(name);
    }

    @Override
    public Optional<Integer> integer(String name, int min, int max) {
      return uri.integer(name, min, max);
    }
  }
}
