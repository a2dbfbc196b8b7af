package dev.ferrule.s7.internal.client;

import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.Protocol;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.Tsaps;

/** The TSAPs to connect with, and the PDU size and number of parallel jobs to ask for. */
record S7Protocol(Tsaps tsaps, int pduSize, int jobs) implements Protocol<Query, Reply> {
  static S7Protocol in(DeviceUri uri) {
    return new S7Protocol(
        Tsaps.in(uri),
        uri.integer("pdu", Pdus.MIN_SIZE, Pdus.MAX_SIZE).orElse(Pdus.MAX_SIZE),
        uri.integer("jobs", 1, Pdus.MAX_JOBS).orElse(Pdus.MAX_JOBS));
  }

  @Override
  public Conversation<Query, Reply> begin(ConversationContext<Reply> context) {
    return new S7Conversation(this, context);
  }

  @Override
  public String silenceAdvice() {
    return "Check the network, and that the CPU is at " + tsaps + ".";
  }

  @Override
  public String hangUpAdvice() {
    return "Check that the CPU is at "
        + tsaps
        + " and has a free connection. An S7-300 needs slot=2, and a LOGO! or S7-200 cpu=, or the local-tsap and remote-tsap of its project.";
  }
}
