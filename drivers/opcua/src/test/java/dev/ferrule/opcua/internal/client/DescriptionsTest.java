package dev.ferrule.opcua.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.Device;
import dev.ferrule.core.DeviceException;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.StructureType;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ResponseHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureField;
import org.junit.jupiter.api.Test;

/** What a server says of its structures and methods may be odd, but must cost no value. */
class DescriptionsTest {
  private static final NodeId PAIR = new NodeId(2, "Pair");
  private static final NodeId OUTPUTS = new NodeId(2, "OutputArguments");
  private static final NodeId METHOD = new NodeId(2, "Count");
  private static final ResponseHeader GOOD = ScriptedServer.header(0);

  private final ScriptedServer server = new ScriptedServer();
  private final Device device = server.open("");

  @Test
  void fieldsThatShareANameAreAllKept() {
    StructureField[] fields = {field("A"), field("A"), field("A_2")};
    ExtensionObject definition =
        pack(new StructureDefinition(PAIR, NodeIds.Structure, StructureType.Structure, fields));
    server.put("Level", PAIR, ExtensionObject.of(ByteString.of(new byte[] {1, 2, 3}), PAIR));
    server.override =
        request ->
            asksFor(request, PAIR)
                ? new ReadResponse(GOOD, new DataValue[] {value(definition), value(false)}, null)
                : null;

    assertThat(device.read("ns=2;s=Level").value()).hasToString("{\"A\":1,\"A_3\":2,\"A_2\":3}");
  }

  @Test
  void resultsThatShareANameAreAllKept() {
    serveMethod(argument("Count"), argument("Count"));

    assertThat(device.call("ns=2;s=Count").orElseThrow())
        .hasToString("{\"Count\":1,\"Count_2\":2}");
  }

  @Test
  void aMethodIsNotCalledIfOneOfItsArgumentsCannotBeRead() {
    ExtensionObject whole = argument("Good");
    serveMethod(ExtensionObject.of(ByteString.of(new byte[1]), whole.getEncodingOrTypeId()), whole);

    assertThatThrownBy(() -> device.call("ns=2;s=Count"))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("OutputArguments");
    assertThat(server.received(CallRequest.class)).isEmpty();
  }

  /** A method without inputs, which gives 1 and 2. */
  private void serveMethod(ExtensionObject... outputs) {
    server.put("OutputArguments", NodeIds.Argument, outputs);
    ReferenceDescription[] property = {
      new ReferenceDescription(
          NodeIds.HasProperty,
          true,
          OUTPUTS.expanded(),
          new QualifiedName(0, "OutputArguments"),
          LocalizedText.NULL_VALUE,
          NodeClass.Variable,
          ExpandedNodeId.NULL_VALUE)
    };
    server.override =
        request -> {
          if (asksFor(request, METHOD)) {
            return new ReadResponse(GOOD, new DataValue[] {value(NodeClass.Method)}, null);
          } else if (request instanceof BrowseRequest) {
            // The same node serves as the method's owner.
            BrowseResult[] found = {new BrowseResult(StatusCode.GOOD, null, property)};
            return new BrowseResponse(GOOD, found, null);
          }
          Variant[] results = {new Variant(1), new Variant(2)};
          CallMethodResult[] called = {new CallMethodResult(StatusCode.GOOD, null, null, results)};
          return request instanceof CallRequest ? new CallResponse(GOOD, called, null) : null;
        };
  }

  private static boolean asksFor(UaRequestMessageType request, NodeId node) {
    return request instanceof ReadRequest read && read.getNodesToRead()[0].getNodeId().equals(node);
  }

  private static StructureField field(String name) {
    return new StructureField(
        name, LocalizedText.NULL_VALUE, NodeIds.Byte, -1, null, uint(0), false);
  }

  private static ExtensionObject argument(String name) {
    return pack(new Argument(name, NodeIds.Int32, -1, null, LocalizedText.NULL_VALUE));
  }

  private static ExtensionObject pack(UaStructuredType structure) {
    return ExtensionObject.encode(MessageChannel.CONTEXT, structure);
  }

  private static DataValue value(Object held) {
    return new DataValue(new Variant(held));
  }
}
