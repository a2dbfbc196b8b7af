package dev.ferrule.opcua.internal.client;

import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.opcua.internal.Certificates;
import dev.ferrule.opcua.internal.Credentials;
import dev.ferrule.opcua.internal.OpcUaOptions;
import dev.ferrule.opcua.internal.OpcUaOptions.Security;
import dev.ferrule.opcua.internal.Statuses;
import dev.ferrule.opcua.internal.Trust;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.sdk.client.identity.X509IdentityProvider;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/** What a URI says about security: which endpoint to take, whom to trust, and who logs in. */
final class ClientSecurity {
  /** The weakest first. The two before Basic256Sha256 are deprecated, but better than none. */
  private static final List<SecurityPolicy> POLICIES =
      List.of(
          SecurityPolicy.None,
          SecurityPolicy.Basic128Rsa15,
          SecurityPolicy.Basic256,
          SecurityPolicy.Basic256Sha256,
          SecurityPolicy.Aes128_Sha256_RsaOaep,
          SecurityPolicy.Aes256_Sha256_RsaPss);

  /**
   * An endpoint of a server that has been found trustworthy.
   *
   * @param own null if the endpoint has no security
   */
  record Choice(
      EndpointDescription endpoint, List<X509Certificate> serverChain, @Nullable Credentials own) {
    SecurityPolicy policy() {
      return policyOf(endpoint).orElseThrow();
    }
  }

  private final Endpoint.Tcp socket;
  private final Security wanted;
  private final Path pki;
  private final Trust trust;
  private final boolean verifies;
  private final boolean verifiesName;
  private final UserTokenType login;
  private final IdentityProvider identity;
  private final String ownCertificateFile;
  private volatile @Nullable Credentials own;

  ClientSecurity(DeviceUri uri) {
    socket = OpcUaOptions.socket(uri);
    wanted = OpcUaOptions.security(uri);
    pki = OpcUaOptions.pkiFolder(uri);
    trust =
        new Trust(
            OpcUaOptions.trusted(uri),
            uri.file("ca").map(Certificates::read).orElse(List.of()),
            Optional.of(pki));
    verifies = uri.flag("verify").orElse(true);
    verifiesName = uri.flag("verify-name").orElse(true);
    own = pair(uri, "cert", "key", Credentials::readOfApplication).orElse(null);
    ownCertificateFile =
        uri.file("cert").orElse(pki.resolve(Credentials.CERTIFICATE_FILE)).toString();
    if (wanted == Security.NONE && expectsCertificate()) {
      throw uri.invalid(
          "security",
          "Without security no server proves who it is. Leave this out, or trust= and ca=.");
    }

    Optional<Credentials> userCertificate = pair(uri, "user-cert", "user-key", Credentials::read);
    Optional<String> user = uri.text("user");
    Optional<String> password = uri.password();
    if (user.isPresent() && userCertificate.isPresent()) {
      throw uri.invalid("user", "Log in by name or by user-cert=, not by both.");
    } else if (user.isPresent()) {
      login = UserTokenType.UserName;
      // The server's certificate is checked before the login, so Milo's own check is left empty.
      identity =
          new UsernameProvider(
              user.get(),
              password.orElse(""),
              (chain, application, hosts) -> {},
              ClientSecurity::mostPrivate);
    } else if (password.isPresent()) {
      throw new UsageException("A password needs a name. Add user=NAME to the URI.");
    } else if (userCertificate.isPresent()) {
      login = UserTokenType.Certificate;
      identity =
          new X509IdentityProvider(userCertificate.get().chain(), userCertificate.get().key());
    } else {
      login = UserTokenType.Anonymous;
      identity = new AnonymousProvider();
    }
  }

  IdentityProvider identity() {
    return identity;
  }

  /** Picks an endpoint and judges its server. This reads files, and may make a key. */
  Choice choose(List<EndpointDescription> offered) {
    EndpointDescription endpoint = strongest(offered);
    boolean secure = endpoint.getSecurityMode() != MessageSecurityMode.None;
    if (!secure
        && wanted == Security.AUTO
        && (expectsCertificate() || login != UserTokenType.Anonymous)) {
      // An attacker in between could have removed the secure endpoints from the list, to get at the
      // password.
      throw refusal(
          "%s offers no security, so it cannot prove who it is. Switch on its security; or, on a network that you trust, add security=none to the URI%s."
              .formatted(socket, expectsCertificate() ? " in place of trust= and ca=" : ""));
    } else if (!secure) {
      return new Choice(endpoint, List.of(), null);
    }
    if (wanted == Security.AUTO && wouldShowPassword(endpoint)) {
      throw refusal(
          socket
              + " offers no encryption, not even for the password. Switch on its encryption; or, on a network that you trust, add security=sign to the URI.");
    }
    List<X509Certificate> chain = trustedChain(endpoint);
    return new Choice(endpoint, chain, own());
  }

  /** What to do about a status that ended a handshake, as a sentence. */
  String advice(StatusCode status) {
    String name = Statuses.name(status);
    String otherwise = "Check the URI's port and path, and the server's log.";
    if (name.startsWith("Bad_Identity") || name.startsWith("Bad_User")) {
      return switch (login) {
        case UserName -> "Check the user and the password.";
        case Certificate -> "Check that the server knows the certificate under user-cert=.";
        default -> "Log in, with user= and password-env=.";
      };
    } else if (name.startsWith("Bad_Certificate") || name.equals("Bad_SecurityChecksFailed")) {
      return trustAdvice().orElse(otherwise);
    } else if (name.equals("Bad_TooManySessions")) {
      return "Close another client, or wait for an old session to expire.";
    }
    return otherwise;
  }

  /** Nothing unless this client has a certificate to show. */
  Optional<String> trustAdvice() {
    return Optional.ofNullable(own)
        .map(
            shown ->
                "If it does not trust this client yet, have it trust %s. The file is %s."
                    .formatted(shown, ownCertificateFile));
  }

  private boolean expectsCertificate() {
    return !trust.fingerprints().isEmpty() || !trust.authorities().isEmpty();
  }

  private EndpointDescription strongest(List<EndpointDescription> offered) {
    List<EndpointDescription> usable =
        offered.stream()
            .filter(endpoint -> String.valueOf(endpoint.getEndpointUrl()).startsWith("opc.tcp:"))
            .filter(
                endpoint -> policyOf(endpoint).isPresent() && securityOf(endpoint) != Security.AUTO)
            .toList();
    List<EndpointDescription> fitting =
        usable.stream()
            .filter(endpoint -> wanted == Security.AUTO || wanted == securityOf(endpoint))
            .toList();
    if (usable.isEmpty()) {
      throw refusal(
          socket + " offers no endpoint that Ferrule can use. Enable Basic256Sha256 on it.");
    } else if (fitting.isEmpty()) {
      throw refusal(
          "%s does not offer security=%s. It offers: %s."
              .formatted(
                  socket,
                  wanted,
                  usable.stream()
                      .map(ClientSecurity::securityOf)
                      .distinct()
                      .sorted()
                      .map(Security::toString)
                      .collect(Collectors.joining(", "))));
    }
    return fitting.stream()
        .filter(endpoint -> !loginsOf(endpoint).isEmpty())
        .max(
            Comparator.comparing(ClientSecurity::securityOf)
                .thenComparing(endpoint -> POLICIES.indexOf(policyOf(endpoint).orElseThrow())))
        .orElseThrow(() -> refusal(socket + loginAdvice()));
  }

  private String loginAdvice() {
    return switch (login) {
      case UserName ->
          " takes no user and password. Leave them out, or give user-cert= and user-key=.";
      case Certificate ->
          " takes no user's certificate. Leave it out, or give user= and password-env=.";
      default -> " wants a login. Add user=NAME&password-env=VARIABLE to the URI.";
    };
  }

  private boolean wouldShowPassword(EndpointDescription endpoint) {
    return login == UserTokenType.UserName
        && endpoint.getSecurityMode() != MessageSecurityMode.SignAndEncrypt
        && SecurityPolicy.None.getUri()
            .equals(mostPrivate(loginsOf(endpoint)).getSecurityPolicyUri());
  }

  private List<UserTokenPolicy> loginsOf(EndpointDescription endpoint) {
    return Lists.ofNullable(endpoint.getUserIdentityTokens()).stream()
        .filter(token -> token.getTokenType() == login)
        .toList();
  }

  private List<X509Certificate> trustedChain(EndpointDescription endpoint) {
    List<X509Certificate> chain;
    try {
      chain = CertificateUtil.decodeCertificates(endpoint.getServerCertificate().bytesOrEmpty());
    } catch (UaException e) {
      chain = List.of();
    }
    if (chain.isEmpty()) {
      throw refusal(socket + " offers security, but shows no certificate. Give the server one.");
    }
    try {
      if (verifies) {
        trust.check(chain, false, Optional.of(socket.host()).filter(host -> verifiesName));
      }
      return chain;
    } catch (UaException e) {
      boolean unknown = Statuses.is(e.getStatusCode(), StatusCodes.Bad_CertificateUntrusted);
      throw refusal(
          "The certificate of %s is not trusted%s. It is %s. If the server shows the same, %s trust=%s"
              .formatted(
                  socket,
                  unknown ? "" : " (" + Statuses.name(e.getStatusCode()) + ")",
                  Certificates.describe(chain.get(0)),
                  trust.fingerprints().isEmpty()
                      ? "add this option to the URI:"
                      : "it has changed; make the URI's option",
                  Certificates.fingerprint(chain.get(0))));
    }
  }

  private Credentials own() {
    Credentials known = own;
    if (known == null) {
      known = Credentials.keptIn(pki, "client", List.of("localhost"));
      own = known;
    }
    return known;
  }

  /**
   * The policy that protects a password best. One that names no security policy uses the
   * endpoint's, and ranks just above None.
   */
  private static UserTokenPolicy mostPrivate(List<UserTokenPolicy> policies) {
    return Collections.max(policies, Comparator.comparingInt(ClientSecurity::privacyRank));
  }

  private static int privacyRank(UserTokenPolicy policy) {
    String uri = requireNonNullElse(policy.getSecurityPolicyUri(), "");
    if (uri.isEmpty()) {
      return 1;
    }
    return SecurityPolicy.fromUriSafe(uri).map(known -> 2 * POLICIES.indexOf(known)).orElse(-1);
  }

  private static Optional<SecurityPolicy> policyOf(EndpointDescription endpoint) {
    boolean plain = endpoint.getSecurityMode() == MessageSecurityMode.None;
    return SecurityPolicy.fromUriSafe(String.valueOf(endpoint.getSecurityPolicyUri()))
        .filter(policy -> POLICIES.contains(policy) && plain == (policy == SecurityPolicy.None));
  }

  /** An endpoint with an invalid mode gives {@code AUTO}, and is never chosen. */
  private static Security securityOf(EndpointDescription endpoint) {
    return switch (requireNonNullElse(endpoint.getSecurityMode(), MessageSecurityMode.Invalid)) {
      case None -> Security.NONE;
      case Sign -> Security.SIGN;
      case SignAndEncrypt -> Security.ENCRYPT;
      case Invalid -> Security.AUTO;
    };
  }

  private static Optional<Credentials> pair(
      DeviceUri uri, String certificate, String key, BiFunction<Path, Path, Credentials> read) {
    if (uri.file(certificate).isPresent() != uri.file(key).isPresent()) {
      throw new UsageException(
          "A certificate goes with its key. Give both %s= and %s=, or neither."
              .formatted(certificate, key));
    }
    return uri.file(certificate).map(file -> read.apply(file, uri.file(key).orElseThrow()));
  }

  private static DeviceException refusal(String message) {
    return new DeviceException(Quality.UNREACHABLE, message);
  }
}
