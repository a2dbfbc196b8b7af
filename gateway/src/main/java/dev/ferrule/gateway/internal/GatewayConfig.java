package dev.ferrule.gateway.internal;

import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.DeviceConfig;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.mqtt.MqttConfig;
import dev.ferrule.gateway.internal.store.HistoryConfig;
import dev.ferrule.gateway.internal.web.HttpConfig;
import java.util.List;
import java.util.Optional;

/** A gateway's file. */
record GatewayConfig(
    List<DeviceConfig> devices,
    HistoryConfig history,
    Optional<HttpConfig> http,
    Optional<MqttConfig> mqtt) {
  private static final int VERSION = 1;

  static GatewayConfig read(YamlNode file, Settings settings) {
    YamlMapping top = file.mapping("version", "devices", "http", "data", "history", "mqtt");
    top.optional("version").ifPresent(node -> node.integer(VERSION, VERSION));
    return new GatewayConfig(
        DeviceConfig.readAll(top.required("devices"), settings),
        HistoryConfig.read(top.optional("data"), top.optional("history"), settings),
        top.optional("http").map(node -> HttpConfig.read(node, settings)),
        top.optional("mqtt").flatMap(node -> MqttConfig.read(node, settings)));
  }
}
