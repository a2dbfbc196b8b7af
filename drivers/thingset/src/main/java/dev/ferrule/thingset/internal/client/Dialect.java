package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Type;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * The requests of one version of the protocol. Every version is seen as a tree: in v0.2, the
 * functions stand in for groups. The methods that give a {@link Request} only build it; they may
 * read, but write nothing.
 */
interface Dialect {
  /** The names of a group's children. */
  CompletableFuture<List<String>> list(String group);

  /** An item's value, the count of some records, one record, or a group's children by name. */
  CompletableFuture<Data> get(String path);

  /** Whether a function, or a group that has one, can be asked for. */
  default boolean showsFunctions() {
    return true;
  }

  /**
   * Tells Ferrule's own server that reports are wanted on this connection. To any other device it
   * is a harmless read.
   */
  default CompletableFuture<?> askForReports() {
    return completedFuture(true);
  }

  /** The values of some of a group's children, in one request. */
  CompletableFuture<List<Data>> fetch(String group, List<String> names);

  /** The types of those items, if any, for which the device tells them. */
  CompletableFuture<Map<String, Type>> types(List<String> paths);

  CompletableFuture<List<String>> namesOf(List<Integer> ids);

  CompletableFuture<Request> update(String group, Map<String, Data> values);

  CompletableFuture<Request> exec(String path, List<Data> arguments);

  /** A CREATE, DELETE or DESIRE. */
  Request request(Method method, String path, Data payload);

  /** Logs in; or out, with an empty password. */
  CompletableFuture<?> logIn(String password);

  /** A report's values by path. A value whose item is not known for certain is left out. */
  CompletableFuture<Map<String, Data>> valuesOf(Report report);
}
