package dev.ferrule.opcua.internal;

import dev.ferrule.core.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXCertPathBuilderResult;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.util.validation.CertificateValidationUtil;
import org.eclipse.milo.opcua.stack.core.util.validation.ValidationCheck;
import org.slf4j.LoggerFactory;

/**
 * Whose certificates are trusted.
 *
 * @param fingerprints these are trusted whatever their dates, since many PLCs have no true clock
 * @param folder its {@code trusted} folder has more certificates and authorities, and is read anew
 *     for each check
 */
public record Trust(
    Set<String> fingerprints, List<X509Certificate> authorities, Optional<Path> folder) {
  public static final String TRUSTED = "trusted";

  /**
   * Returns if the first certificate of the chain is trusted.
   *
   * @param host the name that a server's certificate must have if only an authority vouches for it
   * @throws UaException with {@code Bad_CertificateUntrusted} if nobody vouches for it
   */
  public void check(List<X509Certificate> chain, boolean isClient, Optional<String> host)
      throws UaException {
    X509Certificate certificate = chain.get(0);
    if (fingerprints.contains(Certificates.fingerprint(certificate))) {
      return;
    }
    List<X509Certificate> trusted = new ArrayList<>(authorities);
    List<X509CRL> revocations = new ArrayList<>();
    trustedFiles().forEach(file -> load(file, trusted, revocations));
    if (trusted.contains(certificate)) {
      CertificateValidationUtil.checkValidity(certificate, true);
      return;
    }
    PKIXCertPathBuilderResult path;
    try {
      path = CertificateValidationUtil.buildTrustedCertPath(chain, trusted, List.of());
    } catch (UaException e) {
      throw new UaException(StatusCodes.Bad_CertificateUntrusted, e);
    }
    // Milo's revocation check fails unless every authority has a list, so it is made only if there
    // are lists.
    Set<ValidationCheck> checks =
        revocations.isEmpty()
            ? Set.of(ValidationCheck.VALIDITY)
            : Set.of(ValidationCheck.VALIDITY, ValidationCheck.REVOCATION);
    CertificateValidationUtil.validateTrustedCertPath(
        path.getCertPath(), path.getTrustAnchor(), revocations, checks, isClient);
    if (host.isPresent()) {
      CertificateValidationUtil.checkHostnameOrIpAddress(certificate, host.get());
    }
  }

  private List<Path> trustedFiles() {
    Path trusted = folder.map(pki -> pki.resolve(TRUSTED)).filter(Files::isDirectory).orElse(null);
    if (trusted == null) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(trusted)) {
      return files.filter(Files::isRegularFile).toList();
    } catch (IOException e) {
      LoggerFactory.getLogger(Trust.class).warn("Cannot list {}: {}", trusted, e.toString());
      return List.of();
    }
  }

  /** One bad file must not lock out those whom the others trust. */
  private static void load(Path file, List<X509Certificate> trusted, List<X509CRL> revocations) {
    try (InputStream in = Files.newInputStream(file)) {
      if (file.toString().endsWith(".crl")) {
        revocations.add((X509CRL) CertificateFactory.getInstance("X.509").generateCRL(in));
      } else {
        trusted.addAll(Certificates.read(file));
      }
    } catch (IOException | GeneralSecurityException | UsageException e) {
      LoggerFactory.getLogger(Trust.class).warn("Ignored {}: {}", file, e.getMessage());
    }
  }
}
