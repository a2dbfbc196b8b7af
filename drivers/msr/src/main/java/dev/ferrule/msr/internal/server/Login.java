package dev.ferrule.msr.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.msr.internal.frames.Tag;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.sasl.AuthorizeCallback;
import javax.security.sasl.Sasl;
import javax.security.sasl.SaslException;
import javax.security.sasl.SaslServer;
import org.jspecify.annotations.Nullable;

/** The server's side of one connection's SASL dialogue. */
final class Login {
  private static final String CRAM_MD5 = "CRAM-MD5";
  private static final String PLAIN = "PLAIN";
  private static final int MAX_FAILURES = 5;

  private final Map<String, String> passwords;
  private String mechanism = "";
  private @Nullable SaslServer dialogue;
  private boolean loggedIn;
  private int failures;

  Login(Map<String, String> passwords) {
    this.passwords = passwords;
  }

  static Tag mechanisms() {
    return new Tag("saslauth").with("mechlist", CRAM_MD5 + " " + PLAIN);
  }

  boolean isLoggedIn() {
    return loggedIn;
  }

  boolean hasFailedTooOften() {
    return failures >= MAX_FAILURES;
  }

  /** Runs {@code auth}. */
  Optional<Tag> answer(Tag command) {
    if (command.flag("logout")) {
      begin("");
      return Optional.empty();
    } else if (command.has("mech")) {
      begin(command.text("mech").toUpperCase(Locale.ROOT));
    } else if (!command.has("clientdata")) {
      return Optional.of(mechanisms());
    }
    try {
      byte[] response = Base64.getDecoder().decode(command.text("clientdata"));
      return Optional.of(
          switch (mechanism) {
            case PLAIN -> command.has("clientdata") ? end(isRight(response)) : ask(new byte[0]);
            case CRAM_MD5 -> challengeAndResponse(response);
            default -> end(false);
          });
    } catch (SaslException | IllegalArgumentException e) {
      return Optional.of(end(false));
    }
  }

  private void begin(String chosen) {
    mechanism = chosen;
    dialogue = null;
    loggedIn = false;
  }

  private Tag end(boolean success) {
    begin("");
    loggedIn = success;
    failures += success ? 0 : 1;
    return new Tag("saslauth").with("success", success ? 1 : 0);
  }

  private static Tag ask(byte[] challenge) {
    return new Tag("saslauth").with("serverdata", Base64.getEncoder().encodeToString(challenge));
  }

  /** The JDK has PLAIN only for clients. Its message is: whom to act as, user, password. */
  private boolean isRight(byte[] message) {
    String[] parts = new String(message, UTF_8).split("\0", -1);
    String password = parts.length == 3 ? passwords.get(parts[1]) : null;
    return password != null
        && (parts[0].isEmpty() || parts[0].equals(parts[1]))
        && MessageDigest.isEqual(parts[2].getBytes(UTF_8), password.getBytes(UTF_8));
  }

  private Tag challengeAndResponse(byte[] response) throws SaslException {
    if (dialogue == null) {
      dialogue = Sasl.createSaslServer(CRAM_MD5, "msr", "ferrule", Map.of(), this::supply);
    }
    if (dialogue == null) {
      return end(false);
    }
    byte[] challenge = dialogue.evaluateResponse(response);
    return dialogue.isComplete() ? end(true) : ask(challenge);
  }

  private void supply(Callback[] callbacks) {
    String password = null;
    for (Callback callback : callbacks) {
      if (callback instanceof NameCallback name) {
        password = passwords.get(name.getDefaultName());
      } else if (callback instanceof PasswordCallback wanted && password != null) {
        wanted.setPassword(password.toCharArray());
      } else if (callback instanceof AuthorizeCallback authorize) {
        authorize.setAuthorized(true);
      }
    }
  }
}
