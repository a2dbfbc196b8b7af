package dev.ferrule.gateway.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClientSslConfig;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;

/**
 * Loads PEM files into what the MQTT client takes. The broker's certificate and name are always
 * checked.
 */
final class BrokerTls {
  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

  private BrokerTls() {}

  static MqttClientSslConfig from(YamlMapping keys, Settings settings) {
    Optional<Path> authority = keys.optional("ca").map(settings::path);
    Optional<Path> certificate = keys.optional("cert").map(settings::path);
    Optional<Path> key = keys.optional("key").map(settings::path);
    if (certificate.isPresent() != key.isPresent()) {
      throw new UsageException(
          "A certificate goes with its key. Give both cert and key, or neither.");
    }
    try {
      return MqttClientSslConfig.builder()
          .trustManagerFactory(authority.isPresent() ? trusting(authority.get()) : null)
          .keyManagerFactory(
              certificate.isPresent() ? showing(certificate.get(), key.orElseThrow()) : null)
          .build();
    } catch (GeneralSecurityException
        | IOException
        | IllegalArgumentException
        | InvalidFileException e) {
      throw new UsageException(
          "Cannot load the TLS files: "
              + e.getMessage()
              + ". Give certificates in PEM, and the key in unencrypted PKCS#8.",
          e);
    }
  }

  private static TrustManagerFactory trusting(Path file)
      throws GeneralSecurityException, IOException {
    KeyStore store = emptyStore();
    for (Certificate certificate : certificates(file)) {
      store.setCertificateEntry(String.valueOf(store.size()), certificate);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory;
  }

  private static KeyManagerFactory showing(Path certificateFile, Path keyFile)
      throws GeneralSecurityException, IOException {
    Certificate[] chain = certificates(certificateFile);
    Matcher pem = KEY.matcher(SourceFile.read(keyFile).text());
    if (!pem.find()) {
      throw new IOException(keyFile + " holds no such key");
    }
    PrivateKey key =
        KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
            .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
    KeyStore store = emptyStore();
    store.setKeyEntry("key", key, new char[0], chain);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, new char[0]);
    return factory;
  }

  private static Certificate[] certificates(Path file)
      throws GeneralSecurityException, IOException {
    InputStream pem = new ByteArrayInputStream(SourceFile.read(file).text().getBytes(UTF_8));
    Certificate[] found =
        CertificateFactory.getInstance("X.509")
            .generateCertificates(pem)
            .toArray(Certificate[]::new);
    if (found.length == 0) {
      throw new IOException(file + " holds no certificate");
    }
    return found;
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }
}
