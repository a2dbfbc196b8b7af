package dev.ferrule.gateway.web;

import dev.ferrule.fleet.Fleet;
import dev.ferrule.gateway.mqtt.Publisher;
import dev.ferrule.gateway.store.Store;
import dev.ferrule.gateway.write.WriteDesk;
import java.util.Optional;

/** What the routes report on and act through. */
public record Parts(Fleet fleet, Store store, Optional<Publisher> publisher, WriteDesk writes) {}
