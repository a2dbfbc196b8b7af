package dev.ferrule.opcuaserver.internal;

import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.output.internal.OutputSection;
import dev.ferrule.output.internal.OutputType;
import java.util.List;
import java.util.Optional;

/** The {@code opcua} section. Every gateway loads this class, so it names none of Milo's. */
public final class OpcUaOutputType implements OutputType {
  @Override
  public String key() {
    return "opcua";
  }

  @Override
  public List<String> keys() {
    return List.of("host", "port", "names", "security", "users", "trust", "pki", "cert", "key");
  }

  @Override
  public Optional<OutputConfig> read(OutputSection section) {
    return Optional.of(OpcUaConfig.read(section.keys(), section.settings()));
  }
}
