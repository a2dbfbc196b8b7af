/** Turns wanted addresses into the cheapest requests, for any protocol that reads ranges. */
@NullMarked
package dev.ferrule.core.internal.plan;

import org.jspecify.annotations.NullMarked;
