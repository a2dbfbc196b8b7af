package dev.ferrule.opcua.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ferrule.core.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.Security;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;

/** A certificate, any that vouch for it, and its private key. */
public record Credentials(List<X509Certificate> chain, PrivateKey key) {
  public static final String CERTIFICATE_FILE = "certificate.der";

  /** It holds the certificate too, so that the two are made in one step and always match. */
  private static final String KEY_FILE = "private.pem";

  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");
  private static final int KEY_BITS = 2048;

  /**
   * Long, since the expiry of a certificate that was made unasked would stop a plant without
   * warning.
   */
  private static final Duration LIFETIME = Duration.ofDays(20 * 365);

  /** The other side's clock may be behind. */
  private static final Duration BACKDATED = Duration.ofDays(2);

  static {
    // Only this provider knows the strongest policy's algorithms by the names that Milo uses. It is
    // added last, so that it changes nothing else in the program.
    Security.addProvider(new BouncyCastleProvider());
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  public KeyPair keyPair() {
    return new KeyPair(certificate().getPublicKey(), key);
  }

  /** The other side checks that an application calls itself what its certificate does. */
  public String applicationUri() {
    return CertificateUtil.getSanUri(certificate()).orElse("urn:ferrule");
  }

  @Override
  public String toString() {
    return Certificates.describe(certificate());
  }

  /** Reads a certificate in PEM or DER, and its RSA key in PEM. */
  public static Credentials read(Path certificateFile, Path keyFile) {
    List<X509Certificate> chain = Certificates.read(certificateFile);
    PrivateKey key = readKey(keyFile);
    if (!(chain.get(0).getPublicKey() instanceof RSAKey known
        && known.getModulus().equals(((RSAKey) key).getModulus()))) {
      throw new UsageException(
          keyFile + " is not the key of " + certificateFile + ". Give the two of one pair.");
    }
    return new Credentials(chain, key);
  }

  /** The same for an application, whose certificate has to name it. */
  public static Credentials readOfApplication(Path certificateFile, Path keyFile) {
    Credentials read = read(certificateFile, keyFile);
    if (CertificateUtil.getSanUri(read.certificate()).isEmpty()) {
      throw new UsageException(
          certificateFile
              + " has no URI among its subject alternative names, which OPC UA requires. Have one made that has.");
    }
    return read;
  }

  /** The credentials in a folder. They are made the first time, which takes a second or so. */
  public static Credentials keptIn(Path folder, String role, List<String> hosts) {
    Path keyFile = folder.resolve(KEY_FILE);
    Path certificateFile = folder.resolve(CERTIFICATE_FILE);
    try {
      if (!Files.exists(keyFile)) {
        Files.createDirectories(folder.resolve(Trust.TRUSTED));
        create(role, hosts).saveUnlessPresent(keyFile);
      }
      Credentials kept = new Credentials(List.of(firstCertificate(keyFile)), readKey(keyFile));
      byte[] shown = Certificates.bytes(kept.certificate());
      if (!Files.exists(certificateFile)
          || !Arrays.equals(shown, Files.readAllBytes(certificateFile))) {
        Files.write(certificateFile, shown);
      }
      return kept;
    } catch (IOException e) {
      throw new UsageException(
          "Cannot keep a certificate in %s: %s. Make that folder writable, or name another under pki."
              .formatted(folder, e),
          e);
    }
  }

  /** Makes a self-signed certificate, for a "client" or a "server" that has these addresses. */
  @SuppressWarnings("JavaUtilDate") // Milo takes dates.
  public static Credentials create(String role, List<String> hosts) {
    Map<Boolean, List<String>> byIsAddress =
        hosts.stream().collect(Collectors.partitioningBy(host -> host.matches("[\\d.]+|.*:.*")));
    Instant now = Instant.now();
    try {
      KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(KEY_BITS);
      X509Certificate certificate =
          new SelfSignedCertificateGenerator()
              .generateSelfSigned(
                  keys,
                  Date.from(now.minus(BACKDATED)),
                  Date.from(now.plus(LIFETIME)),
                  "Ferrule " + role,
                  "Ferrule",
                  null,
                  null,
                  null,
                  null,
                  "urn:ferrule:" + role + ":" + UUID.randomUUID(),
                  requireNonNull(byIsAddress.get(false)),
                  requireNonNull(byIsAddress.get(true)),
                  SelfSignedCertificateBuilder.SA_SHA256_RSA);
      return new Credentials(List.of(certificate), keys.getPrivate());
    } catch (Exception e) {
      throw new IllegalStateException("Cannot make a certificate", e);
    }
  }

  /** Of two programs that start at once, the first wins and the other takes its file. */
  private void saveUnlessPresent(Path file) throws IOException {
    // A temporary file is created readable by its owner alone, as a private key must be.
    Path draft = Files.createTempFile(file.getParent(), "private", ".new");
    try {
      Files.writeString(
          draft,
          pem("CERTIFICATE", Certificates.bytes(certificate()))
              + pem("PRIVATE KEY", key.getEncoded()),
          StandardOpenOption.SYNC);
      Files.move(draft, file);
    } catch (FileAlreadyExistsException lost) {
      Files.delete(draft);
    }
  }

  private static X509Certificate firstCertificate(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
    } catch (CertificateException e) {
      throw new UsageException(
          file + " is damaged. Restore it, or delete it to have a new certificate made.", e);
    }
  }

  private static String pem(String label, byte[] content) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
    return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(label, lines);
  }

  private static PrivateKey readKey(Path file) {
    try {
      Matcher pem = KEY.matcher(new String(Files.readAllBytes(file), UTF_8));
      byte[] encoded = pem.find() ? Base64.getMimeDecoder().decode(pem.group(1)) : new byte[0];
      return KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(encoded));
    } catch (IOException e) {
      throw new UsageException("Cannot read " + file + ". Check its path and permissions.", e);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new UsageException(
          file
              + " holds no RSA key in unencrypted PKCS#8. Convert it with 'openssl pkcs8 -topk8 -nocrypt'.",
          e);
    }
  }
}
