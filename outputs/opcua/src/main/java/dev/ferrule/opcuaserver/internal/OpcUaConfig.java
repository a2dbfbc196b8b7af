package dev.ferrule.opcuaserver.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.opcua.internal.Certificates;
import dev.ferrule.opcua.internal.Credentials;
import dev.ferrule.opcua.internal.OpcUaOptions;
import dev.ferrule.opcua.internal.OpcUaOptions.Security;
import dev.ferrule.opcua.internal.Trust;
import dev.ferrule.opcua.internal.server.ServerSettings;
import dev.ferrule.opcua.internal.server.ServerSettings.User;
import dev.ferrule.output.internal.Output;
import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.output.internal.OutputHost;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;

/**
 * The {@code opcua} section.
 *
 * @param credentials the server's own, unless it is to make them
 */
record OpcUaConfig(
    Endpoint.Tcp socket,
    List<String> names,
    Set<Security> security,
    List<User> users,
    Set<String> trusted,
    Optional<Path> pki,
    Optional<Credentials> credentials)
    implements OutputConfig {
  /** Loopback is recognized by its spelling, since checking a file must not look up names. */
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|::1|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}");

  static OutputConfig read(YamlMapping keys, Settings settings) {
    Optional<YamlNode> hostNode = keys.optional("host");
    String host =
        hostNode.flatMap(node -> settings.as(node, OpcUaConfig::requireHost)).orElse("127.0.0.1");
    boolean local = LOOPBACK.matcher(host).matches();
    int port =
        keys.optional("port")
            .map(node -> settings.integer(node, 0, 0xFFFF))
            .orElse(OpcUaOptions.DEFAULT_PORT);
    List<User> users = users(keys, settings);
    if (!local && users.isEmpty()) {
      hostNode
          .orElseThrow()
          .error(
              "Other machines can reach this address, so clients must log in. Add 'users', each with a name and a password; or leave 'host' out.");
    }
    Set<Security> security = security(keys, settings, local);
    if (security.equals(Set.of(Security.NONE))) {
      keys.optional("trust")
          .ifPresent(
              node ->
                  node.error(
                      "Without security, no client shows a certificate. Add 'security: encrypt', or leave 'trust' out."));
    }
    return new OpcUaConfig(
        new Endpoint.Tcp(host, port),
        each(keys, "names", settings, OpcUaConfig::requireHost),
        security,
        users,
        Set.copyOf(each(keys, "trust", settings, Certificates::parseFingerprint)),
        keys.optional("pki").map(settings::path),
        credentials(keys, settings));
  }

  @Override
  public Output open(OutputHost host) {
    List<String> all =
        Stream.concat(names.stream(), ServerSettings.namesOf(socket.host()).stream())
            .distinct()
            .toList();
    Optional<Path> folder = pki.or(host::folder);
    Optional<Credentials> own = credentials;
    if (own.isEmpty() && ServerSettings.needsCredentials(security, users)) {
      own =
          Optional.of(
              folder
                  .map(kept -> Credentials.keptIn(kept, "server", all))
                  .orElseGet(() -> passingCredentials(all, host.log())));
    }
    return OpcUaOutput.start(
        new ServerSettings(
            socket, "", all, security, own, new Trust(trusted, List.of(), folder), users),
        host);
  }

  @Override
  public Optional<String> claim() {
    return socket.port() == 0 ? Optional.empty() : Optional.of("port " + socket.port());
  }

  private static Credentials passingCredentials(List<String> names, Logger log) {
    log.warn(
        "has no folder for its certificate, so clients must trust a new one after each start. Name one under 'pki'.");
    return Credentials.create("server", names);
  }

  private static Set<Security> security(YamlMapping keys, Settings settings, boolean local) {
    YamlNode given = keys.optional("security").orElse(null);
    if (given == null) {
      return Set.of(local ? Security.NONE : Security.ENCRYPT);
    }
    Set<Security> modes = EnumSet.noneOf(Security.class);
    for (YamlNode node : given.oneOrMany()) {
      Security mode = settings.oneOf(node, List.of(Security.ENCRYPT, Security.SIGN, Security.NONE));
      modes.add(mode);
      if (!local && mode != Security.ENCRYPT) {
        node.error(
            "Other machines can reach this host, so messages must be encrypted. Give 'encrypt', or leave 'host' out.");
      }
    }
    if (modes.isEmpty()) {
      given.error("Give none, sign or encrypt, or a list of them.");
    }
    return modes;
  }

  private static List<User> users(YamlMapping keys, Settings settings) {
    Map<String, User> users = new LinkedHashMap<>();
    Optional<YamlNode> given = keys.optional("users");
    List<YamlNode> entries = given.map(YamlNode::oneOrMany).orElse(List.of());
    if (entries.isEmpty()) {
      given.ifPresent(
          node -> node.error("List at least one user, or leave 'users' out to let everybody in."));
    }
    for (YamlNode entry : entries) {
      YamlMapping fields = entry.mapping("name", "password", "readOnly");
      User user =
          new User(
              settings.as(fields.required("name"), text -> requireText(text, "name")).orElse(""),
              settings
                  .as(fields.required("password"), text -> requireText(text, "password"))
                  .orElse(""),
              fields.optional("readOnly").map(settings::bool).orElse(false));
      if (users.put(user.name(), user) != null && !user.name().isEmpty()) {
        fields.required("name").error("There is already a user of this name. Keep one.");
      }
    }
    return List.copyOf(users.values());
  }

  private static Optional<Credentials> credentials(YamlMapping keys, Settings settings) {
    Optional<YamlNode> certificate = keys.optional("cert");
    Optional<YamlNode> key = keys.optional("key");
    if (certificate.isEmpty() || key.isEmpty()) {
      certificate
          .or(() -> key)
          .ifPresent(
              alone ->
                  alone.error(
                      "A certificate goes with its key. Give both cert and key, or neither."));
      return Optional.empty();
    }
    return certificate
        .get()
        .as(
            text ->
                Credentials.readOfApplication(
                    settings.path(certificate.get()), settings.path(key.get())));
  }

  private static List<String> each(
      YamlMapping keys, String key, Settings settings, Function<String, String> parser) {
    return keys.optional(key).stream()
        .flatMap(node -> node.oneOrMany().stream())
        .flatMap(node -> settings.as(node, parser).stream())
        .toList();
  }

  private static String requireHost(String host) {
    if (!host.matches("[\\w.-]+|[\\p{XDigit}.]*(:[\\p{XDigit}.]*){2,7}")) {
      throw new UsageException("Give a name or an address of this machine, without a port.");
    }
    return host;
  }

  private static String requireText(String text, String what) {
    if (text.isEmpty()) {
      throw new UsageException("Give a " + what + " that is not empty.");
    }
    return text;
  }
}
