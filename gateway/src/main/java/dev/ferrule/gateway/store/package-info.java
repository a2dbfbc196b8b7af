/** The history in SQLite, which is also the outbox. */
@NullMarked
package dev.ferrule.gateway.store;

import org.jspecify.annotations.NullMarked;
