package dev.ferrule.modbus.internal.client;

import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.Protocol;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.modbus.internal.Quirks;
import dev.ferrule.modbus.internal.ReplyFraming;
import dev.ferrule.modbus.internal.Requests;
import dev.ferrule.modbus.internal.SerialFraming;
import dev.ferrule.modbus.internal.Transport;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.TcpFrame;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Modbus on one kind of link. All units at one address share a connection. */
sealed interface ModbusProtocol extends Protocol<Query, Pdu> {
  int MAX_PIPELINE = 64;

  static ModbusProtocol of(Transport transport, DeviceUri uri, Quirks quirks) {
    if (transport.isSerial()) {
      return new Serial(transport.framing(), transport.line(uri), uri.flag("echo").orElse(false));
    }
    int pipeline = uri.integer("pipeline", 1, MAX_PIPELINE).orElse(1);
    boolean lenient = uri.flag("lenient").orElse(false);
    if (!quirks.ignoreTransactionId()) {
      return new Tcp(pipeline, lenient);
    } else if (pipeline > 1) {
      throw uri.invalid(
          "pipeline", "Without transaction ids, requests go one at a time. Leave it out.");
    }
    return new Serial(new MbapFraming(lenient), null, false);
  }

  /** The bytes that a request goes out as, for a dry run. */
  byte[] preview(Query query);

  @Override
  default Object sharingKey() {
    return ModbusProtocol.class;
  }

  /**
   * With {@code lenient}, a reply may have the wrong unit id, or a header that claims too many
   * bytes.
   */
  record Tcp(int pipeline, boolean lenient) implements ModbusProtocol {
    @Override
    public Conversation<Query, Pdu> begin(ConversationContext<Pdu> context) {
      return new TcpConversation(this, context);
    }

    @Override
    public byte[] preview(Query query) {
      return Requests.bytesOf(new TcpFrame(1, query.unit(), query.pdu()), query.pdu());
    }

    @Override
    public String silenceAdvice() {
      return "Check the unit id and whether another client is connected, or try a longer timeout or a pause.";
    }
  }

  /**
   * RTU, ASCII, and TCP with its transaction ids ignored: replies carry no id. With {@code echo},
   * the adapter gives back every byte that is sent.
   */
  record Serial(ReplyFraming framing, @Nullable LineSettings settings, boolean echo)
      implements ModbusProtocol {
    @Override
    public Conversation<Query, Pdu> begin(ConversationContext<Pdu> context) {
      return new SerialConversation(this, context);
    }

    @Override
    public byte[] preview(Query query) {
      return framingOf(query).frame(query.unit(), query.pdu());
    }

    /** A unit with its CRC swapped can share the line with others. */
    ReplyFraming framingOf(Query query) {
      return query.quirks().swappedCrc() ? SerialFraming.RTU_SWAPPED : framing;
    }

    /** Whether the adapter might echo although the URI does not say so. */
    boolean mayEcho() {
      return !echo && framing instanceof SerialFraming;
    }

    @Override
    public String silenceAdvice() {
      if (!(framing instanceof SerialFraming)) {
        return new Tcp(1, false).silenceAdvice();
      }
      return "Check the unit id, the wiring, and the baud rate and parity"
          + (settings == null ? "." : " (" + settings + ").");
    }

    Duration timeFor(int bytes) {
      return settings == null ? Duration.ZERO : settings.timeFor(bytes);
    }

    Duration gap() {
      return settings == null ? Duration.ZERO : framing.gap(settings);
    }
  }
}
