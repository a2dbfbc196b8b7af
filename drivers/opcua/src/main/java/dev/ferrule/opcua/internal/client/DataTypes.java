package dev.ferrule.opcua.internal.client;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Type;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.opcua.internal.Scalars;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.encoding.DataTypeCodec;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.StructureType;
import org.eclipse.milo.opcua.stack.core.types.structured.DataTypeDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumField;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureField;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/** Learns data types from the server as they are met, and keeps them for the session. */
final class DataTypes {
  private static final int MAX_NESTING = 32;
  private static final DataKind UNDESCRIBED = new DataKind.Undescribed();

  /** The standard's types that a small server may use without listing them. */
  private static final Map<NodeId, OpcUaDataType> WELL_KNOWN =
      Map.of(
          NodeIds.Number, OpcUaDataType.Variant,
          NodeIds.Integer, OpcUaDataType.Variant,
          NodeIds.UInteger, OpcUaDataType.Variant,
          NodeIds.Enumeration, OpcUaDataType.Int32,
          NodeIds.Duration, OpcUaDataType.Double,
          NodeIds.UtcTime, OpcUaDataType.DateTime,
          NodeIds.LocaleId, OpcUaDataType.String);

  private final Services services;
  private final Browser browser;
  private final Map<NodeId, DataKind> byId = new HashMap<>();
  private final Map<NodeId, DataKind> byEncoding = new HashMap<>();

  DataTypes(Services services, Browser browser) {
    this.services = services;
    this.browser = browser;
  }

  /** After this, {@link #kind} knows these types. */
  CompletableFuture<?> learn(Collection<NodeId> types) {
    return Futures.inOrder(types.stream().distinct().toList(), type -> learn(type, List.of()));
  }

  DataKind kind(NodeId type) {
    return byId.getOrDefault(type, UNDESCRIBED);
  }

  /** The type of a structure that has come with this id. */
  DataKind encodedAs(NodeId encoding) {
    return byEncoding.getOrDefault(encoding, UNDESCRIBED);
  }

  /** Learns the structures in these values, which may be of a subtype of their variable's type. */
  CompletableFuture<?> learnStructuresIn(Stream<Variant> values) {
    List<NodeId> unknown =
        values
            .flatMap(value -> encodingsIn(value.value()))
            .filter(id -> !byEncoding.containsKey(id))
            .distinct()
            .toList();
    return Futures.inOrder(
        unknown,
        encoding -> learnEncoding(encoding).thenAccept(kind -> byEncoding.put(encoding, kind)));
  }

  private CompletableFuture<DataKind> learnEncoding(NodeId encoding) {
    StructureDefinition standard = standardStructure(encoding);
    if (standard != null) {
      return structure(encoding, standard, List.of());
    }
    return browser
        .sources(encoding, NodeIds.HasEncoding)
        .thenCompose(
            type -> type.isEmpty() ? completedFuture(UNDESCRIBED) : learn(type.get(0), List.of()));
  }

  /**
   * The definition of one of the standard's structures, which servers need not give. Milo has it in
   * a static method of each class.
   */
  private static @Nullable StructureDefinition standardStructure(NodeId typeOrEncoding) {
    DataTypeCodec codec = MessageChannel.CONTEXT.getDataTypeManager().getCodec(typeOrEncoding);
    try {
      return codec == null
          ? null
          : (StructureDefinition)
              codec
                  .getType()
                  .getMethod("definition", NamespaceTable.class)
                  .invoke(null, new NamespaceTable());
    } catch (ReflectiveOperationException | ClassCastException none) {
      return null;
    }
  }

  private static Stream<NodeId> encodingsIn(@Nullable Object raw) {
    if (raw instanceof ExtensionObject structure) {
      return Stream.of(structure.getEncodingOrTypeId());
    } else if (raw instanceof ExtensionObject[] || raw instanceof Variant[]) {
      return Arrays.stream((Object[]) raw).flatMap(DataTypes::encodingsIn);
    } else if (raw instanceof Variant variant) {
      return encodingsIn(variant.value());
    }
    return raw instanceof Matrix matrix ? encodingsIn(matrix.getElements()) : Stream.empty();
  }

  /** {@code within} are the types that wait for this one; one that holds itself is not followed. */
  private CompletableFuture<DataKind> learn(NodeId type, List<NodeId> within) {
    OpcUaDataType builtin =
        OpcUaDataType.isBuiltin(type) ? OpcUaDataType.fromNodeId(type) : WELL_KNOWN.get(type);
    if (builtin != null) {
      return completedFuture(byId.computeIfAbsent(type, same -> new DataKind.Builtin(builtin)));
    } else if (byId.containsKey(type)
        || type.isNull()
        || within.contains(type)
        || within.size() > MAX_NESTING) {
      return completedFuture(kind(type));
    }
    List<NodeId> inner = Stream.concat(within.stream(), Stream.of(type)).toList();
    List<ReadValueId> wanted =
        List.of(
            Attributes.of(type, AttributeId.DataTypeDefinition),
            Attributes.of(type, AttributeId.IsAbstract));
    return services
        .read(wanted)
        .thenCompose(results -> describe(type, results.get(0), results.get(1), inner))
        .thenApply(
            kind -> {
              byId.put(type, kind);
              return kind;
            });
  }

  private CompletableFuture<DataKind> describe(
      NodeId type, DataValue stated, DataValue isAbstract, List<NodeId> within) {
    DataTypeDefinition definition =
        Attributes.as(stated, DataTypeDefinition.class).orElseGet(() -> standardStructure(type));
    if (definition instanceof StructureDefinition structure) {
      return Attributes.as(isAbstract, Boolean.class).orElse(false)
          ? learn(NodeIds.Structure, within)
          : structure(type, structure, within);
    }
    return browser
        .sources(type, NodeIds.HasSubtype)
        .thenCompose(
            parents -> learn(parents.isEmpty() ? NodeId.NULL_VALUE : parents.get(0), within))
        .thenApply(base -> derived(base, definition));
  }

  private static DataKind derived(DataKind base, @Nullable DataTypeDefinition definition) {
    // A set of flags has such a definition too, but is derived from an unsigned integer.
    if (definition instanceof EnumDefinition named && base.builtin() == OpcUaDataType.Int32) {
      Map<Integer, String> names = new LinkedHashMap<>();
      for (EnumField field : Lists.ofNullable(named.getFields())) {
        names.put(
            field.getValue().intValue(),
            requireNonNullElse(field.getName(), field.getValue().toString()));
      }
      boolean usable = !names.isEmpty() && Set.copyOf(names.values()).size() == names.size();
      return usable ? new DataKind.Enumeration(names) : base;
    }
    return Scalars.type(base.builtin()).equals(Type.ANY) ? UNDESCRIBED : base;
  }

  private CompletableFuture<DataKind> structure(
      NodeId type, StructureDefinition definition, List<NodeId> within) {
    return Futures.inOrder(
            Lists.ofNullable(definition.getFields()), field -> learn(field.getDataType(), within))
        .thenCombine(
            encodingOf(type, definition),
            (kinds, encoding) -> keepStructure(definition, kinds, encoding));
  }

  private DataKind keepStructure(
      StructureDefinition definition, List<DataKind> kinds, NodeId encoding) {
    List<StructureField> fields = Lists.ofNullable(definition.getFields());
    List<String> names =
        MemberNames.distinct(
            fields.stream().map(field -> String.valueOf(field.getName())).toList());
    StructureType layout = definition.getStructureType();
    List<DataKind.Field> members = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      members.add(member(names.get(i), fields.get(i), kinds.get(i), layout));
    }
    boolean isUnion =
        layout == StructureType.Union || layout == StructureType.UnionWithSubtypedValues;
    DataKind structure = new DataKind.Structure(encoding, isUnion, members);
    if (encoding.isNotNull()) {
      byEncoding.put(encoding, structure);
    }
    return structure;
  }

  private static DataKind.Field member(
      String name, StructureField field, DataKind declared, StructureType layout) {
    boolean subtyped =
        layout == StructureType.StructureWithSubtypedValues
            || layout == StructureType.UnionWithSubtypedValues;
    DataKind kind = declared;
    // In these layouts IsOptional means that the field may hold a subtype, and so is encoded with
    // its own type.
    if (subtyped && field.getIsOptional()) {
      boolean isStructure = declared.builtin() == OpcUaDataType.ExtensionObject;
      kind =
          new DataKind.Builtin(isStructure ? OpcUaDataType.ExtensionObject : OpcUaDataType.Variant);
    }
    return new DataKind.Field(
        name,
        Shape.of(kind, field.getValueRank(), field.getArrayDimensions()),
        layout == StructureType.StructureWithOptionalFields && field.getIsOptional());
  }

  private CompletableFuture<NodeId> encodingOf(NodeId type, StructureDefinition definition) {
    return browser
        .encodings(type)
        .thenApply(
            encodings ->
                encodings.stream()
                    .filter(encoding -> encoding.text().equals("Default Binary"))
                    .map(Browser.Target::id)
                    .findFirst()
                    .orElse(definition.getDefaultEncodingId()));
  }
}
