package dev.ferrule.output.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The PEM files under the keys {@code ca}, {@code cert} and {@code key}. It holds their text, so
 * that a renewed certificate makes it unequal. A file that is not given is empty.
 */
public record TlsFiles(String authority, String certificate, String key) {
  public static final TlsFiles NONE = new TlsFiles("", "", "");
  public static final List<String> KEYS = List.of("ca", "cert", "key");

  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

  /** Reads a client's files. After a mistake, which is noted, it gives {@link #NONE}. */
  public static TlsFiles ofClient(YamlMapping keys, Settings settings) {
    return read(keys.optional("ca"), keys, settings);
  }

  /** The same for a section that has no {@code ca}. */
  public static TlsFiles ofServer(YamlMapping keys, Settings settings) {
    return read(Optional.empty(), keys, settings);
  }

  /** Whom to trust; null for those whom the JDK trusts. */
  public @Nullable TrustManagerFactory trustManagers()
      throws GeneralSecurityException, IOException {
    if (authority.isEmpty()) {
      return null;
    }
    KeyStore store = emptyStore();
    for (Certificate trusted : certificates(authority, "ca")) {
      store.setCertificateEntry(String.valueOf(store.size()), trusted);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory;
  }

  /** What to show; null for nothing. */
  public @Nullable KeyManagerFactory keyManagers() throws GeneralSecurityException, IOException {
    if (certificate.isEmpty()) {
      return null;
    }
    Certificate[] chain = certificates(certificate, "cert");
    KeyStore store = emptyStore();
    store.setKeyEntry("key", privateKeyOf(chain[0].getPublicKey()), new char[0], chain);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, new char[0]);
    return factory;
  }

  public SSLContext context() {
    try {
      KeyManagerFactory own = keyManagers();
      TrustManagerFactory trusted = trustManagers();
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          own == null ? null : own.getKeyManagers(),
          trusted == null ? null : trusted.getTrustManagers(),
          null);
      return context;
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new UsageException(
          "Cannot load the TLS files: "
              + e.getMessage()
              + ". Give certificates in PEM, and the key in unencrypted PKCS#8, as 'openssl pkcs8 -topk8 -nocrypt' writes it.",
          e);
    }
  }

  @Override
  public String toString() {
    return "TLS files";
  }

  private static TlsFiles read(Optional<YamlNode> authority, YamlMapping keys, Settings settings) {
    Optional<YamlNode> certificate = keys.optional("cert");
    Optional<YamlNode> key = keys.optional("key");
    YamlNode first = certificate.or(() -> key).or(() -> authority).orElse(null);
    if (first == null) {
      return NONE;
    } else if (certificate.isPresent() != key.isPresent()) {
      first.error("A certificate goes with its key. Give both cert and key, or neither.");
      return NONE;
    }
    try {
      TlsFiles files =
          new TlsFiles(text(authority, settings), text(certificate, settings), text(key, settings));
      files.context();
      return files;
    } catch (UsageException | InvalidFileException e) {
      first.error(String.valueOf(e.getMessage()));
      return NONE;
    }
  }

  private static String text(Optional<YamlNode> file, Settings settings) {
    // Empty text means that no file was given, so a line end is added to what a file holds.
    return file.map(node -> SourceFile.read(settings.path(node)).text() + "\n").orElse("");
  }

  private PrivateKey privateKeyOf(PublicKey owner) throws GeneralSecurityException, IOException {
    Matcher pem = KEY.matcher(key);
    if (!pem.find()) {
      throw new IOException("'key' holds no such key");
    }
    PrivateKey found =
        KeyFactory.getInstance(owner.getAlgorithm())
            .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
    if (!arePair(found, owner)) {
      throw new IOException("'key' is not the key of the first certificate in 'cert'");
    }
    return found;
  }

  /** Otherwise the mistake would show only in failing handshakes, at the other end. */
  private static boolean arePair(PrivateKey secret, PublicKey known)
      throws GeneralSecurityException {
    String algorithm =
        Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA")
            .get(known.getAlgorithm());
    if (algorithm == null) {
      return true;
    }
    Signature signature = Signature.getInstance(algorithm);
    signature.initSign(secret);
    signature.update((byte) 0);
    byte[] signed = signature.sign();
    signature.initVerify(known);
    signature.update((byte) 0);
    return signature.verify(signed);
  }

  private static Certificate[] certificates(String pem, String name)
      throws GeneralSecurityException, IOException {
    Certificate[] found =
        CertificateFactory.getInstance("X.509")
            .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8)))
            .toArray(Certificate[]::new);
    if (found.length == 0) {
      throw new IOException("'" + name + "' holds no certificate");
    }
    return found;
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }
}
