package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.internal.value.Json;
import java.util.List;

/**
 * {@code TOPIC PAYLOAD}, as a command by MQTT. It writes at most once, and one with an id does not
 * write again when it is repeated. Each result is JSON in plain words.
 */
final class MqttTarget implements Target {
  private static final String SEEDS =
      """
      MW0:INT/set -5
      M8.0/set true
      MW10:INT[2]/set [1,2]
      DB1.DBB20:STRING(8)/set Batch 7
      DB1.DBB40%3ADTL/set 2026-01-31T06:00:00
      MD4:REAL/command {"id":"a1","value":3.5,"expires":"2130-01-01T12:00:00+01:00"}
      MW10:INT[2]/command {"id":7,"value":[100,-1e2]}
      """;

  @Override
  public List<byte[]> seeds() {
    return Inputs.lines(SEEDS);
  }

  @Override
  public boolean accepts(byte[] input) {
    String[] words = new String(input, ISO_8859_1).split(" ", 2);
    String topic = "ferrule/plc/" + new String(words[0].getBytes(ISO_8859_1), UTF_8);
    // No broker passes on a topic with a wildcard or a null character.
    if (words.length < 2 || topic.matches("(?s).*[+#\0].*")) {
      return false;
    }
    byte[] payload = words[1].getBytes(ISO_8859_1);
    try (CommandBench bench =
        new CommandBench(
            "mqtt: { uri: 'mqtt://broker' }", "dev.ferrule.mqtt.internal.MqttDestination")) {
      long writes = bench.send(topic, payload);
      if (topic.endsWith("/command")) {
        writes += bench.send(topic, payload);
      }
      if (writes > 1) {
        throw new AssertionError("A command was written " + writes + " times");
      }
      for (Message message : bench.broker.published) {
        if (message.topic().endsWith("/result")
            && !Checks.isPlain(Json.parse(message.text()).toString())) {
          throw new AssertionError("A result shows a Java exception: " + message.text());
        }
      }
      return writes == 1;
    }
  }
}
