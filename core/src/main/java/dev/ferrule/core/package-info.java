/**
 * Ferrule's user API: open a {@link dev.ferrule.core.Device}, then read, write and watch its
 * points.
 */
@NullMarked
package dev.ferrule.core;

import org.jspecify.annotations.NullMarked;
