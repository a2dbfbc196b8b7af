package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Failures;
import dev.ferrule.core.internal.io.Loop;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.util.List;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;

/** The HTTP server and its routes. */
public final class WebServer implements AutoCloseable {
  private final Backend backend;
  private final Loop loop;
  private final Logger log;
  private final SslContextFactory.Server tls = new SslContextFactory.Server();
  private final FaultHistory faults;
  private final Javalin server;
  private volatile HttpConfig config;

  /** Starts serving. */
  public WebServer(HttpConfig config, Backend backend, Loop loop, Logger log) {
    this.config = config;
    this.backend = backend;
    this.loop = loop;
    this.log = log;
    this.faults = new FaultHistory(backend.fleet(), loop);
    try {
      server = Javalin.create(this::configure).start(config.bind(), config.port());
    } catch (JavalinException e) {
      throw new UsageException(
          "Cannot serve HTTP on "
              + config
              + ": "
              + Failures.rootMessage(e)
              + ". Give http another port, or 0 for any.",
          e);
    }
    faults.start();
  }

  public String address() {
    return (config.isSecure() ? "https://" : "http://")
        + new Endpoint.Tcp(config.bind(), server.port())
        + "/";
  }

  /** Whether it can change to these settings while it serves. */
  public boolean canTake(HttpConfig other) {
    return other.bind().equals(config.bind())
        && other.port() == config.port()
        && other.isSecure() == config.isSecure();
  }

  /** Takes another token, other host names or a renewed certificate. */
  public void reconfigure(HttpConfig other) {
    if (!other.tls().equals(config.tls())) {
      try {
        tls.reload(factory -> factory.setSslContext(other.tls().context()));
      } catch (Exception e) {
        throw new IllegalStateException("The certificate was checked, but cannot be used", e);
      }
    }
    config = other;
  }

  @Override
  public void close() {
    faults.close();
    server.stop();
  }

  private void configure(JavalinConfig setup) {
    setup.startup.showJavalinBanner = false;
    setup.startup.showOldJavalinVersionWarning = false;
    setup.startup.startupWatcherEnabled = false;
    setup.http.prefer405over404 = true;
    setup.jetty.threadPool = new QueuedThreadPool(RequestLimits.THREADS, 4);
    setup.jetty.modifyServer(
        jetty -> {
          RequestLimits.install(jetty);
          jetty.setErrorHandler(Errors.beforeRoutes());
        });
    if (config.isSecure()) {
      setup.jetty.addConnector(this::secureConnector);
    }

    RoutesConfig routes = setup.routes;
    routes.before(request -> new AccessControl(config).checkSite(request));
    routes.exception(Exception.class, (e, request) -> Errors.answer(e, request, log));
    // Javalin has a handler of its own for these, which would be the closer match.
    routes.exception(HttpResponseException.class, (e, request) -> Errors.answer(e, request, log));
    PageFiles.addTo(routes);

    Search.Recent searches = new Search.Recent();
    StatusRoutes status = new StatusRoutes(backend, loop);
    FleetRoutes fleet = new FleetRoutes(backend, loop, searches, faults);
    HistoryRoutes history = new HistoryRoutes(backend);
    DeviceRoutes devices = new DeviceRoutes(backend, new LiveTraces(loop));
    Decoder decoder = new Decoder();
    routes.get("/healthz", api(status::health));
    routes.get("/metrics", api(new Metrics(backend, loop)::serve));
    routes.post("/api/reload", api(status::reload));
    routes.get("/api/alarms", api(status::alarms, "order", "offset", "limit"));
    routes.get("/api/devices", api(fleet::devices, "search", "order", "offset", "limit"));
    routes.get(
        "/api/points",
        api(
            new PointRoutes(backend, searches)::list,
            "search",
            "device",
            "point",
            "offset",
            "limit",
            "format"));
    routes.get("/api/devices/{device}/diagnostics", api(fleet::diagnostics));
    routes.get("/api/devices/{device}/points", api(devices::points));
    routes.get("/api/devices/{device}/readings", api(devices::readings, "format"));
    routes.get(
        "/api/devices/{device}/history",
        api(
            history::readings,
            "point",
            "from",
            "to",
            "zone",
            "buckets",
            "ends",
            "edges",
            "gaps",
            "unit",
            "format"));
    routes.get(
        "/api/devices/{device}/summary",
        api(history::summary, "point", "every", "from", "to", "zone", "named", "format"));
    routes.get("/api/devices/{device}/trace", api(devices::trace, "for", "after"));
    routes.post("/api/devices/{device}/write", api(new WriteRoute(backend)::write));
    routes.get("/api/decoders", api(decoder::list));
    routes.post("/api/decode", api(decoder::decode));
  }

  /** A route that needs the token, with the parameters that it knows. */
  private Handler api(Handler handler, String... parameters) {
    return request -> {
      new AccessControl(config).checkToken(request);
      Parameters.expect(request, List.of(parameters));
      handler.handle(request);
    };
  }

  private Connector secureConnector(Server jetty, HttpConfiguration http) {
    tls.setSslContext(config.tls().context());
    // The Host header is checked against 'hosts'. It need not be in the certificate.
    http.addCustomizer(new SecureRequestCustomizer(false));
    ServerConnector connector = new ServerConnector(jetty, tls, new HttpConnectionFactory(http));
    connector.setHost(config.bind());
    connector.setPort(config.port());
    return connector;
  }
}
