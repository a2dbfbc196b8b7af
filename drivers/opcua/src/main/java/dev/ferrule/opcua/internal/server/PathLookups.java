package dev.ferrule.opcua.internal.server;

import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultViewServiceSet;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathTarget;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/**
 * Milo's view services, with a short cut for finding a child by its name. Milo reads the name of
 * every sibling through the whole address space, which takes seconds in a large folder.
 */
final class PathLookups extends DefaultViewServiceSet {
  private final OpcUaServer server;
  private final PointTree tree;

  PathLookups(OpcUaServer server, PointTree tree) {
    super(server);
    this.server = server;
    this.tree = tree;
  }

  @Override
  public TranslateBrowsePathsToNodeIdsResponse onTranslateBrowsePaths(
      ServiceRequestContext context, TranslateBrowsePathsToNodeIdsRequest request)
      throws UaException {
    List<BrowsePath> paths = Lists.ofNullable(request.getBrowsePaths());
    int most =
        server.getConfig().getLimits().getMaxNodesPerTranslateBrowsePathsToNodeIds().intValue();
    if (paths.isEmpty()
        || paths.size() > most
        || !paths.stream().allMatch(this::isOneStepFromAFolder)) {
      return super.onTranslateBrowsePaths(context, request);
    }
    // This refuses a client that has no session.
    server.getSessionManager().getSession(context, request.getRequestHeader());
    return new TranslateBrowsePathsToNodeIdsResponse(
        AbstractServiceSet.createResponseHeader(request),
        paths.stream().map(this::follow).toArray(BrowsePathResult[]::new),
        new DiagnosticInfo[0]);
  }

  private boolean isOneStepFromAFolder(BrowsePath path) {
    List<RelativePathElement> steps = Lists.ofNullable(path.getRelativePath().getElements());
    NodeView start = NodeView.find(tree, path.getStartingNode());
    return start != null
        && start.node().kind() == NodeClass.Object
        && steps.size() == 1
        && steps.get(0).getReferenceTypeId().equals(NodeIds.HierarchicalReferences)
        && steps.get(0).getIncludeSubtypes()
        && !steps.get(0).getIsInverse()
        && steps.get(0).getTargetName().isNotNull();
  }

  private BrowsePathResult follow(BrowsePath path) {
    QualifiedName name =
        Lists.ofNullable(path.getRelativePath().getElements()).get(0).getTargetName();
    NodeView folder = NodeView.find(tree, path.getStartingNode());
    List<Node> children =
        folder != null && name.namespaceIndex().intValue() == NodeView.NAMESPACE
            ? folder.node().children
            : List.of();
    BrowsePathTarget[] targets =
        children.stream()
            .filter(child -> child.name().equals(name.name()))
            .map(
                child ->
                    new BrowsePathTarget(new NodeView(child, null).id().expanded(), UInteger.MAX))
            .toArray(BrowsePathTarget[]::new);
    return new BrowsePathResult(
        targets.length == 0 ? new StatusCode(StatusCodes.Bad_NoMatch) : StatusCode.GOOD, targets);
  }
}
