package dev.ferrule.gateway.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.text.internal.Texts;
import io.javalin.http.Context;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/** Keeps other sites' pages, and anyone without the token, away from the gateway. */
record AccessControl(HttpConfig config) {
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");
  private static final String BEARER = "Bearer ";

  /**
   * Guards every request against DNS rebinding: an attacker's host name can be made to resolve to
   * this machine, so only IP addresses and known names pass.
   */
  void checkSite(Context request) {
    request.header(
        "Content-Security-Policy",
        "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'");
    request.header("X-Content-Type-Options", "nosniff");
    request.header("Cache-Control", "no-store");
    String authority =
        Objects.requireNonNullElse(request.header("Host"), "").toLowerCase(Locale.ROOT);
    String host = authority.replaceFirst(":\\d+$", "");
    if (!config.hosts().contains(host) && !ADDRESS.matcher(host).matches()) {
      throw new HttpError(
          403,
          "The gateway is not known as "
              + Texts.quote(host)
              + ". Add that name to http.hosts in its file.");
    }
    String origin = request.header("Origin");
    if (origin != null
        && !origin.equalsIgnoreCase("http://" + authority)
        && !origin.equalsIgnoreCase("https://" + authority)) {
      throw new HttpError(403, "Pages of other sites may not use the gateway.");
    }
  }

  /** For all but the page's own files, which hold no data. */
  void checkToken(Context request) {
    String header = Objects.requireNonNullElse(request.header("Authorization"), "");
    String given =
        header.regionMatches(true, 0, BEARER, 0, BEARER.length())
            ? header.substring(BEARER.length())
            : "";
    String token = config.token().orElse(null);
    if (token != null && !MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8))) {
      request.header("WWW-Authenticate", "Bearer");
      throw new HttpError(401, "This needs the gateway's token, as 'Authorization: Bearer TOKEN'.");
    }
  }
}
