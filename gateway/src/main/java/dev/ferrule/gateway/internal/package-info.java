/**
 * A fleet with its history and outputs. Its file, routes, topics and stored format are stable;
 * these classes are not.
 */
@NullMarked
package dev.ferrule.gateway.internal;

import org.jspecify.annotations.NullMarked;
