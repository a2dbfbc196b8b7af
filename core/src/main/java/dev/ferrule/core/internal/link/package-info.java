/**
 * Requests over a shared connection: reconnects, a fair queue, deadlines and retries, for every
 * protocol.
 */
@NullMarked
package dev.ferrule.core.internal.link;

import org.jspecify.annotations.NullMarked;
