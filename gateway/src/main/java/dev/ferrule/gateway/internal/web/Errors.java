package dev.ferrule.gateway.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.value.Json;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Turns whatever ends a request into {@code {"error":…}}. */
final class Errors {
  private Errors() {}

  /** For what a route throws. */
  static void answer(Exception failure, Context request, Logger log) {
    Throwable cause = Futures.cause(failure);
    int status = statusOf(cause);
    String message = String.valueOf(cause.getMessage());
    if (status == 500 && !(cause instanceof IOException)) {
      message = "Internal error; please report it: " + cause;
      log.error("http: {} failed.", request.path(), cause);
    } else if (status == 500 && !(cause instanceof EofException)) {
      log.warn("http: {} failed: {}", request.path(), message);
    }
    if (Bodies.hasBegun(request)) {
      // Cut the connection: after an orderly end the client would take half an answer as complete.
      ServletContextRequest.getServletContextRequest(request.req())
          .getServletChannel()
          .getEndPoint()
          .close();
    } else {
      Bodies.send(request.status(status), Map.of("error", message));
    }
  }

  /** For what the server refuses before any route sees it, such as a broken request line. */
  static ErrorHandler beforeRoutes() {
    return new ErrorHandler() {
      @Override
      public boolean errorPageForMethod(String method) {
        return true;
      }

      @Override
      protected void generateResponse(
          Request request,
          Response response,
          int status,
          String message,
          @Nullable Throwable cause,
          Callback callback) {
        Errors.write(response, message, callback);
      }
    };
  }

  static void write(Response response, String message, Callback callback) {
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, Bodies.JSON);
    response.write(
        true,
        ByteBuffer.wrap(Json.toJson(Value.from(Map.of("error", message))).getBytes(UTF_8)),
        callback);
  }

  private static int statusOf(Throwable cause) {
    if (cause instanceof HttpError error) {
      return error.status;
    } else if (cause instanceof HttpResponseException error) {
      return error.getStatus();
    }
    return cause instanceof UsageException ? 400 : 500;
  }
}
