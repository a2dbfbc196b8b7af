/** Publishes the outbox to an MQTT 5 broker, and takes commands from it. */
@NullMarked
package dev.ferrule.gateway.internal.mqtt;

import org.jspecify.annotations.NullMarked;
