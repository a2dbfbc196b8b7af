/** Reads the YAML files that people write, and reports all their mistakes by line and column. */
@NullMarked
package dev.ferrule.core.internal.yaml;

import org.jspecify.annotations.NullMarked;
