package dev.ferrule.msr.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Tls;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.msr.internal.MsrOptions;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.text.internal.Texts;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.sasl.Sasl;
import javax.security.sasl.SaslClient;
import javax.security.sasl.SaslException;

/**
 * From the greeting, through TLS and login, to the lists of variables. A step that fails throws a
 * {@link DeviceException}.
 */
final class Handshake {
  private static final Set<String> ANSWERS = Set.of("saslauth", "parameters", "channels");

  /** The better first. */
  private static final List<String> MECHANISMS = List.of("CRAM-MD5", "PLAIN");

  private final ConversationContext<Reply> context;
  private final Optional<Tls> tls;
  private final Optional<MsrOptions.Account> account;
  private final Function<List<Tag>, String> transmit;
  private final Consumer<Peer> done;
  private Answers answers = new Answers();
  private Tag greeting = new Tag("");
  private String awaitedId = "";
  private Runnable nextStep = () -> {};
  private boolean tlsAsked;
  private boolean tlsGranted;

  /** {@code transmit} sends commands, and returns the id that the last of them got. */
  Handshake(
      ConversationContext<Reply> context,
      Optional<Tls> tls,
      Optional<MsrOptions.Account> account,
      Function<List<Tag>, String> transmit,
      Consumer<Peer> done) {
    this.context = context;
    this.tls = tls;
    this.account = account;
    this.transmit = transmit;
    this.done = done;
  }

  /**
   * Whether the inbox may be read as messages. After {@code <tls/>} it may not: once that line has
   * ended, this starts TLS.
   */
  boolean mayRead(Inbox inbox) {
    if (tlsGranted && inbox.indexOf('\n', 0) >= 0) {
      // Anything after it came in the clear, and must not pass for encrypted.
      inbox.skip(inbox.size());
      tlsGranted = false;
      context.startTls(tls.orElseThrow());
      logIn();
    }
    return !tlsGranted;
  }

  void received(Tag message) {
    if (message.is("connected") && !greeting.is("connected")) {
      greeting = message;
      if (tls.isPresent()) {
        askForTls();
      } else {
        logIn();
      }
    } else if (message.is("tls") && tlsAsked) {
      tlsAsked = false;
      tlsGranted = true;
    } else if (message.is("ack") && !awaitedId.isEmpty() && message.text("id").equals(awaitedId)) {
      awaitedId = "";
      nextStep.run();
    } else if (ANSWERS.contains(message.name()) || message.has("id")) {
      answers.add(message);
    }
  }

  long footprint() {
    return answers.footprint();
  }

  private void askForTls() {
    if (!has("tls")) {
      throw noTls();
    }
    tlsAsked = true;
    ask(
        List.of(new Tag("starttls")),
        () -> {
          throw noTls();
        });
  }

  private void logIn() {
    boolean mandatory = greeting.text("login").equals("mandatory") || has("login=mandatory");
    if (account.isEmpty() && mandatory) {
      throw rejected("The server demands a login. Give user=NAME and password-env=VARIABLE.");
    } else if (account.isEmpty()) {
      list();
    } else if (mandatory || has("login")) {
      ask(List.of(new Tag("auth")), this::chooseMechanism);
    } else {
      throw rejected("The server has no login. Leave out user= and the password.");
    }
  }

  private void chooseMechanism() {
    String offered = answer("saslauth").text("mechlist");
    String[] usable =
        MECHANISMS.stream()
            .filter(List.of(offered.split("[\\s,]", -1))::contains)
            .toArray(String[]::new);
    try {
      SaslClient sasl = Sasl.createSaslClient(usable, null, "msr", "msr", Map.of(), this::supply);
      if (sasl == null) {
        throw rejected(
            "The server offers " + Texts.quote(offered) + ". Enable CRAM-MD5 or PLAIN there.");
      }
      Tag command = new Tag("auth").with("mech", sasl.getMechanismName());
      respond(sasl, sasl.hasInitialResponse() ? withResponse(command, sasl, "") : command);
    } catch (SaslException e) {
      throw loginBrokeOff();
    }
  }

  private void respond(SaslClient sasl, Tag command) {
    ask(
        List.of(command),
        () -> {
          Tag answer = answer("saslauth");
          if (!answer.has("success")) {
            respond(sasl, withResponse(new Tag("auth"), sasl, answer.text("serverdata")));
          } else if (answer.flag("success")) {
            list();
          } else {
            throw rejected("The server refused the login. Check the user and the password.");
          }
        });
  }

  private static Tag withResponse(Tag command, SaslClient sasl, String challenge) {
    try {
      byte[] response = sasl.evaluateChallenge(Base64.getDecoder().decode(challenge));
      return command.with("clientdata", Base64.getEncoder().encodeToString(response));
    } catch (SaslException | IllegalArgumentException | IllegalStateException e) {
      throw loginBrokeOff();
    }
  }

  private void supply(Callback[] callbacks) {
    for (Callback callback : callbacks) {
      if (callback instanceof NameCallback name) {
        name.setName(account.orElseThrow().user());
      } else if (callback instanceof PasswordCallback password) {
        password.setPassword(account.orElseThrow().password().toCharArray());
      }
    }
  }

  private void list() {
    ask(
        List.of(
            new Tag("remote_host").with("applicationname", "Ferrule").with("access", 1),
            new Tag("rp"),
            new Tag("rk")),
        () -> {
          Peer peer = new Peer(greeting, answer("parameters"), answer("channels"));
          answers = new Answers();
          done.accept(peer);
        });
  }

  private void ask(List<Tag> commands, Runnable then) {
    answers = new Answers();
    nextStep = then;
    awaitedId = transmit.apply(commands);
  }

  /** The last answer of that name. */
  private Tag answer(String name) {
    List<Tag> named = answers.messages().stream().filter(tag -> tag.is(name)).toList();
    if (named.isEmpty()) {
      throw Reply.refusal(answers.messages())
          .orElse(
              new DeviceException(
                  Quality.INVALID,
                  "The server's <" + name + "> is missing or broken. Try --trace."));
    }
    return named.get(named.size() - 1);
  }

  private boolean has(String feature) {
    return Peer.info(greeting).features().contains(feature);
  }

  private static DeviceException noTls() {
    return rejected("The server offers no TLS. Give it a certificate, or use msr://.");
  }

  private static DeviceException loginBrokeOff() {
    return new DeviceException(
        Quality.INVALID, "The server's side of the login makes no sense. Check its SASL set-up.");
  }

  private static DeviceException rejected(String message) {
    return new DeviceException(Quality.REJECTED, message);
  }
}
