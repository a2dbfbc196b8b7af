package dev.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Device;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.s7.internal.frames.Ack;
import dev.ferrule.s7.internal.frames.AckData;
import dev.ferrule.s7.internal.frames.AnyItem;
import dev.ferrule.s7.internal.frames.BlockCounts;
import dev.ferrule.s7.internal.frames.ConnectOption;
import dev.ferrule.s7.internal.frames.ConnectTerms;
import dev.ferrule.s7.internal.frames.Content;
import dev.ferrule.s7.internal.frames.CotpHeader;
import dev.ferrule.s7.internal.frames.DataItem;
import dev.ferrule.s7.internal.frames.DataTransfer;
import dev.ferrule.s7.internal.frames.Item;
import dev.ferrule.s7.internal.frames.OtherFunction;
import dev.ferrule.s7.internal.frames.Parameter;
import dev.ferrule.s7.internal.frames.ReadReply;
import dev.ferrule.s7.internal.frames.ReadRequest;
import dev.ferrule.s7.internal.frames.ReadValues;
import dev.ferrule.s7.internal.frames.S7Message;
import dev.ferrule.s7.internal.frames.ServiceData;
import dev.ferrule.s7.internal.frames.ServiceParameter;
import dev.ferrule.s7.internal.frames.SetupCommunication;
import dev.ferrule.s7.internal.frames.SzlReply;
import dev.ferrule.s7.internal.frames.SzlRequest;
import dev.ferrule.s7.internal.frames.TPKTPacket;
import dev.ferrule.s7.internal.frames.UserData;
import dev.ferrule.s7.internal.frames.WriteReply;
import dev.ferrule.s7.internal.frames.WriteRequest;
import dev.ferrule.s7.internal.frames.WriteResults;
import dev.ferrule.s7.internal.frames.WriteValues;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Traffic of real CPUs, against what tshark makes of it. */
@Interop
class RecordedFramesTest {
  private static final HexFormat HEX = HexFormat.of();

  /** What tshark reads from inside status list records. */
  private static final Pattern DERIVED = Pattern.compile("s7comm\\.szl\\..*");

  private static final Pattern INNER = Pattern.compile("s7comm\\.(data\\.|resp\\.|param\\.item).*");

  private final Map<String, List<String>> decoded = new TreeMap<>();

  private static List<Map<String, Value>> frames() throws IOException {
    return Files.readAllLines(Folders.shared("data/s7/frames.jsonl")).stream()
        .map(line -> Json.parse(line).asStruct())
        .toList();
  }

  @Test
  void everyFrameDecodesToItsFieldsAndEncodesBack() throws IOException {
    assertThat(frames())
        .hasSize(151)
        .allSatisfy(
            frame -> {
              byte[] bytes = HEX.parseHex(frame.get("hex").asText());
              TPKTPacket packet = TPKTPacket.parse(bytes);
              assertThat(packet.serialize()).isEqualTo(bytes);
              decoded.clear();
              note(packet);
              frame.get("fields").asStruct().forEach((name, value) -> compare(name, value, packet));
            });
  }

  @Test
  void identifiesARecordedS7300() throws IOException {
    Map<Long, byte[]> messages = new HashMap<>();
    frames().stream()
        .filter(frame -> frame.get("source").asText().startsWith("snap7"))
        .forEach(
            frame ->
                messages.put(
                    frame.get("frame").asLong(),
                    HEX.parseHex(frame.get("hex").asText().substring(14))));
    ScriptedPlc plc = new ScriptedPlc();
    Iterator<Long> asked = List.of(3L, 11L, 5L, 7L, 45L).iterator();
    plc.tamper =
        request -> {
          long number = asked.next();
          assertThat(HEX.formatHex(request).substring(12))
              .isEqualTo(HEX.formatHex(messages.get(number)).substring(12));
          return ByteBuffer.wrap(messages.get(number + 1)).put(4, request, 4, 2).array();
        };
    Device device = plc.open("");
    assertThat(device.call("identify").orElseThrow().toString())
        .contains(
            "\"orderCode\":\"6ES7 315-2EH14-0AB0\",\"firmware\":\"V3.2.7\",\"state\":\"RUN\",\"model\":\"CPU 315-2 PN/DP\"");
    assertThat(device.call("clock").orElseThrow()).hasToString("2016-02-08T14:51:37.916");
  }

  private void compare(String name, Value value, TPKTPacket packet) {
    boolean ofTheWhole =
        name.contains("szl_")
            && packet.payload().message() instanceof UserData data
            && data.parameter().partial();
    boolean notOnTheWire =
        name.equals("cotp.destref") && packet.payload().header() instanceof DataTransfer;
    if (INNER.matcher(name).matches() && keepsItsBytes(packet.payload().message())) {
      return;
    }
    if (!ofTheWhole && !notOnTheWire && !DERIVED.matcher(name).matches()) {
      List<Value> expected = value instanceof Value.Array list ? list.elements() : List.of(value);
      assertThat(decoded.get(name.replaceFirst("^s7comm\\.", "")))
          .as("%s in %s", name, packet)
          .isEqualTo(expected.stream().map(Value::toString).toList());
    }
  }

  /** Uploads, cyclic data and alarm queries, which tshark takes apart and the spec does not. */
  private static boolean keepsItsBytes(S7Message message) {
    if (message instanceof UserData data) {
      return data.parameter().group() == 2 || (data.parameter().service() & 0xFFF) == 0x413;
    }
    return message instanceof AckData ack && ack.parameter() instanceof OtherFunction;
  }

  private void note(TPKTPacket packet) {
    CotpHeader header = packet.payload().header();
    put("tpkt.length", packet.length());
    put("cotp.li", packet.payload().headerLength());
    put("cotp.type", header.code() >> 4);
    if (header instanceof DataTransfer data) {
      put("cotp.tpdu-number", data.number());
      put("cotp.eot", data.last() ? 1 : 0);
    } else {
      note((ConnectTerms) header.get("terms"));
    }
    S7Message message = packet.payload().message();
    if (message != null) {
      put("header.rosctr", message.kind());
      put("header.pduref", message.reference());
      put("header.parlg", message.get("parameterLength"));
      put("header.datlg", message.get("dataLength"));
      if (message instanceof Ack || message instanceof AckData) {
        put("param.errcod", message.get("error"));
        put("header.errcls", (long) message.get("error") >> 8);
        put("header.errcod", (long) message.get("error") & 0xFF);
      }
      noteParameter(message.get("parameter"));
      noteData(message.get("data"));
    }
  }

  private void note(ConnectTerms terms) {
    put("cotp.destref", terms.destination());
    put("cotp.srcref", terms.source());
    for (ConnectOption option : terms.options()) {
      switch (option.code().name()) {
        case "TPDU_SIZE" -> put("cotp.tpdu_size", 1 << option.value()[0]);
        case "CALLING_TSAP" -> put("cotp.src-tsap-bytes", HEX.formatHex(option.value()));
        default -> put("cotp.dst-tsap-bytes", HEX.formatHex(option.value()));
      }
    }
  }

  private void noteParameter(Object parameter) {
    if (parameter instanceof Parameter job) {
      put("param.func", job.function());
    }
    if (parameter instanceof SetupCommunication setup) {
      put("param.maxamq_calling", setup.callingJobs());
      put("param.maxamq_called", setup.calledJobs());
      put("param.pdu_length", setup.pduSize());
    } else if (parameter instanceof ReadRequest read) {
      note(read.items());
    } else if (parameter instanceof WriteRequest write) {
      note(write.items());
    } else if (parameter instanceof ReadReply || parameter instanceof WriteReply) {
      put("param.itemcount", ((Parameter) parameter).get("itemCount"));
    } else if (parameter instanceof ServiceParameter service) {
      put("param.userdata.type", service.direction());
      put("param.userdata.funcgroup", service.group());
      put("param.userdata.subfunc", service.subfunction());
      put("param.userdata.seq_num", service.sequence());
      if (service.continuation() != null) {
        put("param.userdata.dataunitref", service.continuation().unit());
        put("param.userdata.lastdataunit", service.continuation().more());
        put("param.errcod", service.continuation().error());
      }
    }
  }

  private void note(List<Item> items) {
    put("param.itemcount", items.size());
    for (Item item : items) {
      put("param.item.syntaxid", item.syntax());
      if (item instanceof AnyItem any) {
        put("param.item.transp_size", any.element().value());
        put("param.item.length", any.count());
        put("param.item.db", any.block());
        put("param.item.area", any.area().value());
        put("param.item.address", any.address());
      }
    }
  }

  private void noteData(Object data) {
    if (data instanceof ReadValues values) {
      values.items().forEach(this::note);
    } else if (data instanceof WriteValues values) {
      values.items().forEach(this::note);
    } else if (data instanceof WriteResults results) {
      results.codes().forEach(code -> put("data.returncode", code.value()));
    } else if (data instanceof ServiceData service) {
      put("data.returncode", service.code().value());
      put("data.transportsize", service.size().value());
      put("data.length", service.length());
      Content content = service.content();
      if (content instanceof SzlRequest || content instanceof SzlReply) {
        put("data.userdata.szl_id", content.get("id"));
        put("data.userdata.szl_index", content.get("index"));
      } else if (content instanceof BlockCounts counts) {
        counts.counts().forEach(count -> put("blockinfo.block_count", count.count()));
      }
    }
  }

  private void note(DataItem item) {
    put("data.returncode", item.code().value());
    put("data.transportsize", item.size().value());
    put("data.length", item.data().length);
    if (item.data().length > 0) {
      put("resp.data", HEX.formatHex(item.data()));
    }
    if (item.fill() != null) {
      put("data.fillbyte", item.fill());
    }
  }

  private void put(String name, Object value) {
    decoded.computeIfAbsent(name, key -> new ArrayList<>()).add(String.valueOf(value));
  }
}
