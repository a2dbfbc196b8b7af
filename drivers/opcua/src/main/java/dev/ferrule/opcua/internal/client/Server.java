package dev.ferrule.opcua.internal.client;

import java.util.Map;

/**
 * A server as one session knows it. All is learnt anew in the next: a restart or a download may
 * have renumbered its namespaces and nodes, or changed their types.
 */
record Server(
    Services services,
    Namespaces namespaces,
    Browser browser,
    Paths paths,
    DataTypes types,
    Variables variables,
    boolean usesSourceTimes) {
  static Server on(
      Services services, Map<Integer, String> namespaceUrisByNumber, boolean usesSourceTimes) {
    Namespaces namespaces = new Namespaces(services, namespaceUrisByNumber);
    Browser browser = new Browser(services, namespaces);
    Paths paths = new Paths(services, namespaces, browser);
    DataTypes types = new DataTypes(services, browser);
    return new Server(
        services,
        namespaces,
        browser,
        paths,
        types,
        new Variables(services, browser, paths, types),
        usesSourceTimes);
  }

  boolean isOpen() {
    return !services.session().hasEnded();
  }
}
