package dev.ferrule.gateway.internal.web;

import static java.util.Objects.requireNonNull;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Handler;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Serves the page from the jar. Its files hold no data, and so need no token. */
final class PageFiles {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final List<String> SCRIPTS =
      List.of(
          "address",
          "alarms",
          "axes",
          "api",
          "app",
          "chart",
          "chart-export",
          "cursor",
          "decoder",
          "devices",
          "diagnostics",
          "dom",
          "editors",
          "format",
          "notices",
          "painters",
          "pager",
          "plots",
          "range",
          "series",
          "sign-in",
          "status",
          "table",
          "trace",
          "write");
  private static final List<String> STYLES = List.of("style", "site", "charts", "tools", "phone");
  private static final Map<String, String> MEDIA_TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private PageFiles() {}

  static void addTo(RoutesConfig routes) {
    routes.get("/", file("page/index.html"));
    STYLES.forEach(name -> routes.get("/" + name + ".css", file("page/" + name + ".css")));
    routes.get("/icon.svg", file("page/icon.svg"));
    SCRIPTS.forEach(name -> routes.get("/" + name + ".js", file("page/" + name + ".js")));
    routes.get("/uplot.js", file(UPLOT + "uPlot.iife.min.js"));
    routes.get("/uplot.css", file(UPLOT + "uPlot.min.css"));
  }

  private static Handler file(String resource) {
    try (InputStream in = requireNonNull(PageFiles.class.getResourceAsStream(resource), resource)) {
      byte[] content = in.readAllBytes();
      String type =
          MEDIA_TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8";
      return request -> request.contentType(type).result(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
