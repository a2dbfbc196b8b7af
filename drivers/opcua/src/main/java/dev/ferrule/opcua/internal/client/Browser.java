package dev.ferrule.opcua.internal.client;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.Sublists;
import dev.ferrule.opcua.internal.Statuses;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseResultMask;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseNextRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseNextResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/** Follows the references of nodes, through all continuation points. */
final class Browser {
  /** The most references that one node may have, and the most nodes that one listing may meet. */
  static final int MAX_NODES = 1_000_000;

  private static final int PAGE = 1000;
  private static final ViewDescription WHOLE =
      new ViewDescription(NodeId.NULL_VALUE, DateTime.NULL_VALUE, uint(0));

  /** The node at the other end of a reference. */
  record Target(NodeId id, QualifiedName name, NodeClass kind, boolean isProperty) {
    String text() {
      return requireNonNullElse(name.name(), "");
    }
  }

  private final Services services;
  private final Namespaces namespaces;
  private CompletableFuture<?> lastTurn = completedFuture(true);

  Browser(Services services, Namespaces namespaces) {
    this.services = services;
    this.namespaces = namespaces;
  }

  CompletableFuture<List<List<Target>>> children(List<NodeId> nodes) {
    return follow(nodes, NodeIds.HierarchicalReferences, BrowseDirection.Forward);
  }

  CompletableFuture<List<List<Target>>> properties(List<NodeId> nodes) {
    return follow(nodes, NodeIds.HasProperty, BrowseDirection.Forward);
  }

  CompletableFuture<List<Target>> encodings(NodeId dataType) {
    return follow(List.of(dataType), NodeIds.HasEncoding, BrowseDirection.Forward)
        .thenApply(found -> found.get(0));
  }

  /** The nodes that have a reference of this type to the given one. */
  CompletableFuture<List<NodeId>> sources(NodeId node, NodeId referenceType) {
    return follow(List.of(node), referenceType, BrowseDirection.Inverse)
        .thenApply(found -> found.get(0).stream().map(Target::id).distinct().toList());
  }

  /** No more than a page of children, which is enough for a hint. */
  CompletableFuture<List<Target>> firstChildren(NodeId node) {
    BrowseDescription wanted =
        describe(node, NodeIds.HierarchicalReferences, BrowseDirection.Forward);
    return inTurn(
        () ->
            start(List.of(wanted))
                .thenApply(
                    results -> {
                      BrowseResult page = results.get(0);
                      if (hasMore(page)) {
                        next(page, true);
                      }
                      return targets(page);
                    }));
  }

  private CompletableFuture<List<List<Target>>> follow(
      List<NodeId> nodes, NodeId referenceType, BrowseDirection direction) {
    List<BrowseDescription> wanted =
        nodes.stream().map(node -> describe(node, referenceType, direction)).toList();
    return Futures.inOrder(
            Sublists.of(wanted, services.session().limits().browses()),
            part -> inTurn(() -> browse(part)))
        .thenApply(Services::flatten);
  }

  /**
   * Open continuation points are finished first, since a new request may make the server drop them.
   */
  private CompletableFuture<List<List<Target>>> browse(List<BrowseDescription> wanted) {
    return start(wanted)
        .thenCompose(
            first -> finishStarted(first).thenCompose(found -> retryAlone(wanted, first, found)));
  }

  private CompletableFuture<List<List<Target>>> finishStarted(List<BrowseResult> first) {
    return Futures.inOrder(
        first,
        page -> lacksContinuationPoint(page) ? completedFuture(List.<Target>of()) : finish(page));
  }

  /** Browses, one at a time, the nodes for which the server had no continuation point left. */
  private CompletableFuture<List<List<Target>>> retryAlone(
      List<BrowseDescription> wanted, List<BrowseResult> first, List<List<Target>> found) {
    return Futures.inOrder(
        IntStream.range(0, wanted.size()).boxed().toList(),
        i ->
            lacksContinuationPoint(first.get(i))
                ? browseAlone(wanted.get(i))
                : completedFuture(found.get(i)));
  }

  private CompletableFuture<List<Target>> browseAlone(BrowseDescription wanted) {
    return start(List.of(wanted)).thenCompose(results -> finish(results.get(0)));
  }

  private CompletableFuture<List<BrowseResult>> start(List<BrowseDescription> wanted) {
    return services.inBatches(
        wanted,
        wanted.size(),
        part ->
            services
                .ask(
                    header ->
                        new BrowseRequest(
                            header, WHOLE, uint(PAGE), part.toArray(BrowseDescription[]::new)),
                    BrowseResponse.class)
                .thenApply(BrowseResponse::getResults),
        status -> new BrowseResult(status, null, null));
  }

  private CompletableFuture<List<Target>> finish(BrowseResult first) {
    CompletableFuture<List<Target>> all = new CompletableFuture<>();
    collect(first, new ArrayList<>(), 0, all);
    return all;
  }

  private void collect(
      BrowseResult page, List<Target> found, int pages, CompletableFuture<List<Target>> all) {
    found.addAll(targets(page));
    if (page.getStatusCode().isBad() && (pages > 0 || !isHidden(page.getStatusCode()))) {
      all.completeExceptionally(new StatusException(page.getStatusCode()));
    } else if (!hasMore(page)) {
      all.complete(found);
    } else if (found.size() > MAX_NODES || pages > MAX_NODES / 10) {
      next(page, true);
      all.completeExceptionally(tooMany());
    } else {
      next(page, false)
          .thenAccept(more -> collect(more, found, pages + 1, all))
          .whenComplete(
              (done, failure) -> {
                if (failure != null) {
                  all.completeExceptionally(failure);
                }
              });
    }
  }

  static DeviceException tooMany() {
    return new DeviceException(
        Quality.REJECTED,
        "The server has over "
            + MAX_NODES
            + " nodes there. Name a smaller part, as in 'Line1/**'.");
  }

  private CompletableFuture<BrowseResult> next(BrowseResult page, boolean release) {
    ByteString[] point = {page.getContinuationPoint()};
    // Each use moves a continuation point on, so a repeat would pass over a page unnoticed.
    return services
        .askOnce(header -> new BrowseNextRequest(header, release, point), BrowseNextResponse.class)
        .thenApply(response -> Services.oneEach(response.getResults(), 1).get(0));
  }

  /**
   * Runs one browse at a time. A server has few continuation points, and takes them from older
   * requests to serve new ones.
   */
  private <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> browse) {
    CompletableFuture<T> result =
        lastTurn
            .handle((done, failure) -> true)
            .thenComposeAsync(free -> browse.get(), services.loop());
    lastTurn = result;
    return result;
  }

  private List<Target> targets(BrowseResult page) {
    List<Target> targets = new ArrayList<>();
    for (ReferenceDescription reference : Lists.ofNullable(page.getReferences())) {
      boolean isProperty = NodeIds.HasProperty.equals(reference.getReferenceTypeId());
      namespaces
          .local(reference.getNodeId())
          .ifPresent(
              id ->
                  targets.add(
                      new Target(
                          id, reference.getBrowseName(), reference.getNodeClass(), isProperty)));
    }
    return targets;
  }

  private static BrowseDescription describe(
      NodeId node, NodeId referenceType, BrowseDirection direction) {
    int fields =
        BrowseResultMask.ReferenceTypeId.getValue()
            | BrowseResultMask.NodeClass.getValue()
            | BrowseResultMask.BrowseName.getValue();
    return new BrowseDescription(node, direction, referenceType, true, uint(0), uint(fields));
  }

  private static boolean hasMore(BrowseResult page) {
    return page.getContinuationPoint() != null && !page.getContinuationPoint().isNullOrEmpty();
  }

  private static boolean lacksContinuationPoint(BrowseResult page) {
    return Statuses.is(page.getStatusCode(), StatusCodes.Bad_NoContinuationPoints);
  }

  /** Whether the node is missing or closed to this user. It then counts as having no children. */
  private static boolean isHidden(StatusCode status) {
    return Statuses.is(status, StatusCodes.Bad_NodeIdUnknown)
        || Statuses.is(status, StatusCodes.Bad_NodeIdInvalid)
        || Statuses.is(status, StatusCodes.Bad_UserAccessDenied)
        || Statuses.is(status, StatusCodes.Bad_SecurityModeInsufficient);
  }
}
