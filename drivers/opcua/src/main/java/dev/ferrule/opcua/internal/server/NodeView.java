package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/** A node, or one of its properties, with the attributes and references that OPC UA gives it. */
record NodeView(Node node, @Nullable Property property) {
  static final String NAMESPACE_URI = "urn:ferrule:points";
  static final String PROPERTIES_URI = "urn:ferrule:properties";
  static final int NAMESPACE = 2;

  /**
   * Properties have a namespace of their own, since a point's name could look like a property's id.
   */
  static final int PROPERTIES = 3;

  static @Nullable NodeView find(PointTree tree, NodeId id) {
    int namespace = id.getNamespaceIndex().intValue();
    if (!(id.getIdentifier() instanceof String text)) {
      return null;
    } else if (namespace == NAMESPACE) {
      Node node = tree.find(text);
      return node == null ? null : new NodeView(node, null);
    }
    int mark = text.lastIndexOf('#');
    Node owner = namespace != PROPERTIES || mark < 0 ? null : tree.find(text.substring(0, mark));
    if (owner != null) {
      for (Property property : Property.of(owner)) {
        if (property.browseName.equals(text.substring(mark + 1))) {
          return new NodeView(owner, property);
        }
      }
    }
    return null;
  }

  NodeId id() {
    return property == null
        ? new NodeId(NAMESPACE, node.id())
        : new NodeId(PROPERTIES, node.id() + "#" + property.browseName);
  }

  /** What it has if it is a point. */
  Node.@Nullable Served served() {
    return property == null ? node.served : null;
  }

  DataValue read(AttributeId attribute, boolean userMayWrite) {
    if (!AttributeId.getAttributes(kind()).contains(attribute)) {
      return PointTree.without(StatusCodes.Bad_AttributeIdInvalid);
    } else if (attribute == AttributeId.Value) {
      return property == null ? node.value() : good(property.valueOf(node));
    }
    Node.Served served = served();
    return switch (attribute) {
      case NodeId -> good(id());
      case NodeClass -> good(kind());
      case BrowseName ->
          good(
              property == null
                  ? new QualifiedName(NAMESPACE, node.name())
                  : new QualifiedName(0, property.browseName));
      case DisplayName ->
          good(new LocalizedText(null, property == null ? node.name() : property.browseName));
      case Description -> good(new LocalizedText(null, description()));
      case WriteMask, UserWriteMask -> good(uint(0));
      case EventNotifier -> good(ubyte(0));
      case Executable -> good(true);
      case UserExecutable -> good(userMayWrite);
      case DataType ->
          good(served == null ? requireNonNull(property).dataType() : served.type().dataType());
      case ValueRank ->
          good(
              served == null
                  ? (requireNonNull(property).isList() ? 1 : ValueRanks.Scalar)
                  : served.type().valueRank());
      case ArrayDimensions -> good(served == null ? null : served.type().dimensions());
      case AccessLevel -> good(accessLevel(true));
      case UserAccessLevel -> good(accessLevel(userMayWrite));
      case MinimumSamplingInterval -> good(0.0);
      case Historizing -> good(served != null && node.source.hasHistory());
      default -> PointTree.without(StatusCodes.Bad_AttributeIdInvalid);
    };
  }

  List<Reference> references() {
    NodeId id = id();
    List<Reference> references = new ArrayList<>();
    if (kind() != NodeClass.Method) {
      references.add(
          new Reference(id, NodeIds.HasTypeDefinition, typeDefinition().expanded(), true));
    }
    references.add(new Reference(id, holdingReference(), parentId().expanded(), false));
    if (property == null) {
      Property.of(node).forEach(own -> references.add(new NodeView(node, own).referenceFrom(id)));
      node.children.forEach(child -> references.add(new NodeView(child, null).referenceFrom(id)));
    }
    return references;
  }

  Reference referenceFrom(NodeId parent) {
    return new Reference(parent, holdingReference(), id().expanded(), true);
  }

  private NodeClass kind() {
    return property == null ? node.kind() : NodeClass.Variable;
  }

  private NodeId parentId() {
    Node parent = property == null ? node.parent : node;
    return parent == null ? NodeIds.ObjectsFolder : new NodeView(parent, null).id();
  }

  private NodeId holdingReference() {
    if (property != null) {
      return NodeIds.HasProperty;
    }
    return node.method != null || (node.parent != null && node.parent.served != null)
        ? NodeIds.HasComponent
        : NodeIds.Organizes;
  }

  private NodeId typeDefinition() {
    if (property != null) {
      return NodeIds.PropertyType;
    } else if (node.served == null) {
      return NodeIds.FolderType;
    } else if (Property.EU_RANGE.isOf(node)) {
      return NodeIds.AnalogItemType;
    }
    return node.served.type().isNumber() && !Property.of(node).isEmpty()
        ? NodeIds.BaseAnalogType
        : NodeIds.BaseDataVariableType;
  }

  private String description() {
    if (property == null && node.served != null) {
      return node.served.point().description();
    }
    return property == null && node.method != null ? node.method.description() : "";
  }

  private UByte accessLevel(boolean userMayWrite) {
    Node.Served served = served();
    Set<AccessLevel> levels = EnumSet.of(AccessLevel.CurrentRead);
    if (served != null && served.writable() && userMayWrite) {
      levels.add(AccessLevel.CurrentWrite);
    }
    if (served != null && node.source.hasHistory()) {
      levels.add(AccessLevel.HistoryRead);
    }
    return AccessLevel.toValue(levels);
  }

  private static DataValue good(@Nullable Object value) {
    return new DataValue(new Variant(value), StatusCode.GOOD, null, null);
  }
}
