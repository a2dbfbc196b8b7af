package dev.ferrule.gateway.internal.web;

import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.gateway.internal.mqtt.Publisher;
import dev.ferrule.gateway.internal.store.Store;
import dev.ferrule.gateway.internal.write.WriteDesk;
import java.util.Optional;

/** What the routes report on and act through. */
public record Parts(Fleet fleet, Store store, Optional<Publisher> publisher, WriteDesk writes) {}
