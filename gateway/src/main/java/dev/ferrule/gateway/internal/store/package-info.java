/** The history in SQLite, which is also the outbox. */
@NullMarked
package dev.ferrule.gateway.internal.store;

import org.jspecify.annotations.NullMarked;
