package dev.ferrule.gateway.internal.web;

import java.time.Duration;
import java.util.List;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.QoSHandler;
import org.eclipse.jetty.util.Callback;

/**
 * Limits how much is served at once. Each kind of request has its own lane, so that writes to a
 * dead device or stalled downloads hold up nothing else. The health check needs no lane.
 */
final class RequestLimits {
  private static final int MAX_CONNECTIONS = 1024;

  /**
   * About twice the writes that may wait for one device, so that one stalled device cannot block
   * all POST requests.
   */
  private static final int MAX_POSTS = 128;

  private static final int MAX_GETS = 32;

  /** A scrape of a large fleet takes much of the heap. */
  private static final int MAX_SCRAPES = 1;

  /** Enough for all lanes, the health check and the server's own work. */
  static final int THREADS = MAX_POSTS + MAX_GETS + MAX_SCRAPES + 16;

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);

  private static final Duration LONGEST_WAIT_OF_A_SCRAPE = Duration.ofSeconds(10);

  private RequestLimits() {}

  static void install(Server server) {
    NetworkConnectionLimit connections = new NetworkConnectionLimit(MAX_CONNECTIONS, server);
    connections.setEndPointIdleTimeout(LONGEST_WAIT.toMillis());
    server.addBean(connections);

    Lane posts = new Lane("POST requests", MAX_POSTS, LONGEST_WAIT);
    posts.includeMethod("POST");
    Lane gets = new Lane("GET requests", MAX_GETS, LONGEST_WAIT);
    gets.excludeMethod("POST");
    gets.excludePath("/healthz", "/metrics");
    Lane scrapes = new Lane("scrapes", MAX_SCRAPES, LONGEST_WAIT_OF_A_SCRAPE);
    scrapes.excludeMethod("POST");
    scrapes.includePath("/metrics");
    List.of(posts, gets, scrapes).forEach(server::insertHandler);
  }

  private static final class Lane extends QoSHandler {
    private final String refusal;

    Lane(String what, int width, Duration longestWait) {
      setMaxRequestCount(width);
      setMaxSuspendedRequestCount(MAX_CONNECTIONS);
      setMaxSuspend(longestWait);
      refusal =
          "Not carried out: the gateway is at its limit for %s, %s at once. Try again."
              .formatted(what, width);
    }

    @Override
    protected void expireSuspended(Request request, Response response, Callback callback) {
      reject(request, response, callback, getRejectStatusCode());
    }

    @Override
    protected void reject(Request request, Response response, Callback callback, int status) {
      response.setStatus(status);
      Errors.write(response, refusal, callback);
    }
  }
}
