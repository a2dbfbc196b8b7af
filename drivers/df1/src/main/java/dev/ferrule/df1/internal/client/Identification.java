package dev.ferrule.df1.internal.client;

import dev.ferrule.core.Value;
import dev.ferrule.df1.internal.frames.ProcessorStatus;
import dev.ferrule.wire.DecodeException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Makes sense of a diagnostic status block. */
final class Identification {
  private static final int HALTED_ON_ERROR = 0x20;

  private Identification() {}

  /** A block of another layout than an SLC's is given as it came. */
  static Value of(byte[] block) {
    ProcessorStatus status;
    try {
      status = ProcessorStatus.parse(block, 0, block.length);
    } catch (DecodeException e) {
      return Value.from(Map.of("status", block));
    }
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("processor", status.catalogue().strip());
    members.put("series", String.valueOf((char) ('A' + status.series())));
    members.put("revision", status.revision());
    members.put("mode", mode(status.mode()));
    members.put("faulted", (status.stateFlags() & HALTED_ON_ERROR) != 0);
    members.put("majorError", status.majorError());
    return Value.from(members);
  }

  private static String mode(int code) {
    return switch (code) {
      case 0x00, 0x10 -> "download";
      case 0x01 -> "remote program";
      case 0x06 -> "remote run";
      case 0x07, 0x08, 0x09 -> "test";
      case 0x11 -> "program";
      case 0x1E -> "run";
      default -> "unknown (" + code + ")";
    };
  }
}
