/** The ThingSet client: the conversation, each version's requests, discovery, reads and writes. */
@NullMarked
package dev.ferrule.thingset.internal.client;

import org.jspecify.annotations.NullMarked;
