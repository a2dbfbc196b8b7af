/** The client's conversation and session: reads, writes and subscriptions. */
@NullMarked
package dev.ferrule.msr.internal.client;

import org.jspecify.annotations.NullMarked;
