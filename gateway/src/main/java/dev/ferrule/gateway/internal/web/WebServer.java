package dev.ferrule.gateway.internal.web;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Failures;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** The HTTP server and its routes. */
public final class WebServer implements AutoCloseable {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final List<String> PAGE_FILES =
      List.of(
          "style.css",
          "app.js",
          "api.js",
          "dom.js",
          "devices.js",
          "table.js",
          "chart.js",
          "write.js",
          "decoder.js",
          "icon.svg");
  private static final Map<String, String> MEDIA_TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private final HttpConfig config;
  private final Javalin server;

  /** Starts serving. */
  public WebServer(HttpConfig config, Parts parts) {
    this.config = config;
    try {
      server =
          Javalin.create(setup -> configure(setup, new Guard(config), parts))
              .start(config.bind(), config.port());
    } catch (JavalinException e) {
      throw new UsageException(
          "Cannot serve HTTP on "
              + config
              + ": "
              + Failures.rootMessage(e)
              + ". Give http another port, or 0 for any.",
          e);
    }
  }

  public String address() {
    return "http://" + new Endpoint.Tcp(config.bind(), server.port()) + "/";
  }

  @Override
  public void close() {
    server.stop();
  }

  private static void configure(JavalinConfig setup, Guard guard, Parts parts) {
    setup.startup.showJavalinBanner = false;
    setup.startup.showOldJavalinVersionWarning = false;
    setup.startup.startupWatcherEnabled = false;
    setup.http.prefer405over404 = true;
    setup.jetty.threadPool = new QueuedThreadPool(Admission.THREADS, 4);
    setup.jetty.modifyServer(Admission::install);

    RoutesConfig routes = setup.routes;
    routes.before(guard::checkSite);
    routes.exception(Refusal.class, (e, request) -> refuse(request, e.status, e));
    routes.exception(UsageException.class, (e, request) -> refuse(request, 400, e));
    routes.exception(
        HttpResponseException.class, (e, request) -> refuse(request, e.getStatus(), e));

    routes.get("/", file("page/index.html"));
    PAGE_FILES.forEach(name -> routes.get("/" + name, file("page/" + name)));
    routes.get("/uplot.js", file(UPLOT + "uPlot.iife.min.js"));
    routes.get("/uplot.css", file(UPLOT + "uPlot.min.css"));

    UnaryOperator<Handler> guarded =
        handler ->
            request -> {
              guard.checkToken(request);
              handler.handle(request);
            };
    Status status = new Status(parts);
    DeviceRoutes devices = new DeviceRoutes(parts);
    Decoder decoder = new Decoder();
    routes.get("/healthz", guarded.apply(status::health));
    routes.get("/metrics", guarded.apply(new Metrics(parts)::serve));
    routes.get("/api/devices", guarded.apply(status::devices));
    routes.get("/api/devices/{device}/points", guarded.apply(devices::points));
    routes.get("/api/devices/{device}/readings", guarded.apply(devices::readings));
    routes.get("/api/devices/{device}/history", guarded.apply(devices::history));
    routes.post("/api/devices/{device}/write", guarded.apply(devices::write));
    routes.get("/api/decoders", guarded.apply(decoder::list));
    routes.post("/api/decode", guarded.apply(decoder::decode));
  }

  private static Handler file(String resource) {
    try (InputStream in = requireNonNull(WebServer.class.getResourceAsStream(resource), resource)) {
      byte[] content = in.readAllBytes();
      String type =
          MEDIA_TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8";
      return request -> request.contentType(type).result(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void refuse(Context request, int status, Exception reason) {
    Bodies.send(request.status(status), Map.of("error", String.valueOf(reason.getMessage())));
  }
}
