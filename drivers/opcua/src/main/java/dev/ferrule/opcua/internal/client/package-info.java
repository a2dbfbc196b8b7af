/**
 * The client. Eclipse Milo encodes, signs and encrypts its messages, but they travel on a link of
 * core's, which alone reconnects and retries: so a write leaves once, and its outcome is known.
 */
@NullMarked
package dev.ferrule.opcua.internal.client;

import org.jspecify.annotations.NullMarked;
