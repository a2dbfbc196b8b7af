package dev.ferrule.broker.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

/** An MQTT message, sent or received. The quality of service of a received one is not known. */
@SuppressWarnings("ArrayRecordComponent") // Messages are never compared.
public record Message(String topic, byte[] payload, boolean acknowledged, boolean retained) {
  /** At QoS 1. */
  public static Message of(String topic, String payload, boolean retained) {
    return new Message(topic, payload.getBytes(UTF_8), true, retained);
  }

  public String text() {
    return new String(payload, UTF_8);
  }
}
