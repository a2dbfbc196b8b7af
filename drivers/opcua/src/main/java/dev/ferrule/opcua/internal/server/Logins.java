package dev.ferrule.opcua.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.text.internal.Texts;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractUsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultUsernameIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.sdk.server.identity.IdentityValidator;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.jspecify.annotations.Nullable;

/** Who may log in, and what they may do. */
final class Logins {
  private final List<ServerSettings.User> users;
  private final Warnings warnings;

  Logins(List<ServerSettings.User> users, Warnings warnings) {
    this.users = users;
    this.warnings = warnings;
  }

  static String describe(Session session) {
    String address = session.getClientAddress().getHostAddress();
    return nameOf(session).map(name -> "user " + Texts.quote(name)).orElse("client")
        + " at "
        + address;
  }

  /** What an endpoint asks for. Where nothing else is encrypted, the password still is. */
  UserTokenPolicy tokenPolicy(MessageSecurityMode mode) {
    if (users.isEmpty()) {
      return OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS;
    }
    String policy =
        mode == MessageSecurityMode.None ? SecurityPolicy.Basic256Sha256.getUri() : null;
    return new UserTokenPolicy("username", UserTokenType.UserName, null, null, policy);
  }

  IdentityValidator validator() {
    if (users.isEmpty()) {
      return new AnonymousIdentityValidator();
    }
    return new AbstractUsernameIdentityValidator() {
      @Override
      protected Identity.@Nullable UsernameIdentity authenticateUsernamePassword(
          Session session, String name, String password) {
        // Compared in constant time.
        if (users.stream()
            .anyMatch(
                user ->
                    MessageDigest.isEqual(password.getBytes(UTF_8), user.password().getBytes(UTF_8))
                        && user.name().equals(name))) {
          return new DefaultUsernameIdentity(name);
        }
        warnings.warn(
            "refused the login of %s from %s: wrong name or password."
                .formatted(Texts.quote(name), session.getClientAddress().getHostAddress()));
        return null;
      }
    };
  }

  boolean mayWrite(Session session) {
    return users.isEmpty()
        || nameOf(session)
            .filter(
                name ->
                    users.stream().anyMatch(user -> user.name().equals(name) && !user.readOnly()))
            .isPresent();
  }

  private static Optional<String> nameOf(Session session) {
    return session.getIdentity() instanceof Identity.UsernameIdentity user
        ? Optional.of(user.getUsername())
        : Optional.empty();
  }
}
