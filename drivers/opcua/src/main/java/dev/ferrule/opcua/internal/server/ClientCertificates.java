package dev.ferrule.opcua.internal.server;

import dev.ferrule.opcua.internal.Certificates;
import dev.ferrule.opcua.internal.Credentials;
import dev.ferrule.opcua.internal.Statuses;
import dev.ferrule.opcua.internal.Trust;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateStore;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.jspecify.annotations.Nullable;

/** Lets in only trusted clients. The certificate of any other is set aside, to be looked at. */
final class ClientCertificates implements CertificateValidator {
  private static final String REJECTED = "rejected";
  private static final int MAX_REJECTED = 100;

  private final Trust trust;
  private final Warnings warnings;

  private ClientCertificates(Trust trust, Warnings warnings) {
    this.trust = trust;
    this.warnings = warnings;
  }

  /** The server's own certificate and its judge of others, as Milo wants them. */
  static CertificateManager manager(Optional<Credentials> own, Trust trust, Warnings warnings) {
    if (own.isEmpty()) {
      return new DefaultCertificateManager(new MemoryCertificateQuarantine());
    }
    MemoryCertificateStore store = new MemoryCertificateStore();
    try {
      store.set(
          NodeIds.RsaSha256ApplicationCertificateType,
          new CertificateStore.Entry(
              own.get().key(), own.get().chain().toArray(X509Certificate[]::new)));
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return new DefaultCertificateManager(
        new MemoryCertificateQuarantine(),
        new DefaultApplicationGroup(
            new MemoryTrustListManager(), store, null, new ClientCertificates(trust, warnings)));
  }

  @Override
  public void validateCertificateChain(
      List<X509Certificate> chain, @Nullable String applicationUri, @Nullable String[] hosts)
      throws UaException {
    X509Certificate client = chain.get(0);
    try {
      trust.check(chain, true, Optional.empty());
    } catch (UaException e) {
      String byList = "add the SHA-256 fingerprint under 'trust'";
      boolean unknown = Statuses.is(e.getStatusCode(), StatusCodes.Bad_CertificateUntrusted);
      warnings.warn(
          "refused a client whose certificate is not trusted%s. It is %s. If the client shows the same, %s."
              .formatted(
                  unknown ? "" : " (" + Statuses.name(e.getStatusCode()) + ")",
                  Certificates.describe(client),
                  trust
                      .folder()
                      .filter(folder -> unknown)
                      .flatMap(folder -> setAside(client, folder))
                      .orElse(byList)));
      // The standard gives an untrusted client no more detail than this.
      throw new UaException(
          StatusCodes.Bad_SecurityChecksFailed, "The client's certificate is not trusted");
    }
  }

  /** Saves the certificate among the rejected, and returns advice on how to trust it from there. */
  private static synchronized Optional<String> setAside(X509Certificate client, Path pki) {
    Path rejected = pki.resolve(REJECTED).toAbsolutePath().normalize();
    Path trusted = rejected.resolveSibling(Trust.TRUSTED);
    Path file = rejected.resolve(Certificates.fingerprint(client) + ".der");
    try {
      Files.createDirectories(trusted);
      try (Stream<Path> kept = Files.list(Files.createDirectories(rejected))) {
        if (kept.count() >= MAX_REJECTED && !Files.exists(file)) {
          return Optional.empty();
        }
      }
      Files.write(file, Certificates.bytes(client));
      return Optional.of("move " + file + " into " + trusted);
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
