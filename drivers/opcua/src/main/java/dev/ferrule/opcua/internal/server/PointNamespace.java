package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.Point;
import dev.ferrule.core.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/** The tree of points, as a part of Milo's address space. */
final class PointNamespace implements AddressSpaceFragment {
  /** The most historical values in one response. */
  private static final int HISTORY_PAGE = 10_000;

  private final PointTree tree;
  private final Logins logins;
  private final MonitoredItems monitored;
  private final AddressSpaceFilter filter =
      SimpleAddressSpaceFilter.create(
          id -> id.getNamespaceIndex().intValue() >= NodeView.NAMESPACE);

  PointNamespace(PointTree tree, Logins logins) {
    this.tree = tree;
    this.logins = logins;
    this.monitored =
        new MonitoredItems(item -> read(item.getReadValueId(), Optional.of(item.getSession())));
  }

  MonitoredItems monitored() {
    return monitored;
  }

  @Override
  public AddressSpaceFilter getFilter() {
    return filter;
  }

  @Override
  public List<DataValue> read(
      ReadContext context, Double maxAge, TimestampsToReturn times, List<ReadValueId> wanted) {
    DateTime now = DateTime.now();
    return wanted.stream().map(one -> stamp(read(one, context.getSession()), times, now)).toList();
  }

  /** {@link WriteRequests} takes them all before Milo sees them. */
  @Override
  public List<StatusCode> write(WriteContext context, List<WriteValue> writes) {
    return Collections.nCopies(writes.size(), new StatusCode(StatusCodes.Bad_NotWritable));
  }

  @Override
  public List<ReferenceResult> browse(
      BrowseContext context, ViewDescription view, List<NodeId> ids) {
    return ids.stream()
        .map(id -> NodeView.find(tree, id))
        .<ReferenceResult>map(
            found ->
                found == null ? ReferenceResult.unknown() : ReferenceResult.of(found.references()))
        .toList();
  }

  @Override
  public ReferenceResult.ReferenceList gather(
      BrowseContext context, ViewDescription view, NodeId id) {
    List<Node> below = id.equals(NodeIds.ObjectsFolder) ? tree.topFolders() : List.of();
    return ReferenceResult.of(
        below.stream().map(folder -> new NodeView(folder, null).referenceFrom(id)).toList());
  }

  @Override
  public List<HistoryReadResult> historyRead(
      HistoryReadContext context,
      HistoryReadDetails details,
      TimestampsToReturn times,
      List<HistoryReadValueId> wanted) {
    int limit = Math.max(1, HISTORY_PAGE / wanted.size());
    return wanted.stream().map(one -> history(one, details, times, limit)).toList();
  }

  @Override
  public List<CallMethodResult> call(CallContext context, List<CallMethodRequest> requests) {
    return requests.stream().map(this::call).toList();
  }

  @Override
  public RevisedDataItemParameters onCreateDataItem(
      ReadValueId item, Double interval, UInteger queueSize) {
    return new RevisedDataItemParameters(interval, monitored.grantQueue(queueSize));
  }

  @Override
  public RevisedDataItemParameters onModifyDataItem(
      ReadValueId item, Double interval, UInteger queueSize) {
    return onCreateDataItem(item, interval, queueSize);
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    monitored.put(items);
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    monitored.put(items);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    monitored.remove(items);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    monitored.put(
        items.stream().filter(DataItem.class::isInstance).map(DataItem.class::cast).toList());
  }

  private DataValue read(ReadValueId wanted, Optional<Session> session) {
    NodeView found = NodeView.find(tree, wanted.getNodeId());
    AttributeId attribute = AttributeId.from(wanted.getAttributeId()).orElse(null);
    if (found == null || attribute == null) {
      return PointTree.without(
          found == null ? StatusCodes.Bad_NodeIdUnknown : StatusCodes.Bad_AttributeIdInvalid);
    }
    return slice(
        found.read(attribute, session.map(logins::mayWrite).orElse(true)), wanted.getIndexRange());
  }

  /** The part of an array that a client has asked for. */
  static DataValue slice(DataValue whole, @Nullable String indexRange) {
    if (indexRange == null || indexRange.isEmpty() || !whole.statusCode().isGood()) {
      return whole;
    }
    try {
      Object held = whole.value().value();
      Object part =
          NumericRange.readFromValueAtRange(
              held instanceof Matrix matrix ? matrix.nestedArrayValue() : held,
              NumericRange.parse(indexRange));
      return new DataValue(
          new Variant(held instanceof Matrix ? new Matrix(part) : part),
          whole.statusCode(),
          whole.sourceTime(),
          null);
    } catch (UaException e) {
      return PointTree.without(e.getStatusCode().value());
    }
  }

  private static DataValue stamp(DataValue value, TimestampsToReturn times, DateTime now) {
    boolean both = times == TimestampsToReturn.Both;
    return new DataValue(
        value.value(),
        value.statusCode(),
        both || times == TimestampsToReturn.Source ? value.sourceTime() : null,
        both || times == TimestampsToReturn.Server ? now : null);
  }

  private HistoryReadResult history(
      HistoryReadValueId wanted, HistoryReadDetails details, TimestampsToReturn times, int limit) {
    NodeView found = NodeView.find(tree, wanted.getNodeId());
    Node.Served served = found == null ? null : found.served();
    long refusal;
    if (found == null) {
      refusal = StatusCodes.Bad_NodeIdUnknown;
    } else if (served == null || !requireNonNullElse(wanted.getIndexRange(), "").isEmpty()) {
      refusal = StatusCodes.Bad_HistoryOperationUnsupported;
    } else if (times != TimestampsToReturn.Source && times != TimestampsToReturn.Both) {
      refusal = StatusCodes.Bad_TimestampNotSupported;
    } else {
      return found
          .node()
          .source
          .history(
              new PointSource.HistoryQuery(
                  served.point().name(),
                  served.type(),
                  details,
                  wanted.getContinuationPoint(),
                  limit));
    }
    return new HistoryReadResult(new StatusCode(refusal), null, null);
  }

  private CallMethodResult call(CallMethodRequest request) {
    NodeView found = NodeView.find(tree, request.getMethodId());
    PointSource.Method method =
        found == null || found.property() != null ? null : found.node().method;
    List<Variant> given = Lists.ofNullable(request.getInputArguments());
    if (method == null) {
      return called(StatusCodes.Bad_MethodInvalid, List.of());
    } else if (given.size() != method.inputs().size()) {
      return called(
          given.size() < method.inputs().size()
              ? StatusCodes.Bad_ArgumentsMissing
              : StatusCodes.Bad_TooManyArguments,
          List.of());
    }
    List<Value> arguments = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      Point parameter = method.inputs().get(i);
      ServedType.of(parameter.type())
          .fromVariant(given.get(i))
          .filter(parameter.limits()::allow)
          .ifPresent(arguments::add);
    }
    if (arguments.size() < given.size()) {
      return called(StatusCodes.Bad_InvalidArgument, List.of());
    }
    Iterator<Value> results = method.body().apply(arguments).iterator();
    return called(
        0,
        method.outputs().stream()
            .map(output -> ServedType.of(output.type()).toVariant(results.next()))
            .toList());
  }

  private static CallMethodResult called(long status, List<Variant> outputs) {
    return new CallMethodResult(
        new StatusCode(status),
        new StatusCode[0],
        new DiagnosticInfo[0],
        outputs.toArray(Variant[]::new));
  }
}
