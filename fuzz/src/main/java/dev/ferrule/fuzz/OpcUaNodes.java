package dev.ferrule.fuzz;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.StructureType;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathTarget;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumField;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureField;

/** An OPC UA address space with a method, and a variable of each kind that the client converts. */
final class OpcUaNodes {
  private static final String[] NAMESPACES = {"http://opcfoundation.org/UA/", "urn:a", "urn:plant"};

  private record Reference(NodeId from, NodeId type, NodeId to) {}

  private final Map<NodeId, Map<AttributeId, Object>> attributes = new HashMap<>();
  private final List<Reference> references = new ArrayList<>();

  OpcUaNodes() {
    set(NodeIds.Server_NamespaceArray, AttributeId.Value, NAMESPACES);
    set(
        NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead,
        AttributeId.Value,
        uint(500));
    node(NodeIds.ObjectsFolder, NodeIds.Organizes, "Line", NodeClass.Object);
    addTypes();

    NodeId speed = variable("Speed", NodeIds.Double, ValueRanks.Scalar, 1.5);
    property(speed, "EURange", packed(new Range(0.0, 100.0)));
    LocalizedText unit = LocalizedText.english("m/s");
    property(speed, "EngineeringUnits", packed(new EUInformation("", 1, unit, unit)));
    variable("Mode", id("ModeType"), ValueRanks.Scalar, 1);
    variable("Names", NodeIds.String, 1, new String[] {"a", "b"});
    variable("Grid", NodeIds.Int16, 2, Matrix.ofInt16(new Short[][] {{1, 2}, {3, 4}}));
    variable("Since", NodeIds.UtcTime, ValueRanks.Scalar, new DateTime(Instant.EPOCH));
    variable("Any", NodeIds.BaseDataType, ValueRanks.Any, uint(7));
    variable("Span", NodeIds.Range, ValueRanks.Scalar, packed(new Range(1.0, 2.0)));
    // The mask of optional fields, the mode, two steps, and the union's second field.
    String recipe = "01000000" + "01000000" + "02000000" + "0500" + "0600" + "02000000" + "01";
    variable(
        "Recipe",
        id("RecipeType"),
        ValueRanks.Scalar,
        ExtensionObject.of(ByteString.of(HexFormat.of().parseHex(recipe)), id("Default Binary")));

    NodeId start = node(id("Line"), NodeIds.HasComponent, "Start", NodeClass.Method);
    property(start, "InputArguments", arguments(NodeIds.String));
    property(start, "OutputArguments", arguments(NodeIds.UInt32));
  }

  DataValue read(ReadValueId wanted) {
    Object value =
        attributes
            .getOrDefault(wanted.getNodeId(), Map.of())
            .get(AttributeId.from(wanted.getAttributeId()).orElseThrow());
    return value == null
        ? new DataValue(
            new Variant(null), new StatusCode(StatusCodes.Bad_NodeIdUnknown), null, null)
        : new DataValue(new Variant(value), StatusCode.GOOD, new DateTime(Instant.EPOCH), null);
  }

  ReferenceDescription[] browse(BrowseDescription wanted) {
    boolean forward = wanted.getBrowseDirection() == BrowseDirection.Forward;
    NodeId type = wanted.getReferenceTypeId();
    return references.stream()
        .filter(reference -> wanted.getNodeId().equals(forward ? reference.from : reference.to))
        .filter(
            reference -> type.equals(reference.type) || type.equals(NodeIds.HierarchicalReferences))
        .map(
            reference -> describe(reference.type, forward, forward ? reference.to : reference.from))
        .toArray(ReferenceDescription[]::new);
  }

  /** The client asks for one step of a path at a time. */
  BrowsePathResult follow(BrowsePath path) {
    QualifiedName name = requireNonNull(path.getRelativePath().getElements())[0].getTargetName();
    return new BrowsePathResult(
        StatusCode.GOOD,
        references.stream()
            .filter(reference -> reference.from.equals(path.getStartingNode()))
            .filter(reference -> nameOf(reference.to).equals(name))
            .map(reference -> new BrowsePathTarget(reference.to.expanded(), UInteger.MAX))
            .toArray(BrowsePathTarget[]::new));
  }

  static ExtensionObject packed(UaStructuredType structure) {
    return ExtensionObject.encode(DefaultEncodingContext.INSTANCE, structure);
  }

  private void addTypes() {
    NodeId mode = node(NodeIds.Enumeration, NodeIds.HasSubtype, "ModeType", NodeClass.DataType);
    LocalizedText none = LocalizedText.NULL_VALUE;
    EnumField[] modes = {new EnumField(0L, none, none, "Off"), new EnumField(1L, none, none, "On")};
    set(mode, AttributeId.DataTypeDefinition, packed(new EnumDefinition(modes)));
    structure(
        "EndType",
        StructureType.Union,
        field("Weight", NodeIds.Float, ValueRanks.Scalar, false),
        field("Manual", NodeIds.Boolean, ValueRanks.Scalar, false));
    structure(
        "RecipeType",
        StructureType.StructureWithOptionalFields,
        field("Mode", mode, ValueRanks.Scalar, false),
        field("Steps", NodeIds.UInt16, 1, false),
        field("End", id("EndType"), ValueRanks.Scalar, true));
    node(id("RecipeType"), NodeIds.HasEncoding, "Default Binary", NodeClass.Object);
  }

  private void structure(String name, StructureType layout, StructureField... fields) {
    set(
        node(NodeIds.Structure, NodeIds.HasSubtype, name, NodeClass.DataType),
        AttributeId.DataTypeDefinition,
        packed(new StructureDefinition(NodeId.NULL_VALUE, NodeIds.Structure, layout, fields)));
  }

  private NodeId variable(String name, NodeId type, int rank, Object value) {
    NodeId node = node(id("Line"), NodeIds.HasComponent, name, NodeClass.Variable);
    set(node, AttributeId.DataType, type);
    set(node, AttributeId.ValueRank, rank);
    set(node, AttributeId.UserAccessLevel, ubyte(3));
    set(node, AttributeId.Value, value);
    if (rank == 2) {
      set(node, AttributeId.ArrayDimensions, new UInteger[] {uint(2), uint(2)});
    }
    return node;
  }

  private void property(NodeId owner, String name, Object value) {
    set(node(owner, NodeIds.HasProperty, name, NodeClass.Variable), AttributeId.Value, value);
  }

  private NodeId node(NodeId parent, NodeId referenceType, String name, NodeClass kind) {
    references.add(new Reference(parent, referenceType, id(name)));
    set(id(name), AttributeId.NodeClass, kind);
    return id(name);
  }

  private void set(NodeId node, AttributeId attribute, Object value) {
    attributes.computeIfAbsent(node, any -> new EnumMap<>(AttributeId.class)).put(attribute, value);
  }

  private ReferenceDescription describe(NodeId referenceType, boolean forward, NodeId node) {
    Object kind = attributes.getOrDefault(node, Map.of()).get(AttributeId.NodeClass);
    return new ReferenceDescription(
        referenceType,
        forward,
        node.expanded(),
        nameOf(node),
        LocalizedText.NULL_VALUE,
        kind instanceof NodeClass known ? known : NodeClass.DataType,
        ExpandedNodeId.NULL_VALUE);
  }

  private static StructureField field(String name, NodeId type, int rank, boolean optional) {
    return new StructureField(name, LocalizedText.NULL_VALUE, type, rank, null, uint(0), optional);
  }

  private static ExtensionObject[] arguments(NodeId type) {
    return new ExtensionObject[] {
      packed(new Argument("Batch", type, ValueRanks.Scalar, null, LocalizedText.NULL_VALUE))
    };
  }

  private static NodeId id(String name) {
    return new NodeId(2, name);
  }

  private static QualifiedName nameOf(NodeId node) {
    return new QualifiedName(node.getNamespaceIndex(), node.getIdentifier().toString());
  }
}
