package dev.ferrule.opcua.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Reads certificates, and names them as people compare them. */
public final class Certificates {
  private Certificates() {}

  /** All that a file holds, in PEM or DER. */
  public static List<X509Certificate> read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      List<X509Certificate> found =
          CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
              .map(X509Certificate.class::cast)
              .toList();
      if (found.isEmpty()) {
        throw new CertificateException();
      }
      return found;
    } catch (IOException e) {
      throw new UsageException("Cannot read " + file + ". Check its path and permissions.", e);
    } catch (CertificateException e) {
      throw new UsageException(file + " holds no certificate. Give one in PEM or DER.", e);
    }
  }

  public static byte[] bytes(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateEncodingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Its SHA-256, in lower-case hex. */
  public static String fingerprint(X509Certificate certificate) {
    return digest("SHA-256", certificate);
  }

  /** Takes a fingerprint in either case, and with colons as OpenSSL prints them. */
  public static String parseFingerprint(String text) {
    String digits = text.replace(":", "").toLowerCase(Locale.ROOT);
    if (!digits.matches("[0-9a-f]{64}")) {
      throw new UsageException(
          "Give a certificate's SHA-256 fingerprint, which has 64 hex digits.");
    }
    return digits;
  }

  /** Includes the SHA-1, since that is the "thumbprint" that most OPC UA tools show. */
  public static String describe(X509Certificate certificate) {
    return "%s, with the SHA-256 fingerprint %s (SHA-1 %s)"
        .formatted(
            Texts.quote(certificate.getSubjectX500Principal().toString()),
            fingerprint(certificate),
            digest("SHA-1", certificate));
  }

  private static String digest(String algorithm, X509Certificate certificate) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance(algorithm).digest(bytes(certificate)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
