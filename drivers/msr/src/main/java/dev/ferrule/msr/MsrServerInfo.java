package dev.ferrule.msr;

import java.nio.ByteOrder;
import java.util.List;

/**
 * What a server says of itself in its greeting. Texts that it leaves out are empty.
 *
 * @param features tokens such as {@code xsap}, {@code login} and {@code tls}
 */
public record MsrServerInfo(
    String host, String application, String version, List<String> features, ByteOrder byteOrder) {
  public MsrServerInfo {
    features = List.copyOf(features);
  }
}
