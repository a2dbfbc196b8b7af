/** SunSpec: finds a device's chain of models, and makes a schema of it. */
@NullMarked
package dev.ferrule.schema.internal.sunspec;

import org.jspecify.annotations.NullMarked;
